/** CD25 to SIC/XE. The machine has no stack, so B serves as the stack pointer and frames are base-relative. */
import { registerBackEnd } from "../../kit/registers/index.js";
import { STACK_TOP } from "../instructions.js";
import { SicSelector } from "./selector.js";

export const sicxeBackEnd = registerBackEnd({
  id: "sicxe",
  commentMark: ".",
  wordBits: 24,
  unitBits: 8,
  bigEndian: true,
  reals: { bits: 48, registers: { temporaries: [], saved: [], arguments: [], result: "F" } },
  multiplies: true,
  divides: true,
  // A does the arithmetic, X holds addresses, and L, once it is saved, carries words from memory to memory.
  registers: { temporaries: ["S"], saved: ["T"], arguments: ["A"], result: "A" },
  returnAddress: "always saved",
  reservedSize: 3,
  staticLink: 0,
  dataLimit: 1_000_000,
  codeLimit: 1 << 19,
  frameLimit: 1_000_000,
  // After a label that stands alone, a word in capitals may be read as a mnemonic.
  labelFor: (name) => (/^[A-Z]{1,6}$/.test(name) ? `${name}_` : name),
  frameTop: (frames, index) => (index === frames.length - 1 ? STACK_TOP : (frames[index]?.base ?? 0)),
  createSelector: (context) => new SicSelector(context),
});
