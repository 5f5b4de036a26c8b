/** Turns one section's structured statements into gotos and marks. */
import { reject, type Report } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import type { Cursor } from "../../kit/assembler/cursor.js";
import { checkNesting } from "../../kit/assembler/limits.js";
import { ALWAYS, POP, PUSH } from "../instructions.js";
import { type Mark, newMark, type Statement } from "./statements.js";
import { readCondition, readRegister } from "./syntax.js";

export const CONTROL_WORDS = "if is then else fi while stays wend do until break continue save restore".split(" ");

/** A structure that is still open. Its `stage` is the last keyword that was read of it. */
interface Open {
  readonly opener: "if" | "while" | "do";
  readonly span: Span;
  stage: "if" | "is" | "else" | "while" | "stays" | "do";
  /** A loop's first statement, or an `if`'s then-part. */
  readonly start: Mark;
  /** Where a failed test goes in an `if`, and where `continue` goes in a `do`. */
  next: Mark;
  readonly end: Mark;
  /** How many statements there were just after its last keyword. */
  statementsSoFar: number;
}

const AWAITED = { if: "is", is: "fi", else: "fi", while: "stays", stays: "wend", do: "until" } as const;
const OPENERS = { is: "if", then: "if", else: "if", fi: "if", stays: "while", wend: "while", until: "do" } as const;

export class Control {
  private readonly open: Open[] = [];
  private readonly saved: { readonly register: number; readonly span: Span }[] = [];

  constructor(
    private readonly statements: Statement[],
    private readonly report: Report,
  ) {}

  read(word: string, cursor: Cursor, span: Span): void {
    const { statements } = this;
    const goto = (condition: number, target: Mark): void =>
      void statements.push({ kind: "goto", condition, target, span, offset: 0 });
    // A misspelt condition must not also leave its structure open.
    const condition = (): number => this.report.attempt(() => readCondition(cursor)) ?? ALWAYS;
    let open: Open | undefined;
    switch (word) {
      case "if":
      case "while":
      case "do":
        checkNesting(this.open.length + 1, "control structures", span);
        open = {
          opener: word,
          span,
          stage: word,
          start: newMark(),
          next: newMark(),
          end: newMark(),
          statementsSoFar: 0,
        };
        this.open.push(open);
        if (word !== "if") statements.push(open.start);
        break;
      case "is": {
        open = this.innermost(word, ["if"], span);
        const code = condition();
        const joiner = cursor.take(",") && cursor.expect(/(?:and|or)\b/y, "'and' or 'or'").text;
        if (joiner === "or") {
          goto(code, open.start);
          statements.push(open.next);
          open.next = newMark();
        } else goto(code ^ 1, open.next);
        if (joiner === undefined) statements.push(open.start);
        if (joiner === undefined) open.stage = "is";
        break;
      }
      case "then":
        if (this.innermost(word, ["is"], span).statementsSoFar === statements.length) break;
        return reject({ code: "control", message: "'then' must come straight after the last 'is'", span });
      case "else":
        open = this.innermost(word, ["is"], span);
        goto(ALWAYS, open.end);
        statements.push(open.next);
        open.stage = word;
        break;
      case "fi": {
        const { stage, next, end, statementsSoFar } = this.close(word, ["is", "else"], span);
        if (stage === "is") statements.push(next);
        else if (statementsSoFar < statements.length) statements.push(end);
        // An empty else-part needs no jump over it.
        else statements.splice(-2, 1);
        break;
      }
      case "stays":
        open = this.innermost(word, ["while"], span);
        goto(condition() ^ 1, open.end);
        open.stage = word;
        break;
      case "wend":
      case "until": {
        const { start, next, end } = this.close(word, [word === "wend" ? "stays" : "do"], span);
        statements.push(next);
        goto(word === "wend" ? ALWAYS : condition() ^ 1, start);
        statements.push(end);
        break;
      }
      case "break":
      case "continue": {
        const loop = this.open.findLast(({ opener }) => opener !== "if");
        if (loop === undefined) reject({ code: "control", message: `'${word}' is not inside a loop`, span });
        goto(ALWAYS, word === "break" ? loop.end : loop.opener === "do" ? loop.next : loop.start);
        break;
      }
      default:
        statements.push({
          kind: "instruction",
          fields: [word === "save" ? this.save(cursor, span) : this.restore(cursor, span)],
          span,
        });
    }
    if (open !== undefined) open.statementsSoFar = statements.length;
  }

  /** `span` is where the section ends. */
  finish(span: Span): void {
    for (const { opener, stage, span: start } of this.open.toReversed()) {
      const notes = [{ span: start, message: `this '${opener}' is still open` }];
      this.report.error({ code: "control", message: `the section ends where '${AWAITED[stage]}' is due`, span, notes });
    }
    for (const save of this.saved) {
      this.report.error({ code: "control", message: "this 'save' has no 'restore'", span: save.span });
    }
  }

  private save(cursor: Cursor, span: Span): number {
    const register = this.report.attempt(() => readRegister(cursor)) ?? 0;
    this.saved.push({ register, span });
    return PUSH + register;
  }

  private restore(cursor: Cursor, span: Span): number {
    const save =
      this.saved.pop() ?? reject({ code: "control", message: "this 'restore' has no 'save' before it", span });
    return POP + (cursor.atEnd() ? save.register : readRegister(cursor));
  }

  private innermost(word: keyof typeof OPENERS, stages: readonly Open["stage"][], span: Span): Open {
    const open = this.open.at(-1);
    if (open === undefined)
      reject({ code: "control", message: `this '${word}' has no '${OPENERS[word]}' before it`, span });
    if (stages.includes(open.stage)) return open;
    // It was meant to end this structure, so one message is enough.
    if (OPENERS[word] === open.opener && (word === "fi" || word === "wend")) this.open.pop();
    const notes = [{ span: open.span, message: `for this '${open.opener}'` }];
    return reject({ code: "control", message: `expected '${AWAITED[open.stage]}', found '${word}'`, span, notes });
  }

  private close(word: keyof typeof OPENERS, stages: readonly Open["stage"][], span: Span): Open {
    const open = this.innermost(word, stages, span);
    this.open.pop();
    return open;
  }
}
