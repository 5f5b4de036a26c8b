/** CD25 to KGP. Its manual gives no calling convention, so this one is ours. */
import { registerBackEnd } from "../../kit/registers/index.js";
import { KgpSelector, STACK_TOP } from "./selector.js";

const range = (first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, index) => `R${first + index}`);

/** R0 is never written, and so is zero. The selector keeps R27 to R30. */
export const kgpBackEnd = registerBackEnd({
  id: "kgp",
  commentMark: ";",
  wordBits: 32,
  unitBits: 32,
  bigEndian: true,
  reals: "library",
  multiplies: false,
  divides: false,
  registers: { result: "R1", arguments: range(2, 5), temporaries: range(7, 14), saved: range(15, 26) },
  staticLink: "R6",
  computesInPlace: true,
  returnAddress: "pushed",
  dataLimit: 1_000_000,
  frameLimit: 1_000_000,
  labelFor: (name) => (/^(r\d+|sp)$/i.test(name) ? `${name}_` : name),
  frameTop: (frames, index) => (index === frames.length - 1 ? STACK_TOP : (frames[index]?.base ?? 0)),
  createSelector: (context) => new KgpSelector(context),
});
