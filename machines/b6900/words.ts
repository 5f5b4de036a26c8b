/**
 * Word formats: B6900 System Reference Manual, section 2. A word is held as one number, tag × 2^48 + bits, which a
 * double represents exactly. The manual's `[h:n]` is n bits from bit h downward. Dividing by a literal power of two
 * and masking is the fastest way to read such a field, so each is spelt out.
 */

/** What the stack deals in: one word, or the two words of a double. */
export interface Item {
  readonly word: number;
  /** The second word of a double, with its tag; otherwise 0. */
  readonly second: number;
}

export const SINGLE = 0;
export const INDIRECT = 1;
export const DOUBLE = 2;
export const CONTROL = 3;
export const STEP_INDEX = 4;
export const DESCRIPTOR = 5;
export const SOFTWARE = 6;
export const PCW = 7;

export const tagOf = (word: number): number => (word / 2 ** 48) | 0;
export const bitsOf = (word: number): number => word - tagOf(word) * 2 ** 48;
export const withTag = (tag: number, word: number): number => tag * 2 ** 48 + bitsOf(word);
export const isOperand = (word: number): boolean => (tagOf(word) & ~2) === 0;
/** An odd tag protects a word from ordinary stores. */
export const isProtected = (word: number): boolean => (tagOf(word) & 1) === 1;

/** A lone word as an item. If it has a double's tag it gains a second word of zero. */
export const itemOf = (word: number): Item => ({ word, second: tagOf(word) === DOUBLE ? 2 * 2 ** 48 : 0 });
export const doubleOf = (first: number, second: number): Item => ({
  word: withTag(DOUBLE, first),
  second: withTag(DOUBLE, second),
});

export const bitOf = (word: number, bit: number): boolean => ((word / 2 ** bit) & 1) === 1;
export const withBit = (word: number, bit: number, set: boolean): number =>
  word + (Number(set) - Number(bitOf(word, bit))) * 2 ** bit;

// Operands

export const MAX_INTEGER = 2 ** 39 - 1;
/** An integer is a sign and a magnitude, with an exponent of 0. */
export const integerWord = (value: number): number => (value < 0 ? 2 ** 46 - value : value + 0);

// Address couples: the level is stored with its bits reversed, so that it and the delta can share 14 bits.

export interface Couple {
  readonly level: number;
  readonly delta: number;
}

export const MAX_LEVEL = 31;
const reversed = (five: number): number =>
  ((five & 1) << 4) | ((five & 2) << 2) | (five & 4) | ((five & 8) >> 2) | (five >> 4);

/** The largest delta that code running at level `ll` can write. It is also the mask of the delta's bits. */
export const maxDelta = (ll: number): number => 0x3fff >> (32 - Math.clz32(ll | 1));
export const coupleLevel = (word: number, ll: number): number => reversed((word & 0x3fff & ~maxDelta(ll)) >> 9);
export const encodeCouple = ({ level, delta }: Couple): number => (reversed(level) << 9) | delta;
export const decodeCouple = (word: number, ll: number): Couple => ({
  level: coupleLevel(word, ll),
  delta: word & maxDelta(ll),
});
export const showCouple = ({ level, delta }: Couple): string => `(${level},${delta})`;

// Indirect reference words, and mark stack control words. Both can name a frame by stack number and displacement.

export const irw = (couple: number): number => 2 ** 48 + couple;
export const isStuffed = (word: number): boolean => ((word / 2 ** 46) & 1) === 1;
export const isEntered = isStuffed;
export const stackNumberOf = (word: number): number => (word / 2 ** 36) & 0x3ff;
export const displacementOf = (word: number): number => (word / 2 ** 20) & 0xffff;
export const frameLink = (stack: number, displacement: number): number =>
  stack * 2 ** 36 + (displacement & 0xffff) * 2 ** 20;
export const linkOf = (word: number): number => frameLink(stackNumberOf(word), displacementOf(word));
export const sirw = (link: number, index: number): number => 2 ** 48 + 2 ** 46 + link + index;
export const hasValueBit = (mscw: number): boolean => (mscw & 0x80000) !== 0;
export const MAX_DF = 0x3fff;
export const dfOf = (mscw: number): number => mscw & 0x3fff;

