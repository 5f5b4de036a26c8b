/** Checks the instructions that name, load and store words. */
import { count } from "../../../compiler/text/wording.js";
import { integerOf, realOf } from "../../../runtime/number-stream.js";
import { ADDRESS_PARAMETER_HELP, BASE_HELP, UNSET_HELP } from "../advice.js";
import { courseInteger, courseReal } from "../defects.js";
import { B0, WORD } from "../module.js";
import { ADDRESS, describeTags, INTEGER, LOADABLE, REAL, Tag, type Tags, tagSet, UNDEFINED } from "../tags.js";
import { heightOf, locate, type Slot, UNKNOWN, widen } from "./stack.js";
import type { Walker } from "./walker.js";

function constantAt(walker: Walker, offset: number): Slot {
  const { module, layout } = walker.analysis;
  const integer = module.integers[Math.floor((B0 + offset - layout.integers) / WORD)];
  const real = module.reals[Math.floor((B0 + offset - layout.reals) / WORD)];
  if (integer !== undefined) {
    const value = Number(integerOf(integer));
    if (courseInteger(integer) !== integerOf(integer)) walker.reliesOn("course-digits");
    return { tags: INTEGER, value: Number.isSafeInteger(value) ? value : undefined };
  }
  if (real === undefined) return { tags: tagSet(B0 + offset < layout.integers ? Tag.INST : Tag.STRG) };
  if (courseReal(real) !== realOf(real)) {
    const message = `loads ${realOf(real)}, which the course simulator reads as ${courseReal(real)}`;
    walker.warn("course-digits", message, "write at most 15 digits");
  }
  return { tags: REAL };
}

/** The index of the slot at an address, if that is a single word of this routine's own stack. */
function slotIndex({ routine: { parameters }, stack, analysis }: Walker, { base, value }: Slot): number | undefined {
  if (value === undefined || base !== (parameters === undefined ? 1 : 2)) return undefined;
  const index = locate(stack, Math.floor(value / WORD) + (parameters?.length ?? 0));
  analysis.work += index ?? stack.length;
  return index !== undefined && stack[index]!.words === undefined ? index : undefined;
}

/** Why an offset is outside its base register's range, if it is. */
function outOfRange(
  { analysis, routine: { parameters }, stack }: Walker,
  base: 0 | 1 | 2,
  offset: number,
): string | undefined {
  const size = analysis.layout.b1 - B0;
  if (base === 0)
    return offset >= 0 && offset < size ? undefined : `the code and constants take ${count(size, "byte")}`;
  if (base === 2 && parameters === undefined) return "the main program has no call frame";
  if (base === 1 && parameters !== undefined) {
    const { globalWords } = analysis;
    return offset >= 0 && offset <= WORD * (globalWords - 1)
      ? undefined
      : `the main program has ${count(globalWords, "word")}`;
  }
  const below = parameters?.length ?? 0;
  if (offset < -WORD * below) return base === 1 ? "nothing lies below b1" : `the call has ${count(below, "parameter")}`;
  if (locate(stack, Math.ceil(offset / WORD) + below) !== undefined) return undefined;
  return stack.length === 0
    ? "the stack is empty"
    : `the stack ends at b${base} + ${WORD * (heightOf(stack) - below - 1)}`;
}

/** The address that an LV or LA names. */
export function addressAt(walker: Walker, base: 0 | 1 | 2, offset: number): Slot {
  const reason = outOfRange(walker, base, offset);
  if (reason !== undefined) {
    walker.error("offset-range", `is out of range: ${reason}`, BASE_HELP[base]);
    return { tags: ADDRESS };
  }
  if (base > 0 && offset % WORD !== 0) walker.warn("unaligned-offset", "points inside a word", BASE_HELP[base]);
  return { tags: ADDRESS, base, value: offset };
}

export function markAddressed(walker: Walker, address: Slot): void {
  const index = slotIndex(walker, address);
  if (index !== undefined) walker.stack[index] = { ...walker.stack[index]!, addressed: true };
}

export function load(walker: Walker, address: Slot, loadable: Tags): Slot {
  const constant = address.base === 0 && address.value !== undefined ? constantAt(walker, address.value) : undefined;
  const { tags, value, base } = constant ?? walker.stack[slotIndex(walker, address) ?? -1] ?? UNKNOWN;
  if ((tags & loadable) !== 0) return { tags: tags & loadable, value, base };
  if (tags === UNDEFINED) {
    walker.error("undefined-word", "loads a word that no path has given a value", UNSET_HELP);
  } else {
    const help = tags === ADDRESS ? ADDRESS_PARAMETER_HELP : BASE_HELP[constant === undefined ? 2 : 0];
    walker.error("wrong-tag", `needs ${describeTags(loadable)}, but that word is ${describeTags(tags)}`, help);
  }
  return { tags: tags === ADDRESS ? ADDRESS : LOADABLE };
}

/** After a store or a call that may have changed any variable. */
export function forgetVariables({ analysis, routine, stack }: Walker): void {
  analysis.work += stack.length;
  let offset = 0;
  stack.forEach((slot, index) => {
    const global = routine === analysis.main && (analysis.globalsNamed.has(offset) || offset === Infinity);
    if (slot.addressed === true || (global && slot.base === undefined)) stack[index] = widen(slot);
    offset += WORD * (slot.words ?? 1);
  });
}

/** For ST and ARRAY, once their operands are popped. */
export function store(walker: Walker, address: Slot, { tags, value }: Slot): void {
  const { base, value: offset } = address;
  const index = slotIndex(walker, address);
  if (base === 0) {
    walker.error("store-range", "stores into the code or the constants", "variables are at b1 or b2");
  } else if (base === 2 && offset !== undefined && offset >= 0 && offset < 2 * WORD) {
    walker.error("store-range", `overwrites b2 + ${offset}, which RETN needs`, BASE_HELP[2]);
  } else if (index !== undefined) {
    walker.stack[index] = { tags, value, addressed: true };
  } else if (base === undefined || (base !== "element" && offset === undefined)) {
    forgetVariables(walker);
  } else if (base !== "element" && outOfRange(walker, base, offset!) !== undefined) {
    walker.error("store-range", `stores at b${base} + ${offset!}, which is no longer on the stack`, BASE_HELP[base]);
  }
}

export function checkString(walker: Walker, { base, value }: Slot, whole: boolean): void {
  const { module, layout } = walker.analysis;
  if (base === undefined || (base === 0 && value === undefined)) return;
  const start = base === 0 ? B0 + value! - layout.strings : -1;
  if (start < 0) {
    walker.error(
      "not-a-string",
      "is given an address outside the strings",
      `they start at b0 + ${layout.strings - B0}`,
    );
  } else if (whole && !module.strings.includes(0, start)) {
    walker.error("not-a-string", "prints a string that never ends", "end every string with a 0");
  }
}
