/** Bit fields and byte orders. Arithmetic, not shifts, so that values up to 2^53 work. */

export function fitsSigned(value: number, bits: number): boolean {
  return value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1);
}

export function fitsUnsigned(value: number, bits: number): boolean {
  return value >= 0 && value < 2 ** bits;
}

/** The low bits of a value's two's complement. */
export function toUnsigned(value: number, bits: number): number {
  const modulus = 2 ** bits;
  return value - Math.floor(value / modulus) * modulus;
}

export function toSigned(value: number, bits: number): number {
  const unsigned = toUnsigned(value, bits);
  return unsigned < 2 ** (bits - 1) ? unsigned : unsigned - 2 ** bits;
}

/** `width` bits, from bit `high` downward. */
export function bitField(value: number, high: number, width: number): number {
  return toUnsigned(Math.floor(value / 2 ** (high + 1 - width)), width);
}

export function toLittleEndian(value: number | bigint, byteCount: number): number[] {
  return Array.from({ length: byteCount }, (_, index) =>
    typeof value === "bigint" ? Number((value >> BigInt(8 * index)) & 0xffn) : bitField(value, 8 * index + 7, 8),
  );
}

export function toBigEndian(value: number | bigint, byteCount: number): number[] {
  return toLittleEndian(value, byteCount).reverse();
}

/** Unsigned. */
export function fromBigEndian(bytes: ArrayLike<number>, start = 0, count = bytes.length - start): number {
  let value = 0;
  for (let index = 0; index < count; index++) value = value * 256 + (bytes[start + index] ?? 0);
  return value;
}

export function alignUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** Lower case, with no prefix. */
export function hex(value: number | bigint, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}

export function hexOfUnits(units: ArrayLike<number>, unitDigits: number, separator = ""): string {
  return Array.from(units, (unit) => hex(unit, unitDigits)).join(separator);
}
