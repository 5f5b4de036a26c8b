/** The grammar of declarations, functions and the whole program. */
import { EOF, type TokenType } from "chevrotain";
import type { ScalarType } from "../polish/items.js";
import type { ParserInput } from "./recovering-parser.js";
import { StatementGrammar } from "./statement-grammar.js";
import { after } from "./syntax-mistakes.js";
import { AssigningOperator, is, ScalarTypeName, T, type Token } from "./tokens.js";
import type {
  ConstantDefinition,
  Declaration,
  Expression,
  FunctionDefinition,
  Name,
  ProgramTree,
  TypeDefinition,
} from "./tree.js";

const SECTIONS = [T.Constants, T.Types, T.Arrays, T.Func];
const LIST_ENDS = [...SECTIONS, T.Main, T.Begin, T.End, EOF];

type Place = "field" | "main" | "global" | "local" | "parameter";

export class ProgramGrammar extends StatementGrammar {
  /** constant = id "is" expr */
  private readonly constant = this.RULE("constant", (): ConstantDefinition => {
    const start = this.LA(1);
    const name = this.name(0);
    this.CONSUME(T.Is);
    return { name, value: this.exprNotBool(0), span: this.from(start) };
  });

  /** type = id "is" scalarDecl {"," scalarDecl} "end" | id "is" "array" "[" expr "]" "of" id "end" */
  private readonly type = this.RULE("type", (): TypeDefinition => {
    const start = this.LA(1);
    const name = this.name(0);
    this.CONSUME(T.Is);
    const array = this.OPTION(() => {
      this.CONSUME(T.Array);
      this.CONSUME(T.LeftBracket);
      const size = this.SUBRULE(this.expr);
      this.CONSUME(T.RightBracket);
      this.CONSUME(T.Of);
      if (this.next(ScalarTypeName)) this.refuseScalarElements();
      return { size, element: this.name(1) };
    });
    const fields = array === undefined ? this.declarations("field") : [];
    if (!this.RECORDING_PHASE && this.atTypeDefinition()) this.stumble("'end'", start);
    else this.CONSUME(T.End);
    const span = this.from(start);
    return array === undefined ? { kind: "structure", name, fields, span } : { kind: "array", name, ...array, span };
  });

  /** scalarDecl = id ":" ("integer" | "real" | "boolean");  arrayDecl = id ":" id;  param = ["const"] either */
  private readonly declaration = this.RULE("declaration", (place?: Place): Declaration => {
    const start = this.LA(1);
    const constant = place === "parameter" && this.tolerate(T.Const) !== undefined;
    const name = this.name(0);
    this.CONSUME(T.Colon);
    if (!this.RECORDING_PHASE) this.checkTypeSuits(constant ? "const" : place);
    const type = this.OR<ScalarType | Name>({
      ERR_MSG: "a type",
      DEF: [{ ALT: () => this.CONSUME(ScalarTypeName).image.toLowerCase() as ScalarType }, { ALT: () => this.name(1) }],
    });
    return { name, type, constant, span: this.from(start) };
  });

  /** function = "func" id "(" [param {"," param}] ")" ":" (scalar type | "void") [locals] "begin" stats "end" */
  private readonly definition = this.RULE("definition", (): FunctionDefinition => {
    const start = this.CONSUME(T.Func);
    const before = this.stumbles;
    const name = this.name(0);
    let parameters: Declaration[] = [];
    const signature = (): FunctionDefinition["result"] => {
      this.CONSUME(T.LeftParenthesis);
      if (!this.next(T.RightParenthesis)) parameters = this.declarations("parameter");
      this.CONSUME(T.RightParenthesis);
      this.CONSUME(T.Colon);
      const type = this.OR({
        ERR_MSG: "the result's type: 'integer', 'real', 'boolean' or 'void'",
        DEF: [{ ALT: () => this.CONSUME(ScalarTypeName) }, { ALT: () => this.CONSUME(T.Void) }],
      });
      return this.ACTION(() => type.image.toLowerCase() as FunctionDefinition["result"]);
    };
    const result = this.recover(signature, () => this.skipUntil(() => this.next(...LIST_ENDS) || this.startsLine()));
    const header = this.from(start);
    const sound = this.stumbles === before;
    const rest = this.localsAndBody(start, "local");
    const damage = sound ? (this.stumbles === before ? undefined : "body") : "header";
    return { name, parameters, result: result ?? "void", ...rest, header, damage, span: this.from(start) };
  });

  constructor(validate = false) {
    super(validate);
    this.performSelfAnalysis();
  }

  /** Gives no tree if the program's outline could not be made out. */
  parseProgram(given: ParserInput): ProgramTree | undefined {
    [this.lost, this.open, this.suspect] = [false, [], undefined];
    return this.reading(given, () => {
      const tree = this.recover(
        () => this.program(),
        () => undefined,
      );
      return this.lost ? undefined : tree;
    });
  }

