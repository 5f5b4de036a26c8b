/** SM25 Architecture, "Memory Protection Tags". */
export enum Tag {
  UNDF,
  INST,
  INTG,
  FLOT,
  BOOL,
  STRG,
  ADDR,
  DESC,
  MSCW,
  /** An INTG too large for a double to hold exactly. Only the simulator knows the difference. */
  WIDE,
}

export function tagName(tag: Tag): string {
  return Tag[tag === Tag.WIDE ? Tag.INTG : tag];
}

/** A set of tags, one bit each. */
export type Tags = number;

export function tagSet(...tags: readonly Tag[]): Tags {
  return tags.reduce((set: Tags, tag) => set | (1 << tag), 0);
}

export function hasTag(set: Tags, tag: number): boolean {
  return ((set >> tag) & 1) === 1;
}

export const INTEGER = tagSet(Tag.INTG, Tag.WIDE);
export const REAL = tagSet(Tag.FLOT);
export const BOOLEAN = tagSet(Tag.BOOL);
export const ADDRESS = tagSet(Tag.ADDR);
export const DESCRIPTOR = tagSet(Tag.DESC);
export const UNDEFINED = tagSet(Tag.UNDF);
export const NUMBER = INTEGER | REAL;
export const VALUE = NUMBER | BOOLEAN;
export const ANY = (1 << (Tag.WIDE + 1)) - 1;
/** What LV may load. L may also load an address. */
export const LOADABLE = VALUE | DESCRIPTOR;

/** "an INTG or FLOT". */
export function describeTags(set: Tags): string {
  const names = Array.from({ length: Tag.WIDE }, (_, tag) => Tag[tag]).filter((_, tag) => hasTag(set, tag));
  const list = names.join(", ").replace(/, (?=\w+$)/, " or ");
  return `${/^[AIMU]/.test(list) ? "an" : "a"} ${list}`;
}
