/** Each kind of word, opened into its named fields: B6900 System Reference Manual, section 2. */
import type { BitField, Word } from "../../../runtime/processor.js";
import { bitField, hex } from "../../kit/bits.js";
import { decodeCouple, isCopy, isIndexed, isPresent, type Item, maxDelta, SIZE, sizeOf } from "../words.js";
import { type Kind, showAddress, showSegment, SIZE_NAMES, type Surroundings, wordText } from "./word-text.js";

type Meaning = string | ((value: number) => string | undefined);
type Field = readonly [name: string, high: number, width: number, meaning?: Meaning];

const flag = (name: string, bit: number, set: string, clear?: string): Field => [
  name,
  bit,
  1,
  (v) => (v ? set : clear),
];

const OPERAND: readonly Field[] = [
  flag("sign", 46, "negative", "positive"),
  flag("exponent sign", 45, "negative", "positive"),
  ["exponent", 44, 6, "a power of 8"],
  ["mantissa", 38, 39, "a whole number"],
];

const codePlace = (level: string): Field[] => [
  ["PSR", 35, 3, "the syllable in that word"],
  ["PIR", 32, 13, "the word in the segment"],
  flag("NCSF", 19, "control state", "normal state"),
  ["LL", 18, 5, level],
  ["SDI", 13, 14, (sdi) => `the segment whose descriptor is at ${showSegment(sdi)}`],
];

function frameLink(role: string, linked: number | undefined): Field[] {
  const frame = linked === undefined ? role : `${role}, at ${showAddress(linked)}`;
  return [
    ["stack number", 45, 10, `the stack that holds ${role}`],
    ["displacement", 35, 16, `from that stack's base to ${frame}`],
  ];
}

function descriptorLayout(word: number): Field[] {
  const pointer: Field[] = [
    ["character", 39, 4, "within that word"],
    ["word index", 35, 16],
  ];
  const index: Field[] = sizeOf(word) > SIZE.double ? pointer : [["index", 39, 20, "in words"]];
  const holder = isPresent(word) ? "the data" : isCopy(word) ? "the mother descriptor" : undefined;
  return [
    flag("present", 47, "the data is in memory", "the first touch will interrupt"),
    flag("copy", 46, "a copy", "the mother"),
    flag("indexed", 45, "it names one element", "it names the whole array"),
    flag("segmented", 44, "the array is in rows"),
    flag("read-only", 43, "a store will interrupt"),
    ["size", 42, 3, (size) => SIZE_NAMES[size]],
    ...(isIndexed(word) ? index : [["length", 39, 20, "every index is checked against it"] as const]),
    ["address", 19, 20, (address) => holder && `${holder}, at ${showAddress(address)}`],
  ];
}

function layoutOf(kind: Kind, word: number, { level = 2, linked, address }: Surroundings): readonly Field[] {
  const deltaBits = Math.log2(maxDelta(level) + 1);
  const previous = (df: number): string =>
    `down to the previous mark${address === undefined ? "" : `, at ${showAddress(address - df)}`}`;
  switch (kind) {
    case "single":
    case "double":
      return OPERAND;
    case "double+":
      return [
        ["exponent, high bits", 47, 9],
        ["fraction", 38, 39, "13 more octal digits"],
      ];
    case "IRW":
      return [
        flag("stuffed", 46, "an SIRW", "it is read through the display"),
        ["level", 13, 14 - deltaBits, `${decodeCouple(word, level).level}, with its bits reversed`],
        ["delta", deltaBits - 1, deltaBits, "from that level's MSCW"],
      ];
    case "SIRW":
      return [flag("stuffed", 46, "it names a frame"), ...frameLink("the frame", linked), ["index", 12, 13]];
    case "SIW":
      return [
        ["increment", 47, 12],
        ["final value", 35, 16],
        ["current value", 15, 16],
      ];
    case "descriptor":
      return descriptorLayout(word);
    case "PCW":
      return [["stack number", 45, 10], ...codePlace("the level that the procedure runs at")];
    case "MSCW":
      return [
        flag("other stack", 47, "the static link leads out of this stack"),
        flag("entered", 46, "ENTR has completed it", "it waits for ENTR"),
        ...frameLink("the enclosing block's frame", linked),
        flag("V", 19, "a value call waits for the result"),
        ["LL", 18, 5, "this frame's level"],
        ["DF", 13, 14, previous],
      ];
    case "RCW":
      return [
        ...Object.entries({ EXTF: 47, OFFF: 46, TFFF: 45, FLTF: 44, CMPF: 41 }).map(([name, bit]) =>
          flag(name, bit, "the caller had it set"),
        ),
        ...codePlace("the caller's level"),
      ];
    case "segment":
      return [flag("present", 47, "the code is in memory"), ["length", 39, 20], ["address", 19, 20, showAddress]];
    case "code":
      return Array.from({ length: 6 }, (_, index) => [`syllable ${index}`, 47 - 8 * index, 8, (code) => hex(code, 2)]);
    case "TOSCW":
      return [["processor", 2, 3]];
    default:
      return [];
  }
}

const CATEGORIES: Partial<Record<Kind, Word["category"]>> = {
  single: "number",
  double: "number",
  "double+": "number",
  SIW: "number",
  IRW: "reference",
  SIRW: "reference",
  descriptor: "descriptor",
  segment: "descriptor",
  PCW: "code",
  code: "code",
  software: "undefined",
};

export function explainWord(kind: Kind, item: Item, surroundings: Surroundings): Omit<Word, "address" | "size"> {
  const { word } = item;
  const layout: readonly Field[] = [["tag", 50, 3, kind], ...layoutOf(kind, word, surroundings)];
  const fields = layout.map(([name, high, width, meaning]): BitField => {
    const value = bitField(word, high, width);
    return {
      name,
      high,
      width,
      value: String(value),
      meaning: typeof meaning === "function" ? meaning(value) : meaning,
    };
  });
  const category = CATEGORIES[kind] ?? "control";
  return { hex: hex(word, 13), text: wordText(kind, item, surroundings), tag: kind, category, fields };
}
