/** The instructions that read and print. */
import { integerOf, readNumber, realOf } from "../../runtime/number-stream.js";
import { courseInteger, courseReal } from "./defects.js";
import { contentsFault, fault, rangeFault } from "./faults.js";
import { B0 } from "./module.js";
import type { State } from "./state.js";
import { Tag, tagSet } from "./tags.js";

/** Into the word above the top of the stack. */
export function read(state: State, real: boolean): void {
  const text = readNumber(state.environment.console, state.quirks);
  if (text === undefined) throw fault(state, "input", "needs a number, but the input has no more");
  if (real) {
    state.set(state.top + 1, Tag.FLOT, state.quirks ? courseReal(text) : realOf(text));
    return;
  }
  const [exact, course] = [integerOf(text), courseInteger(text)];
  state.setInteger(state.top + 1, exact !== course && state.imitates("course-digits") ? course : exact);
}

/** Prints up to `limit` characters from the address on top of the stack, stopping at a null. */
export function printCharacters(state: State, limit: number): void {
  const { module, layout, environment, b1 } = state;
  const start = state.number(state.top);
  if (start >= b1) {
    const help = "strings are addressed from b0: use LA0";
    throw rangeFault(state, start, [B0, b1 - 1], "the code and constants", help);
  }
  for (let address = start; address < start + limit; address++) {
    const stored = module.strings[address - layout.strings];
    if (stored === undefined) throw contentsFault(state, address, tagSet(Tag.STRG));
    // A code above 255 is a UTF-16 unit, as it is in the course simulator's Java.
    const code = stored & 0xffff;
    if (code === 0) return;
    if (code <= 0xff) {
      environment.console.writeByte(code);
    } else {
      const paired =
        limit > 1 && code >> 10 === 0x36 && (module.strings[address + 1 - layout.strings] ?? 0) >> 10 === 0x37;
      const units = paired ? [code, module.strings[++address - layout.strings]!] : [code];
      environment.console.writeText(String.fromCharCode(...units));
    }
  }
}
