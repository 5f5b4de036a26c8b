/** The strings that a program prints. */
import { quoteText } from "../ebcdic.js";

/** Each area takes a slot of the segment dictionary, and the deepest code can name only 510 of those. */
const MOST_OWN_AREAS = 200;
/** Well within a pointer's reach. */
const POOL_CHARACTERS = 100_000;

export interface TextPlace {
  readonly area: string;
  /** Present when it shares its area. */
  readonly part?: { readonly start: number; readonly length: number };
}

/** The first texts each get an area. Any more share, as they did in the pools of the Burroughs compilers. */
export class Texts {
  private readonly places = new Map<string, TextPlace>();
  private readonly areas: { readonly name: string; text: string; length: number; readonly shared: boolean }[] = [];

  place(text: string): TextPlace {
    const known = this.places.get(text);
    if (known !== undefined) return known;
    let area = this.areas.at(-1);
    if (area?.shared !== true || area.length > POOL_CHARACTERS) {
      const { length } = this.areas;
      area = { name: `_text_${length + 1}`, text: "", length: 0, shared: length >= MOST_OWN_AREAS };
      this.areas.push(area);
    }
    const part = { start: area.length, length: Array.from(text).length };
    const place = { area: area.name, part: area.shared ? part : undefined };
    area.text += text;
    area.length += part.length;
    this.places.set(text, place);
    return place;
  }

  directives(): string[] {
    return this.areas.map(({ name, text }) => `.string ${name}, ${quoteText(text)}`);
  }
}
