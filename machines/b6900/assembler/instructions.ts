/** From a mnemonic and its operands to syllables. */
import { reject } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { quote } from "../../../compiler/text/wording.js";
import type { Cursor, Token } from "../../kit/assembler/cursor.js";
import { rejectUnknown } from "../../kit/assembler/mistakes.js";
import { alignUp, toBigEndian } from "../../kit/bits.js";
import { BY_MNEMONIC, hasOperator, isUniversal, NVLD, type Operator, takesEditOperator, VARI } from "../operators.js";
import { codeFields, type Couple, encodeCouple, maxDelta, SDI_DICTIONARY, showCouple } from "../words.js";
import { type Assembly, currentArea, type Draft, emit, type Piece } from "./drafts.js";
import { lookUp, NAME } from "./names.js";
import { parseValue, takeCouple, type Value, wholeNumber } from "./values.js";

function checkCouple(couple: Couple, level: number, span: Span): Couple {
  if (couple.level > level) {
    const message = `${showCouple(couple)} names level ${couple.level}, but this code runs at level ${level}`;
    reject({ code: "couple-level", message, span, help: `set the level with .proc NAME, ${couple.level}` });
  }
  if (couple.delta > maxDelta(level)) {
    const message = `the delta of ${showCouple(couple)} is too wide: at level ${level} the largest is ${maxDelta(level)}`;
    reject({ code: "couple-width", message, span, help: "the deeper the level, the fewer bits are left for a delta" });
  }
  return couple;
}

function couplePiece({ names, level }: Assembly, cursor: Cursor, code: number): Piece {
  cursor.skipBlanks();
  const start = cursor.at;
  const given = takeCouple(cursor, names) ?? cursor.expect(NAME, "a couple such as (2,3), or a name for one");
  const span = cursor.spanFrom(start);
  const definedFirst = !("text" in given) || names.has(given.text);
  const find = (): number[] => {
    const { couple, isArea = false } = "text" in given ? lookUp(names, given, "couple") : { couple: given };
    if ("text" in given && !definedFirst && !isArea && names.has(given.text)) {
      reject({
        code: "late-equate",
        message: `${quote(given.text)} is used before its .equ`,
        span,
        help: "move the .equ up",
      });
    }
    return toBigEndian(code * 256 + encodeCouple(checkCouple(couple, level, span)), 2);
  };
  return { count: 2, find };
}

function targetPiece({ names }: Assembly, label: Token, here: Draft): Piece {
  const find = (): number[] => {
    const { segment, offset } = lookUp(names, label, "label");
    if (segment !== here) {
      const message = `a branch stays within its segment, but ${quote(label.text)} is in another`;
      reject({ code: "far-branch", message, span: label.span, help: "use MPCW and DBUN, or call it as a procedure" });
    }
    return toBigEndian(((offset % 6) << 13) | (Math.floor(offset / 6) & 0x1fff), 2);
  };
  return { count: 2, find };
}

function pcwPiece({ names }: Assembly, label: Token): Piece {
  const find = (): number[] => {
    const { segment, offset, level } = lookUp(names, label, "label");
    return toBigEndian(codeFields(offset, false, level, SDI_DICTIONARY + segment.slot), 6);
  };
  return { count: 6, find };
}

export function valuePiece(value: Value, count: number, what: string): Piece {
  return {
    count,
    find: () => toBigEndian(count === 6 ? value.bits() : wholeNumber(value, 256 ** count - 1, what), count),
  };
}

/** LIT stands for the shortest literal operator. A label not yet reached is given 16 bits, which always suffice. */
function literalFor(value: Value): string {
  const bits = value.forward === true ? 0xffff : value.bits();
  return bits === 0 ? "ZERO" : bits === 1 ? "ONE" : bits < 0x100 ? "LT8" : bits < 0x10000 ? "LT16" : "LT48";
}

function findOperator({ model }: Assembly, mnemonic: Token, name: string): Operator {
  const operator = BY_MNEMONIC.get(name) ?? rejectUnknown("instruction", mnemonic, ["LIT", ...BY_MNEMONIC.keys()]);
  if (hasOperator(model, operator)) return operator;
  const message = `the ${model.name} has no operator ${name}`;
  return reject({ code: "other-model", message, span: mnemonic.span, help: `it needs -t ${operator.only ?? ""}` });
}

export function assembleInstruction(assembly: Assembly, cursor: Cursor, mnemonic: Token): void {
  const start = cursor.at - mnemonic.text.length;
  const { names, editFollows } = assembly;
  const literal = mnemonic.text.toUpperCase() === "LIT" ? parseValue(cursor, names) : undefined;
  const operator = findOperator(
    assembly,
    mnemonic,
    literal === undefined ? mnemonic.text.toUpperCase() : literalFor(literal),
  );
  const isEdit = operator.mode === "edit";
  const draft = currentArea(
    assembly,
    isEdit || isUniversal(operator) ? ["code", "text"] : ["code"],
    operator.mnemonic,
    mnemonic.span,
  );
  assembly.editFollows = takesEditOperator(operator);
  if (isEdit && draft.kind === "code" && !editFollows) {
    const help = "put it in a table started with .edit, or on the line after EXSD, EXSU or EXPU";
    reject({ code: "wrong-area", message: `${operator.mnemonic} is an edit operator`, span: mnemonic.span, help });
  }

  const parameters = operator.parameters.filter((name) => name !== "pad" && (name !== "rep" || draft.kind === "text"));
  const form =
    parameters.length === 0
      ? `${operator.mnemonic} takes no operands`
      : `write ${operator.mnemonic} ${parameters.join(", ")}`;
  const pieces: Piece[] = [];
  if (operator.mode === "variant") pieces.push([VARI]);
  if (parameters[0] !== "couple") pieces.push([operator.code]);
  if (["word", "pcw", "pad"].includes(operator.parameters[0] ?? "")) {
    const used = draft.units.length + 1;
    pieces.push(new Array<number>(alignUp(used, 6) - used).fill(NVLD));
  }
  parameters.forEach((name, index) => {
    if (index > 0) cursor.expect(",", `',' and ${name}`, form);
    if (name === "couple") pieces.push(couplePiece(assembly, cursor, operator.code));
    else if (name === "target") pieces.push(targetPiece(assembly, cursor.expect(NAME, "a label"), draft));
    else if (name === "pcw") pieces.push(pcwPiece(assembly, cursor.expect(NAME, "a procedure's label")));
    else {
      const count = name === "word" ? 6 : name === "half" ? 2 : 1;
      pieces.push(valuePiece(literal ?? parseValue(cursor, names), count, `the operand of ${operator.mnemonic}`));
    }
  });
  const span = cursor.spanFrom(start);
  cursor.expectEnd(literal === undefined ? form : undefined);
  emit(assembly, draft, pieces, span);
}
