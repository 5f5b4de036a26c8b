import { DUMP_FORMATS } from "../../machines/mips/dumps.js";
import { isText } from "../../machines/mips/layouts.js";
import { type MipsProgram, pageOf } from "../../machines/mips/program.js";
import { UsageError } from "../../runtime/fault.js";
import type { Processor } from "../../runtime/processor.js";
import { writeOutputFile } from "../host/files.js";
import { wordAt } from "./state.js";
import { parseRange, type Range, type Request } from "./words.js";

/** Memory as assembly or a run has left it. */
export interface Remains {
  readonly program: MipsProgram;
  readonly processor: Processor;
  readonly writtenPages: ReadonlySet<number>;
}

const FAILED = "Error while attempting to save dump,";

function rangeOf(segment: string, { settings: { layout } }: MipsProgram): Range | undefined {
  if (segment === ".text") return { from: layout.text.first, to: layout.text.last };
  return segment === ".data" ? { from: layout.dataBase, to: layout.data.last } : parseRange(segment);
}

/** Up to the first word of text with no instruction, or the first page of data that nothing has written. */
function wordsIn({ from, to }: Range, { program, processor, writtenPages }: Remains): number[] {
  const words: number[] = [];
  for (let address = from; address < to; address += 4) {
    const used = isText(program.settings.layout, address)
      ? processor.instructionAt(address) !== undefined
      : writtenPages.has(pageOf(address));
    if (!used) break;
    words.push(wordAt(processor, address) ?? 0);
  }
  return words;
}

/** Returns what MARS says if it cannot. */
export function writeDump({ segment, format, file }: Request["dumps"][number], remains: Remains): string | undefined {
  const range = rangeOf(segment, remains.program);
  const write = DUMP_FORMATS.get(format);
  if (range === undefined) return `${FAILED} segment/address-range ${segment} is invalid!`;
  if (write === undefined) return `${FAILED} format ${format} was not found!`;
  const words = wordsIn(range, remains);
  const end = range.from + 4 * words.length;
  if (end < range.to && wordAt(remains.processor, end) === undefined) {
    return `${FAILED} file ${file}!  Could not access address: ${end | 0}!`;
  }
  if (words.length === 0) return "This segment has not been written to, there is nothing to dump.";
  try {
    writeOutputFile(file, write({ program: remains.program, address: range.from, words }));
    return undefined;
  } catch (thrown) {
    if (thrown instanceof UsageError) return `${FAILED} ${thrown.message}`;
    throw thrown;
  }
}