  /** One expression and nothing after it. */
  parseExpression(given: ParserInput): Expression | undefined {
    const whole = (): Expression => {
      const expression = this.SUBRULE(this.bool);
      return this.next(EOF) ? expression : this.fail("an operator");
    };
    return this.reading(given, () => this.recover(whole, () => undefined));
  }

  /** program = "CD25" id ["constants" ...] ["types" ...] ["arrays" ...] {function} main */
  private program(): ProgramTree {
    const start = this.LA(1);
    const name = this.recover(
      () => this.title("'CD25' and the program's name"),
      () => this.skipUntil(() => this.next(...SECTIONS, T.Main)),
    );
    const globals = {
      constants: [] as ConstantDefinition[],
      types: [] as TypeDefinition[],
      arrays: [] as Declaration[],
    };
    const functions: FunctionDefinition[] = [];
    for (let reached = -1; !this.next(T.Main);) {
      const section = SECTIONS.findIndex((keyword) => this.next(keyword));
      if (section < 0) {
        const expected = SECTIONS.slice(Math.min(reached + 1, 3))
          .map(({ LABEL = "" }) => LABEL)
          .join(", ");
        if (this.next(EOF)) this.fail("'main'");
        if (!this.lost) this.stumble(`${expected} or 'main'`);
        this.lost = true;
        this.skipUntil(() => this.next(...SECTIONS, T.Main));
        this.hush();
        continue;
      }
      if (section <= reached && !this.next(T.Func)) {
        const help = "the order is 'constants', 'types', 'arrays', the functions, 'main'; each section comes once";
        this.complain({
          code: "section-order",
          message: "this section is out of place",
          span: this.spanOf(this.LA(1)),
          help,
        });
      }
      reached = Math.max(reached, section);
      if (this.tolerate(T.Constants))
        globals.constants = globals.constants.concat(this.list(() => this.SUBRULE(this.constant), T.Is));
      else if (this.tolerate(T.Types)) globals.types = globals.types.concat(this.types());
      else if (this.tolerate(T.Arrays)) globals.arrays = globals.arrays.concat(this.declarations("global"));
      else this.addFunction(functions);
    }
    const main = this.main();
    if (this.lost && !this.next(T.Cd25)) this.hush();
    const closingName =
      this.recover(
        () => this.title("'CD25' and the program's name after the last 'end'"),
        () => this.skipUntil(() => false),
      ) ??
      name ??
      this.abandon();
    if (!this.next(EOF)) this.stumble("nothing after the end of the program");
    const { skippedNames } = this;
    return {
      name: name ?? closingName,
      ...globals,
      functions,
      main,
      closingName,
      skippedNames,
      span: this.from(start),
    };
  }

  private title(expected: string): Name {
    if (!this.tolerate(T.Cd25)) this.fail(expected);
    return this.name(0);
  }

  /** main = "main" scalarDecl {"," scalarDecl} "begin" stats "end" */
  private main(): FunctionDefinition {
    const start = this.LA(1);
    this.skip();
    const header = this.from(start);
    if (this.next(T.Begin)) {
      const help = "declare one, even if it is not used: 'main i : integer begin'";
      this.complain({
        code: "main-without-variables",
        message: "'main' needs at least one variable",
        span: header,
        help,
      });
    }
    const rest = this.localsAndBody(start, "main");
    const name = { text: "main", span: header };
    return { name, parameters: [], result: "void", ...rest, header, damage: undefined, span: this.from(start) };
  }

  private localsAndBody(opener: Token, place: Place): Pick<FunctionDefinition, "locals" | "functions" | "body"> {
    const functions: FunctionDefinition[] = [];
    const atBody = (): boolean =>
      this.next(...LIST_ENDS) ||
      (this.next(T.Identifier)
        ? is(this.LA(2), AssigningOperator, T.LeftParenthesis, T.LeftBracket)
        : this.atStatement());
    const locals = this.RECORDING_PHASE || atBody() ? [] : this.declarations(place);
    while (this.next(T.Func)) {
      if (place === "main" || !this.given.nested) {
        const help =
          place === "main"
            ? "move it above 'main'"
            : "move it out, or allow nesting with a first line '/-- dialect nested'";
        const message = `a function cannot be declared inside ${place === "main" ? "'main'" : "another"}`;
        this.complain({ code: "nested-function", message, span: this.spanOf(this.LA(1)), help });
      }
      this.descend();
      this.addFunction(functions);
      this.ascend();
    }
    if (!this.RECORDING_PHASE && !this.tolerate(T.Begin)) {
      this.stumble("'begin'");
      this.skipUntil(atBody);
      this.tolerate(T.Begin);
    }
    [this.suspect, this.adrift] = [undefined, false];
    return { locals, functions, body: this.block(opener, T.End) };
  }

