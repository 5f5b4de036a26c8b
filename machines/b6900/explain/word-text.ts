/** A word in one line. */
import { hex } from "../../kit/bits.js";
import { numberText } from "../numbers/decimal.js";
import {
  addressOf,
  bitsOf,
  characterOf,
  decodeCouple,
  DESCRIPTOR,
  dfOf,
  displacementOf,
  DOUBLE,
  GUARD_WORD,
  hasValueBit,
  INDIRECT,
  isCopy,
  isEntered,
  isIndexed,
  isPresent,
  isReadOnly,
  isSegmented,
  isStuffed,
  type Item,
  itemOf,
  lengthOf,
  levelOf,
  PCW,
  pirOf,
  psrOf,
  sdiOf,
  showCouple,
  SINGLE,
  SIZE,
  sizeOf,
  SOFTWARE,
  stackNumberOf,
  STEP_INDEX,
  tagOf,
  wordOffsetOf,
} from "../words.js";

export type Kind =
  | "single"
  | "double"
  | "double+"
  | "IRW"
  | "SIRW"
  | "SIW"
  | "descriptor"
  | "software"
  | "PCW"
  /** The rest have tag 3, and only the place where one lies says which it is. */
  | "control"
  | "guard"
  | "MSCW"
  | "RCW"
  | "TOSCW"
  | "segment"
  | "code";

/** What a word's own bits cannot tell. */
export interface Surroundings {
  /** The level of the code that will use it, which says where an IRW's couple is split. */
  readonly level?: number;
  /** The address of the frame that an SIRW or MSCW links to. */
  readonly linked?: number | undefined;
  /** Where a PCW or an RCW leads: a procedure's name, or a code position. */
  readonly destination?: string | undefined;
  readonly address?: number;
}

export const showAddress = (address: number): string => `${address < 0 ? "-" : ""}0x${hex(Math.abs(address), 4)}`;
export const showPlace = (position: number): string => `${showAddress(Math.floor(position / 6))}.${position % 6}`;
export const SIZE_NAMES = ["single", "double", "hex", "BCL", "EBCDIC"];

export function kindOf(word: number): Kind {
  switch (tagOf(word)) {
    case SINGLE:
      return "single";
    case INDIRECT:
      return isStuffed(word) ? "SIRW" : "IRW";
    case DOUBLE:
      return "double";
    case STEP_INDEX:
      return "SIW";
    case DESCRIPTOR:
      return "descriptor";
    case SOFTWARE:
      return "software";
    case PCW:
      return "PCW";
    default:
      return word === GUARD_WORD ? "guard" : "control";
  }
}

export const showSegment = (sdi: number): string => showCouple({ level: sdi >> 13, delta: sdi & 0x1fff });
const showCode = (word: number): string => `${showSegment(sdiOf(word))}:${pirOf(word)}.${psrOf(word)}`;

function descriptorText(word: number): string {
  const size = sizeOf(word);
  const character = size > SIZE.double ? `.${characterOf(word)}` : "";
  const extent = isIndexed(word) ? `index ${wordOffsetOf(word)}${character}` : `length ${lengthOf(word)}`;
  const address = showAddress(addressOf(word));
  const absent = isCopy(word) ? `, absent, mother at ${address}` : ", absent";
  const notes = [
    extent + (isPresent(word) ? ` at ${address}` : absent),
    size !== SIZE.single && (SIZE_NAMES[size] ?? `size ${size}`),
    isCopy(word) && isPresent(word) && !isIndexed(word) && "copy",
    isReadOnly(word) && "read-only",
    isSegmented(word) && "segmented",
  ];
  return notes.filter(Boolean).join(", ");
}

export function wordText(kind: Kind, item: Item, { level, linked, destination, address }: Surroundings = {}): string {
  const { word } = item;
  const frame = linked === undefined ? `stack ${stackNumberOf(word)} + ${displacementOf(word)}` : showAddress(linked);
  switch (kind) {
    case "single":
    case "double":
      return numberText(item);
    case "double+":
      return "second word";
    case "IRW":
      return level === undefined ? "a name, such as NAMC pushes" : showCouple(decodeCouple(word, level));
    case "SIRW":
      return `word ${word & 0x1fff} of frame ${frame}`;
    case "SIW":
      return `${word & 0xffff} step ${(word / 2 ** 36) & 0xfff} until ${(word / 2 ** 20) & 0xffff}`;
    case "descriptor":
      return descriptorText(word);
    case "PCW":
      return `${destination ?? showCode(word)}, level ${levelOf(word)}`;
    case "MSCW": {
      const previous = address === undefined ? `DF ${dfOf(word)}` : `back ${showAddress(address - dfOf(word))}`;
      if (!isEntered(word)) return `not entered, ${previous}`;
      return `level ${levelOf(word)}, outer ${frame}, ${previous}${hasValueBit(word) ? ", V" : ""}`;
    }
    case "RCW":
      return bitsOf(word) === 0 ? "no caller" : `to ${destination ?? showCode(word)}, level ${levelOf(word)}`;
    case "TOSCW":
      return `running on processor ${word & 7}`;
    case "segment":
      return `${lengthOf(word)} words at ${showAddress(addressOf(word))}`;
    case "guard":
      return "end of an area";
    default:
      return `0x${hex(bitsOf(word), 12)}`;
  }
}

const NOUNS: Partial<Record<Kind, string>> = {
  single: "the number",
  double: "the double",
  IRW: "an IRW",
  SIRW: "an SIRW",
  SIW: "a step index word",
  descriptor: "a descriptor",
  software: "a tag-6 word",
  PCW: "a PCW",
};

/** For the middle of a sentence. */
export function describeItem(item: Item, surroundings?: Surroundings): string {
  const kind = kindOf(item.word);
  if (kind === "guard") return "the guard word that ends an area";
  const [noun = "a control word", text] = [NOUNS[kind], wordText(kind, item, surroundings)];
  return noun.startsWith("the") ? `${noun} ${text}` : `${noun} (${text})`;
}

export const describeWord = (word: number): string => describeItem(itemOf(word));
