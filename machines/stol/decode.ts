import { hex, toSigned } from "../kit/bits.js";
import { CONDITION_NAMES, FP, isConditional, Mode, type Row, rowOf, SP, SYNTHETIC } from "./instructions.js";

interface Decoded {
  readonly words: readonly number[];
  readonly text: string;
  readonly summary: string;
  /** Whether `text` assembles to exactly `words`. */
  readonly exact: boolean;
  /** Where it branches, if the instruction itself says. */
  readonly target?: number | undefined;
}

const MODES = [Mode.Immediate, Mode.Register, Mode.Indirect, Mode.Offset];

type Read = (address: number) => number | undefined;

function showRegister(number: number): string {
  return number === SP ? "sp" : number === FP ? "fp" : `r${number}`;
}

function showNumber(value: number): string {
  const signed = toSigned(value, 16);
  return Math.abs(signed) < 256 ? String(signed) : `0x${hex(value, 4)}`;
}

/** Reads one instruction's words, noting whether the assembler would have chosen the same ones. */
class Decoder {
  readonly words: number[];
  exact = true;
  target: number | undefined;

  constructor(
    private readonly word: number,
    private readonly address: number,
    private readonly read: Read,
    private readonly label: string | undefined,
  ) {
    this.words = [word];
  }

  operands({ form, mnemonic }: Row): string[] {
    const { word } = this;
    const [d, s] = [(word >> 4) & 15, word & 15];
    switch (form) {
      case "binary": {
        const source = this.operand(word >> 8, s);
        return [this.operand(word >> 10, d), source];
      }
      case "jump":
        return [word & 0x300 ? this.operand(word >> 8, s) : this.jump(mnemonic === "br" ? this.address : 0)];
      case "status":
        return [showRegister(d), this.operand(word >> 8, s)];
      case "shift":
        this.exact = (word & 0x10f) !== 0;
        return [showRegister(d), word & 0x100 ? showRegister(s) : String(s)];
      case "registers":
        return [showRegister(d), showRegister(s)];
      case "source":
        this.exact = d === 0;
        return [showRegister(s)];
      case "destination":
        this.exact = s === 0;
        return [showRegister(d)];
      case "trap":
        this.exact = s % 2 === 0;
        return [String(s / 2)];
      case "return":
        this.exact = s === 0 || s === 15;
        return [];
    }
  }

  private extension(): number {
    const word = this.read(this.address + this.words.length);
    if (word === undefined) this.exact = false;
    else this.words.push(word);
    return word ?? 0;
  }

  private immediate(field: number): number {
    if (field !== 0) return field;
    const value = this.extension();
    if (value >= 1 && value <= 15) this.exact = false;
    return value;
  }

  /** The mode is the low two bits of `bits`. */
  private operand(bits: number, field: number): string {
    const mode = MODES[bits & 3];
    if (mode === Mode.Immediate) return showNumber(this.immediate(field));
    if (mode === Mode.Register) return showRegister(field);
    if (mode === Mode.Indirect) return `(${showRegister(field)})`;
    const offset = showNumber(this.extension());
    return `(${showRegister(field)}${offset.startsWith("-") ? "" : "+"}${offset})`;
  }

  /** A name always takes the long form, so a short one must stay a number. */
  private jump(origin: number): string {
    const field = this.word & 15;
    this.target = (origin + this.immediate(field)) & 0xffff;
    const name = field === 0 ? this.label : undefined;
    if (name !== undefined) this.exact = this.words.length === 2;
    return name ?? `0x${hex(this.target, 4)}`;
  }
}

/** `label` names the target. */
export function decode(read: Read, address: number, label?: string): Decoded {
  const word = read(address) ?? 0;
  const row = rowOf(word);
  if (row === undefined) {
    return { words: [word], text: `dw 0x${hex(word, 4)}`, summary: "Not an instruction.", exact: false };
  }
  const decoder = new Decoder(word, address, read, label);
  const operands = decoder.operands(row).join(",");
  const { words, exact, target } = decoder;
  const condition = isConditional(row.form) ? (CONDITION_NAMES[(word >> 4) & 15]?.[0] ?? "") : "";
  const suffix = condition === "" ? "" : `.${condition}`;
  if (word === 1) return { words, exact, text: "nop", summary: SYNTHETIC.nop.summary };
  if (word < 0x100 && target === address)
    return { words, exact: words.length === 2, text: `halt${suffix}`, summary: SYNTHETIC.halt.summary };
  return { words, exact, target, text: `${row.mnemonic}${suffix} ${operands}`.trim(), summary: row.summary };
}
