import type { Program } from "../../runtime/program.js";
import { hex } from "../kit/bits.js";
import { areasOf, type PlacedArea } from "./areas.js";
import { showDecoded, showDescriptorLiteral, showLiteral } from "./decode.js";
import { fromEbcdic, quoteText, toEbcdic } from "./ebcdic.js";
import type { Model } from "./model.js";
import { NVLD } from "./operators.js";
import { type Line, linesOf, type Sweep, sweep, syllablesOf } from "./sweep.js";
import { bitsOf, decodeCouple, DESCRIPTOR, isControlState, levelOf, tagOf } from "./words.js";

const INDENT = " ".repeat(8);
const COMMENT_COLUMN = 40;
const WORDS_A_LINE = 4;

function syllablesBetween(area: PlacedArea, start: number, end: number): number[] {
  const read = syllablesOf(area);
  return Array.from({ length: end - start }, (_, index) => read(start + index)!);
}

function labelOf(code: Sweep, position: number): string {
  const { area } = code.lines.get(position)!;
  const offset = position - 6 * area.address;
  return `${code.procedures.has(position) ? "p" : "l"}${area.slot}_${Math.floor(offset / 6)}_${offset % 6}`;
}

/** Whether writing the operator by name would give the same syllables again. */
function isWritable(code: Sweep, line: Line): boolean {
  const { decoded, level } = line;
  if (decoded?.plainFill !== true) return false;
  const value = decoded.values[0] ?? 0;
  const destination = code.destination(line);
  switch (decoded.parameters[0]) {
    case "couple":
      return decodeCouple(value, level).level <= level;
    case "target":
      return destination !== undefined;
    case "pcw":
      return value < 2 ** 36 && !isControlState(value) && code.procedures.get(destination ?? -1) === levelOf(value);
    default:
      return true;
  }
}

function showLine(code: Sweep, line: Line): string {
  const { position, area, decoded, level } = line;
  const syllables = syllablesBetween(area, position, decoded?.next ?? position + 1).map((each) => hex(each, 2));
  const text =
    decoded !== undefined && isWritable(code, line)
      ? showDecoded(decoded, level, () => labelOf(code, code.destination(line)!))
      : `.syl ${syllables.map((each) => `0x${each}`).join(", ")}`;
  const place = `${hex(Math.floor(position / 6), 5)}.${position % 6}`;
  return `${(INDENT + text).padEnd(COMMENT_COLUMN - 1)} ; ${place}  ${syllables.join("")}`;
}

function showSegment(code: Sweep, lines: Line[], targets: ReadonlySet<number | undefined>): string[] {
  // The assembler fills the last word itself.
  const isFill = (line: Line | undefined): boolean =>
    line?.decoded?.operator.code === NVLD && line.position % 6 !== 0 && !targets.has(line.position);
  while (isFill(lines.at(-1))) lines.pop();
  return lines.flatMap((line) => {
    const label = labelOf(code, line.position);
    if (code.procedures.has(line.position)) return [`.proc ${label}, ${line.level}`, showLine(code, line)];
    return targets.has(line.position) ? [`${label}:`, showLine(code, line)] : [showLine(code, line)];
  });
}

function showWord(word: number): string {
  if (tagOf(word) === 0) return showLiteral(word);
  return `${tagOf(word)}:${tagOf(word) === DESCRIPTOR ? showDescriptorLiteral(bitsOf(word)) : `0x${hex(bitsOf(word), 12)}`}`;
}

function showData({ kind, slot, words }: PlacedArea): string[] {
  const rows = Array.from({ length: Math.ceil(words.length / WORDS_A_LINE) }, (_, row) =>
    words.slice(row * WORDS_A_LINE, (row + 1) * WORDS_A_LINE),
  );
  const heading = `.data data${slot}${kind === "double" ? ", double" : ""}`;
  return [heading, ...rows.map((row) => `${INDENT}.word ${row.map(showWord).join(", ")}`)];
}

/** A string and an edit table are stored alike, so what cannot be a string is shown as a table. */
function showText(model: Model, code: Sweep, area: PlacedArea): string[] {
  const codes = syllablesBetween(area, 6 * area.address, 6 * area.address + area.length);
  if (codes.every((each) => toEbcdic(fromEbcdic(each)) === each)) {
    return [`.string text${area.slot}, ${quoteText(codes.map(fromEbcdic).join(""))}`];
  }
  return [`.edit table${area.slot}`, ...Array.from(linesOf(model, area), (line) => showLine(code, line))];
}

export function disassemble(model: Model, { image }: Program): string {
  const areas = areasOf(image);
  const code = sweep(model, areas);
  const targets = new Set(Array.from(code.lines.values(), (line) => code.destination(line)));
  const segments = new Map(areas.map((area) => [area, [] as Line[]]));
  for (const line of code.lines.values()) segments.get(line.area)?.push(line);
  const parts = Array.from(segments, ([area, lines]) => {
    if (area.kind === "code") return [`.segment segment${area.slot}`, ...showSegment(code, lines, targets)];
    return area.kind === "text" ? showText(model, code, area) : showData(area);
  });
  return parts.map((part, index) => `; (1,${areas[index]!.slot})\n${part.join("\n")}\n`).join("\n");
}
