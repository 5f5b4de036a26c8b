/**
 * Data addresses wrap at 256, so data memory is a ring with one hole in it, the console. The cells and then the
 * globals go up from just above the hole. The stack comes down from just below it, through 0 and 0xff, towards them.
 */
import { DATA_SIZE } from "../architecture.js";

/** Four 8-bit registers are all needed for one 16-bit sum, so the allocator's registers are cells of memory. */
export const ARGUMENTS = ["_arg0", "_arg1", "_arg2"];
export const TEMPORARIES = ["_temp0", "_temp1", "_temp2", "_temp3"];
export const STATIC_LINK = "_link";
/** In address order. Those after the last that a program uses take no room. */
export const CELLS = ["_arg0", "_temp0", "_temp1", "_arg1", "_temp2", "_arg2", "_temp3", STATIC_LINK];

/** Low byte first, like everything in memory. */
export const RESULT = "r0:r1";
export const WORD_SIZE = 2;

/** Below every frame there is room for the return address of one call. */
export const CALL_ROOM = 2;
export const FRAME_LIMIT = DATA_SIZE - 1 - CALL_ROOM;
export const DATA_LIMIT = FRAME_LIMIT - WORD_SIZE * CELLS.length;

export function cellAddress(port: number, index: number): number {
  return (port + 1 + WORD_SIZE * index) % DATA_SIZE;
}
