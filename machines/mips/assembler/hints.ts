/** Advice for what people bring from SPIM, from other assemblers and from other languages. */
import { reject } from "../../../compiler/text/report.js";
import { didYouMean } from "../../../compiler/text/suggest.js";
import { quote } from "../../../compiler/text/wording.js";
import { REGISTER_NAMES, registerNumber } from "../registers.js";
import { DIRECTIVES } from "./directive-names.js";
import type { Token } from "./tokens.js";

const INSTEAD: ReadonlyMap<string, string> = new Map([
  ["li.s", "put the value in a .float and load it with l.s"],
  ["li.d", "put the value in a .double and load it with l.d"],
  ["noop", "it is spelt 'nop'"],
  ["mov", "did you mean 'move'?"],
  ["muli", "'mul' takes a number as its last operand"],
  ["divi", "'div' with three operands takes a number as its last"],
  ["ret", "return with 'jr $ra'"],
  ["call", "call with 'jal'"],
]);

/** The instruction to use when the operands suit it better. */
export const SIBLINGS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    j: ["jr"],
    jr: ["j"],
    jal: ["jalr"],
    jalr: ["jal"],
    li: ["la", "move"],
    la: ["move"],
    move: ["li", "la", "mov.s", "mfc1"],
    lw: ["l.s"],
    sw: ["s.s"],
    slt: ["slti"],
    sltu: ["sltiu"],
    slti: ["slt"],
    sll: ["sllv"],
    srl: ["srlv"],
    sra: ["srav"],
    sllv: ["sll"],
    add: ["add.s"],
    addi: ["add"],
    addiu: ["addu"],
    subi: ["sub"],
    and: ["andi"],
    or: ["ori"],
    xor: ["xori"],
    andi: ["and"],
    ori: ["or"],
    mult: ["mul"],
    mul: ["mult", "mul.s"],
  }),
);

export function rejectRegister({ text, span }: Token): never {
  const help = text === "$s8" ? "register 30 is called $fp" : didYouMean(text, REGISTER_NAMES);
  return reject({ code: "unknown-register", message: `unknown register ${quote(text)}`, span, help });
}

export function missingDollar(text: string): string | undefined {
  return registerNumber(`$${text}`) === undefined ? undefined : `a register starts with $: did you mean '$${text}'?`;
}

/** For a line whose first word is no instruction, directive or macro. */
export function adviseOnStatement(
  { text }: Token,
  next: Token | undefined,
  known: readonly string[],
): string | undefined {
  if (next?.text === "=") return `name a constant with .eqv ${text} VALUE`;
  if (next !== undefined && DIRECTIVES.has(next.text)) return `a label ends with a colon: '${text}:'`;
  if (DIRECTIVES.has(`.${text}`)) return `did you mean '.${text}'?`;
  const advice = INSTEAD.get(text.toLowerCase()) ?? didYouMean(text, known);
  return advice ?? (next === undefined ? `if it is a label, end it with a colon: '${text}:'` : undefined);
}
