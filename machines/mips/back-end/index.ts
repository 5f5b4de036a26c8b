/** CD25 to MIPS, in the calling convention that the textbooks teach. */
import { rejected } from "../../../compiler/text/diagnostic.js";
import type { BackEnd } from "../../kit/back-end/contract.js";
import { registerBackEnd } from "../../kit/registers/index.js";
import type { RegisterMachine } from "../../kit/registers/machine.js";
import { MipsSelector } from "./selector.js";

const numbered = (prefix: string, ...numbers: number[]): string[] => numbers.map((number) => `${prefix}${number}`);

/** MARS misreads a label that is spelt like a mnemonic, wherever it is part of an address. */
const AWKWARD_LABEL =
  /^(b|j|jr|jalr?|la|li|lui|ll|sc|[ls][bhwd][ulr]?|[ls][wd]c1|u[ls][hw]u?|(add|sub|slt)i?u?|m(add|sub)u?|mul[to]?u?|(div|rem|neg)u?|(and|x?or)i?|no[rtp]|abs|ro[lr]|s[lr][la]v?|[bst](eq|ne|[gl][te])(i?u?|z|zal)|mov[ftnz]|m[ft](hi|lo|c[01])|cl[oz]|bc1[ft]|break|syscall|eret|nan|infinity)$/i;

const MIPS: RegisterMachine = {
  id: "mips",
  commentMark: "#",
  wordBits: 32,
  unitBits: 8,
  bigEndian: false,
  multiplies: true,
  divides: true,
  prints: true,
  // The selector keeps $t8, $t9, $f16 and $f18 for values on their way to or from memory.
  registers: {
    temporaries: numbered("$t", 0, 1, 2, 3, 4, 5, 6, 7),
    saved: numbered("$s", 0, 1, 2, 3, 4, 5, 6, 7),
    arguments: numbered("$a", 0, 1, 2, 3),
    result: "$v0",
  },
  reals: {
    bits: 64,
    registers: {
      temporaries: numbered("$f", 4, 6, 8, 10),
      saved: numbered("$f", 20, 22, 24, 26, 28, 30),
      arguments: numbered("$f", 12, 14),
      result: "$f0",
    },
  },
  computesInPlace: true,
  returnAddress: "register",
  staticLink: "$v1",
  alignment: 8,
  // The data segment ends at 0x10400000, and the stack has 4 MiB.
  dataLimit: 0x3e0000,
  frameLimit: 0x3f0000,
  labelFor: (name) => (AWKWARD_LABEL.test(name) ? `${name}_` : name),
  frameTop: (frames, index) => ((frames[index]?.base ?? 0) & ~7) >>> 0,
  readRegister(processor, name, type) {
    if (type === "word") return undefined;
    const half = (wanted: string): bigint =>
      BigInt(processor.registers().find((each) => each.name === wanted)?.value ?? 0);
    return (half(`$f${Number(name.slice(2)) + 1}`) << 32n) | half(name);
  },
  createSelector: (context) => new MipsSelector(context),
};

const shared = registerBackEnd(MIPS);

export const mipsBackEnd: BackEnd = {
  generate(program, options) {
    const { delayedBranching, memoryConfig = "Default" } = options;
    if (delayedBranching !== true && String(memoryConfig).toLowerCase() === "default")
      return shared.generate(program, options);
    const message = "CD25 is compiled for MARS's default settings: no delayed branching, and the Default memory";
    return rejected("target", { code: "unsupported-option", message, help: "leave the option out" });
  },
};