  private addFunction(functions: FunctionDefinition[]): void {
    const found = this.recover(
      () => this.SUBRULE(this.definition),
      () => this.skipUntil(() => this.next(T.Func, T.Main)),
    );
    if (found === undefined) this.lost = true;
    else functions.push(found);
  }

  private atTypeDefinition(): boolean {
    return this.next(T.Identifier) && is(this.LA(2), T.Is);
  }

  private types(): TypeDefinition[] {
    const types: TypeDefinition[] = [];
    const skip = (opener: Token): void => {
      if (this.LA(1) === opener && !this.next(...SECTIONS, T.Main)) this.skip();
      this.skipUntil(() => this.atTypeDefinition() || this.next(...SECTIONS, T.Main));
    };
    do {
      this.lost ||= !this.next(T.Identifier, ...SECTIONS, T.Main);
      const type = this.recover(() => this.SUBRULE(this.type), skip);
      if (type !== undefined) types.push(type);
      const separator = this.tolerate(T.Comma, T.Semicolon);
      if (separator === undefined) continue;
      const message = `no '${separator.image}' follows a type's 'end'`;
      this.complain({ code: "semicolon-after-end", message, span: this.from(separator), help: "remove it" });
    } while (this.next(T.Identifier) && !this.atMisspeltSection());
    return types;
  }

  private atMisspeltSection(): boolean {
    return !is(this.LA(2), T.Is, T.Colon, T.Assign, T.Array);
  }

  private declarations(place: Place): Declaration[] {
    return this.list(
      () => this.SUBRULE(this.declaration, { ARGS: [place] }),
      T.Colon,
      ...(place === "parameter" ? [T.RightParenthesis] : []),
    );
  }

  /** item {"," item}, where an item is a name and then `second`. */
  private list<Item>(item: () => Item, second: TokenType, ...ends: readonly TokenType[]): Item[] {
    const items: Item[] = [];
    if (this.RECORDING_PHASE) return items;
    const atEnd = (): boolean => this.next(...LIST_ENDS, ...ends);
    const skip = (opener: Token): void =>
      this.skipUntil(() => atEnd() || this.next(T.Comma, T.Semicolon) || (this.LA(1) !== opener && this.startsLine()));
    const whole = (): Item => {
      const found = item();
      const ended = atEnd() || this.next(T.Comma, T.Semicolon, T.Identifier) || this.startsLine() || this.atStatement();
      return ended ? found : this.fail("','");
    };
    for (;;) {
      // With no name to excuse, every use of what was meant to be declared would be another error.
      this.lost ||= !this.next(T.Identifier, T.Const, ScalarTypeName) && !atEnd();
      const found = this.recover(whole, skip);
      if (found !== undefined) items.push(found);
      const separator = this.tolerate(T.Comma, T.Semicolon);
      const more = this.next(T.Identifier) && is(this.LA(2), second);
      if (separator === undefined) {
        if (!more) return items;
        const span = after(this.given.source, this.LA(0));
        this.complain({
          code: "missing-comma",
          message: "declarations are separated by commas",
          span,
          help: "add one here",
        });
      } else if (is(separator, T.Semicolon) || atEnd()) {
        const message = `declarations are separated by commas, and ${more ? "not by ';'" : `no '${separator.image}' follows the last`}`;
        const help = more ? "write ','" : "remove it";
        if (found !== undefined)
          this.complain({ code: "declaration-separator", message, span: this.from(separator), help });
        if (!more) return items;
      }
    }
  }

  /** The grammar allows only scalars in some places and only arrays in others. */
  private checkTypeSuits(place: Place | "const" | undefined): void {
    const span = this.spanOf(this.LA(1));
    if (this.next(T.Array)) {
      const help = "define 'Name is array[size] of Structure end' under 'types', and use that name here";
      this.complain({ code: "unnamed-array-type", message: "an array's type must have a name", span, help });
    } else if ((place === "global" || place === "const") && this.next(ScalarTypeName)) {
      const message = place === "const" ? "only an array parameter can be 'const'" : "only arrays can be global";
      const help =
        place === "const"
          ? "remove 'const': a number or boolean is passed as a copy"
          : "declare it in 'main', or make it a field of an array";
      this.complain({ code: "array-expected", message, span, help });
    } else if ((place === "main" || place === "field") && this.next(T.Identifier)) {
      const owner = place === "main" ? "a variable of 'main'" : "a field";
      this.stumble(`'integer', 'real' or 'boolean' for ${owner}`, this.LA(0));
    } else {
      return;
    }
    this.abandon();
  }

  private refuseScalarElements(): never {
    const help = `wrap it in a structure: 'Cell is value : ${this.LA(1).image} end', and then 'of Cell'`;
    this.complain({
      code: "scalar-elements",
      message: "an array's elements are structures",
      span: this.spanOf(this.LA(1)),
      help,
    });
    return this.abandon();
  }
}
