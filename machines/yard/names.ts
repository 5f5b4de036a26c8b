import { reject } from "../../compiler/text/report.js";
import { quote } from "../../compiler/text/wording.js";
import { evaluateNumber, type Expression, type SymbolUse } from "../kit/assembler/expressions.js";
import { Symbols } from "../kit/assembler/symbols.js";

/** Made once, since it is thrown for every forward reference. */
const NOT_YET = new Error("a name is used before its definition");

/** The symbol table. Sizes and literal pools depend on which names the first pass has already met. */
export class Names extends Symbols {
  private firstPass = true;
  private missing = "";

  endFirstPass(): void {
    this.firstPass = false;
  }

  evaluate(expression: Expression): number {
    return evaluateNumber(expression, this.resolve);
  }

  /** Nothing if it uses a name that is not defined yet. */
  evaluateIfKnown(expression: Expression): number | undefined {
    try {
      return this.evaluate(expression);
    } catch (thrown) {
      if (thrown === NOT_YET) return undefined;
      throw thrown;
    }
  }

  /** For a value that decides where later lines go. */
  evaluateNow(expression: Expression, what: string): number {
    return (
      this.evaluateIfKnown(expression) ??
      reject({
        code: "forward-reference",
        message: `${what} must be known at its line, but ${quote(this.missing)} is not defined yet`,
        span: expression.span,
        help: "define it further up",
      })
    );
  }

  private readonly resolve = ({ name, span }: SymbolUse): number => {
    if (!this.firstPass || this.has(name)) return this.valueOf(name, span);
    this.missing = name;
    throw NOT_YET;
  };
}