// Program and return control words. Both name a place in the code; an MSCW has its level in the same field.

export const levelOf = (word: number): number => (word >> 14) & 31;
export const sdiOf = (word: number): number => word & 0x3fff;
export const pirOf = (word: number): number => (word / 2 ** 20) & 0x1fff;
export const psrOf = (word: number): number => (word / 2 ** 33) & 7;
export const isControlState = hasValueBit;
/** The bit of a segment descriptor index that picks D1 rather than D0. */
export const SDI_DICTIONARY = 0x2000;
export const MAX_SEGMENT_WORDS = 0x2000;

/** `offset` counts syllables from the start of the segment. */
export function codeFields(offset: number, controlState: boolean, level: number, sdi: number): number {
  const pir = (offset / 6) | 0;
  return (offset - 6 * pir) * 2 ** 33 + (pir & 0x1fff) * 2 ** 20 + ((controlState ? 0x80000 : 0) | (level << 14) | sdi);
}

// Descriptors

export const PRESENT = 2 ** 47;
export const COPY = 2 ** 46;
export const INDEXED = 2 ** 45;
export const READ_ONLY = 2 ** 43;
export const MAX_LENGTH = 2 ** 20 - 1;

export const SIZE = { single: 0, double: 1, hex: 2, bcl: 3, ebcdic: 4 } as const;
/** By size: the bits in one of the units that the length counts. */
export const UNIT_BITS: readonly number[] = [48, 96, 4, 6, 8];

export const isPresent = (word: number): boolean => ((word / 2 ** 47) & 1) === 1;
export const isCopy = isStuffed;
export const isIndexed = (word: number): boolean => ((word / 2 ** 45) & 1) === 1;
export const isSegmented = (word: number): boolean => ((word / 2 ** 44) & 1) === 1;
export const isReadOnly = (word: number): boolean => ((word / 2 ** 43) & 1) === 1;
export const sizeOf = (word: number): number => (word / 2 ** 40) & 7;
export const lengthOf = (word: number): number => (word / 2 ** 20) & 0xfffff;
export const addressOf = (word: number): number => word & 0xfffff;
export const withAddress = (word: number, address: number): number => word - addressOf(word) + address;
export const withLength = (word: number, length: number): number => word + (length - lengthOf(word)) * 2 ** 20;
export const withSize = (word: number, size: number): number => word + (size - sizeOf(word)) * 2 ** 40;
export const descriptorFields = (size: number, length: number): number => size * 2 ** 40 + length * 2 ** 20;

export const isWordDescriptor = (word: number): boolean => tagOf(word) === DESCRIPTOR && sizeOf(word) <= SIZE.double;
export const isIndexedDescriptor = (word: number): boolean => tagOf(word) === DESCRIPTOR && isIndexed(word);
export const isArrayDescriptor = (word: number): boolean => tagOf(word) === DESCRIPTOR && !isIndexed(word);
export const isReference = (word: number): boolean => tagOf(word) === INDIRECT || isIndexedDescriptor(word);

/** A pointer keeps a character number above its word offset; an indexed word descriptor has the offset alone. */
export const characterOf = (pointer: number): number => lengthOf(pointer) >> 16;
export function wordOffsetOf(descriptor: number): number {
  if (!isIndexed(descriptor)) return 0;
  return sizeOf(descriptor) <= SIZE.double ? lengthOf(descriptor) : lengthOf(descriptor) & 0xffff;
}

/** The words that an unindexed descriptor's data fills. */
export const wordsOf = (descriptor: number): number =>
  Math.ceil((lengthOf(descriptor) * (UNIT_BITS[sizeOf(descriptor)] ?? 48)) / 48);

// Program words

/** Stands for a memory link. It follows every area, stops string operators, and reads as six NVLDs. */
export const GUARD_WORD = 0x3ffffffffffff;
export const syllableOf = (word: number, index: number): number =>
  (index < 3 ? ((word / 2 ** 24) | 0) >> (16 - 8 * index) : word >> (40 - 8 * index)) & 0xff;
