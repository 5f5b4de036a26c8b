/** CD25 to YARD-1, with the registers of the manual's section 10. */
import { registerBackEnd } from "../../kit/registers/index.js";
import { RAM_BYTES } from "../board.js";
import { YardSelector } from "./selector.js";

/** The rest is left for the code and for calls. */
const ROOM = (RAM_BYTES / 4) * 3;

/** The selector keeps r6, r7 and imm. The convention has no register for a static link, so that goes on the stack. */
export const yardBackEnd = registerBackEnd({
  id: "yard",
  commentMark: ";",
  wordBits: 32,
  unitBits: 8,
  bigEndian: true,
  reals: "library",
  multiplies: false,
  divides: false,
  registers: {
    result: "r0",
    arguments: ["r0", "r1", "r2", "r3"],
    temporaries: ["r4", "r5"],
    saved: ["r8", "r9", "r10", "r11", "r12"],
  },
  computesInPlace: true,
  returnAddress: "register",
  reservedSize: 4,
  staticLink: 0,
  dataLimit: ROOM,
  frameLimit: ROOM,
  frameTop: (frames, index) => (index === frames.length - 1 ? RAM_BYTES : (frames[index]?.base ?? 0)),
  createSelector: (context) => new YardSelector(context),
});
