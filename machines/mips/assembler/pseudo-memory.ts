/** The pseudo-instructions that take an address: `(base)`, `x` or `x(base)`, with x a number, `label` or `label+n`. */
import { INSTRUCTIONS } from "../instructions.js";
import type { Settings } from "../program.js";
import { AT, ZERO } from "../registers.js";
import { fitsImmediate, fitsUnsignedImmediate, loadImmediate, loadWide, nextRegister, wideInAt } from "./expansion.js";
import type { Operands, Pseudo, Step } from "./expansion.js";
import type { Operand } from "./operands.js";

function addBase({ base }: Operand): Step[] {
  return base === undefined ? [] : [["addu", AT, AT, base]];
}

/** The low half is sign-extended when it is added, so the high half makes up for it. */
function longAccess(basic: string, register: number, address: Operand, extra = 0): Step[] {
  const value = address.value + extra;
  return [
    ["lui", AT, (value >> 16) + ((value >> 15) & 1)],
    ...addBase(address),
    [basic, register, (value << 16) >> 16, AT],
  ];
}

function access(basic: string, [register, address]: Operands, { layout }: Settings): Step[] {
  const { kind, value, base = ZERO } = address;
  // With a base, a small number makes a basic instruction and never comes here, except under a name such as l.s.
  const small = kind === "number" && fitsImmediate(value) && address.base === undefined;
  const direct = small || kind === "indirect" || (kind === "label" && layout.compact);
  if (direct) return [[basic, register.value, value, base]];
  if (kind === "number" && fitsUnsignedImmediate(value) && register.kind === "register") {
    return [["ori", AT, ZERO, value], ...addBase(address), [basic, register.value, 0, AT]];
  }
  return longAccess(basic, register.value, address);
}

function loadAddress([{ value: d }, { kind, value, base }]: Operands, { layout }: Settings): Step[] {
  if (kind === "indirect" || (kind === "label" && layout.compact)) return [["addi", d, base ?? ZERO, value]];
  if (base === undefined) return kind === "number" ? loadImmediate(d, value) : loadWide(d, value);
  const small = kind === "number" && fitsUnsignedImmediate(value);
  return [...(small ? [["ori", AT, ZERO, value] as const] : wideInAt(value)), ["add", d, base, AT]];
}

/** Makes one of several accesses, `extra` bytes past the address. */
type Part = (basic: string, register: number, extra: number) => Step[];

function several(
  mnemonic: string,
  summary: string,
  steps: (part: Part, r: number, written: Operand) => Step[],
): Pseudo {
  const expand = ([register, address]: Operands): Step[] => {
    const { kind, value, base } = address;
    const part: Part = (basic, r, extra) =>
      base !== undefined && (kind === "indirect" || (kind === "number" && extra === 0 && fitsImmediate(value)))
        ? [[basic, r, value + extra, base]]
        : longAccess(basic, r, address, extra);
    return steps(part, register.value, register);
  };
  return { mnemonic, shape: ["rt", "address"], summary, expand };
}

function unalignedHalf(mnemonic: string, high: string, summary: string): Pseudo {
  return several(mnemonic, summary, (part, r) => [
    ...part(high, r, 1),
    ...part("lbu", AT, 0),
    ["sll", r, r, 8],
    ["or", r, r, AT],
  ]);
}

function rotateByte(r: number, toward: string, away: string): Step[] {
  return [
    [away, AT, r, 24],
    [toward, r, r, 8],
    ["or", r, r, AT],
  ];
}

const FLOAT_ALIASES: Readonly<Record<string, string>> = { lwc1: "l.s", swc1: "s.s", ldc1: "l.d", sdc1: "s.d" };

const SINGLE_ACCESSES = INSTRUCTIONS.filter(({ operands }) => operands.includes("base")).flatMap(
  ({ mnemonic: basic, operands: [register], summary }) =>
    [basic, FLOAT_ALIASES[basic] ?? []].flat().map((mnemonic): Pseudo => ({
      mnemonic,
      shape: [register === "ft" ? "ft" : "rt", "address"],
      summary,
      expand: (operands, settings) => access(basic, operands, settings),
    })),
);

export const MEMORY_FORMS: readonly Pseudo[] = [
  { mnemonic: "la", shape: ["rd", "address"], summary: "rd = the address itself.", expand: loadAddress },
  ...SINGLE_ACCESSES,
  several("ld", "Load two words into rt and the register after it.", (part, r, written) => [
    ...part("lw", r, 0),
    ...part("lw", nextRegister(written), 4),
  ]),
  several("sd", "Store rt and the register after it.", (part, r, written) => [
    ...part("sw", r, 0),
    ...part("sw", nextRegister(written), 4),
  ]),
  several("ulw", "Load a word from any address.", (part, r) => [...part("lwl", r, 3), ...part("lwr", r, 0)]),
  several("usw", "Store a word at any address.", (part, r) => [...part("swl", r, 3), ...part("swr", r, 0)]),
  unalignedHalf("ulh", "lb", "Load a halfword from any address, extending its sign."),
  unalignedHalf("ulhu", "lbu", "Load a halfword from any address, extending it with zeros."),
  several("ush", "Store a halfword at any address.", (part, r) => [
    ...part("sb", r, 0),
    ...rotateByte(r, "srl", "sll"),
    ...part("sb", r, 1),
    ...rotateByte(r, "sll", "srl"),
  ]),
];
