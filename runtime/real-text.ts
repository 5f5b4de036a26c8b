/** The fewest digits that identify a single-precision value, as the double that has those digits. */
export function shortestSingle(value: number): number {
  for (let digits = 1; digits < 9 && Number.isFinite(value); digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return value === 0 ? value : shorter;
  }
  return Number(value.toPrecision(9));
}

/** A real as Java prints it: the shortest digits that read back the same, plain from 0.001 up to 10,000,000. */
export function realText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-3 && magnitude < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  // Java always prints two digits, and picks the closest pair. Only the smallest subnormals show the difference.
  const shortest = value.toExponential();
  const [digits = "", exponent] = (shortest.includes(".") ? shortest : value.toExponential(1)).split("e");
  return `${digits}E${Number(exponent)}`;
}
