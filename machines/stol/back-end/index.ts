/** CD25 to STOL, with the frames of the manual's 5.3.3: fp at the return address, then both links, then the arguments. */
import { registerBackEnd } from "../../kit/registers/index.js";
import { PROGRAM_STACK, RAM_START } from "../board.js";
import { CALL_ROOM, StolSelector } from "./selector.js";

const ROOM = PROGRAM_STACK - RAM_START - CALL_ROOM;

/** The selector keeps r1 and r2. */
export const stolBackEnd = registerBackEnd({
  id: "stol",
  commentMark: ";",
  wordBits: 16,
  unitBits: 16,
  bigEndian: true,
  reals: "library",
  multiplies: false,
  divides: false,
  asciiOnly: true,
  registers: {
    result: "r0",
    arguments: [],
    temporaries: ["r3", "r4", "r5", "r6"],
    saved: ["r7", "r8", "r9", "r10", "r11", "r12", "r13"],
  },
  computesInPlace: true,
  returnAddress: "pushed",
  reservedSize: 2,
  staticLink: 1,
  dataLimit: ROOM,
  codeLimit: 1 << 16,
  frameLimit: ROOM,
  // stolas takes more names for registers than the manual does, and keeps only the start of a long one.
  labelFor: (name) => (/^(sp|fp|r\d*$|dw$)/i.test(name) ? `_${name}` : name),
  longestLabel: 15,
  frameTop: (frames, index) => frames[index]?.base ?? PROGRAM_STACK,
  createSelector: (context) => new StolSelector(context),
});
