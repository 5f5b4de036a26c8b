/** A program is a list of areas. Each has a descriptor in the segment dictionary, and a guard word after it. */
import type { Segment } from "../../runtime/program.js";
import { imageReader } from "../kit/assembler/image.js";
import { AREAS, DICTIONARY, FIRST_DELTA, POOL, STACK_BASE } from "./mcp/layout.js";
import { addressOf, CONTROL, DESCRIPTOR, descriptorFields, GUARD_WORD, lengthOf, PRESENT, READ_ONLY } from "./words.js";
import { isReadOnly, SIZE, sizeOf, tagOf, withTag, wordsOf } from "./words.js";

/** `text` is a string or an edit table. */
export type AreaKind = "code" | "single" | "double" | "text";

export interface Area {
  readonly kind: AreaKind;
  /** As its descriptor counts: words, pairs of words, or characters. */
  readonly length: number;
  readonly words: readonly number[];
}

export interface PlacedArea extends Area {
  readonly address: number;
  /** Its descriptor is at (1,slot). */
  readonly slot: number;
}

export const MAX_AREAS = STACK_BASE - DICTIONARY - FIRST_DELTA;
export const MAX_AREA_WORDS = POOL - AREAS;

function descriptorOf({ kind, length }: Area, address: number): number {
  const size = kind === "text" ? SIZE.ebcdic : kind === "double" ? SIZE.double : SIZE.single;
  const bits = PRESENT + (kind === "text" ? READ_ONLY : 0) + descriptorFields(size, length) + address;
  return withTag(kind === "code" ? CONTROL : DESCRIPTOR, bits);
}

export function imageOf(areas: readonly Area[]): Segment[] {
  const units: number[] = [];
  const descriptors = areas.map((area) => {
    const descriptor = descriptorOf(area, AREAS + units.length);
    for (const word of [...area.words, GUARD_WORD]) units.push(word);
    return descriptor;
  });
  return [
    { address: DICTIONARY + FIRST_DELTA, units: descriptors },
    { address: AREAS, units },
  ];
}

export function areasOf(image: readonly Segment[]): PlacedArea[] {
  const read = imageReader(image);
  const areas: PlacedArea[] = [];
  for (let slot = FIRST_DELTA, descriptor; (descriptor = read(DICTIONARY + slot)) !== undefined; slot++) {
    const address = addressOf(descriptor);
    const data = isReadOnly(descriptor) ? "text" : sizeOf(descriptor) === SIZE.double ? "double" : "single";
    const words = Array.from({ length: wordsOf(descriptor) }, (_, index) => read(address + index) ?? 0);
    areas.push({
      kind: tagOf(descriptor) === CONTROL ? "code" : data,
      length: lengthOf(descriptor),
      words,
      address,
      slot,
    });
  }
  return areas;
}

/** A run starts in the first code segment. With none it starts on the guard word that ends the image, and faults. */
export function entryOf(areas: readonly PlacedArea[]): number {
  const last = areas.at(-1);
  return 6 * (areas.find(({ kind }) => kind === "code")?.address ?? (last ? last.address + last.words.length : AREAS));
}
