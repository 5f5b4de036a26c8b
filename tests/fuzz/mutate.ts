import type { Random } from "../../compiler/generate/random.js";

const EDGE_NUMBERS = [0, 1, 7, 8, 15, 16, 31, 32, 39, 48, 53, 63, 64].flatMap((bits) => {
  const power = 2n ** BigInt(bits);
  return [`${power}`, `${power - 1n}`, `-${power}`, `0x${power.toString(16)}`, (power - 1n).toString(16)];
});

const ODD_PIECES = [
  ...["0", "1e999", "0.0", "9".repeat(400), "NaN", "constructor", "__proto__", "toString", "length"],
  ...["\0", "\x1b[2J", "\u00a0", "\u2028", "\ufeff", "\ud800", "é", "İ", "😀", "\n", "\t", " ", "\\x", "\\u"],
  ..."\"'\\()[]{}<>,:;.#$%@=+-*/^&|?!_",
];

const piecesOf = (text: string) => text.match(/\w+|[^\w]/g) ?? [];

/** Changes a few words, numbers, lines or characters of a text. `others` lend theirs. */
export function mutateText(random: Random, text: string, others: readonly string[]) {
  const borrowed = () => random.pick(piecesOf(random.pick(others)).filter((piece) => piece.trim() !== "")) ?? "";
  const editing = (parts: string[], edit: (parts: string[], at: number) => unknown, glue = "") => {
    edit(parts, random.between(0, Math.max(0, parts.length - 1)));
    return parts.join(glue);
  };
  const pieces = (edit) => editing(piecesOf(text), edit);
  const lines = (edit) => editing(text.split("\n"), edit, "\n");
  const replaceOne = (pattern: RegExp, replacement: () => string) => {
    let left = random.between(0, Math.max(0, (text.match(pattern)?.length ?? 0) - 1));
    return text.replace(pattern, (found) => (left-- === 0 ? replacement() : found));
  };
  const mutations = [
    () => replaceOne(/\b\d\w*/g, () => random.pick(EDGE_NUMBERS)),
    () => replaceOne(/\b\d\w*/g, () => String(random.between(0, 255))),
    () => replaceOne(/\w+/g, () => random.pick(text.match(/\w+/g) ?? [""])),
    () => replaceOne(/\w+/g, () => random.pick(ODD_PIECES)),
    () => replaceOne(/\w+/g, borrowed),
    () => replaceOne(/[\dA-F]/gi, () => random.pick([..."0123456789ABCDEF"])),
    () => pieces((parts, at) => parts.splice(at, random.between(1, 4))),
    () => pieces((parts, at) => parts.splice(at, 0, random.pick(ODD_PIECES))),
    () => pieces((parts, at) => parts.splice(at, 1, borrowed())),
    () => lines((parts, at) => parts.splice(at, 1)),
    () => lines((parts, at) => parts.splice(at, 0, random.pick(parts))),
    () => lines((parts, at) => parts.splice(at, 0, random.pick(random.pick(others).split("\n")))),
    () => lines((parts, at) => parts.splice(random.between(0, parts.length), 0, ...parts.splice(at, 1))),
    () => (random.chance(0.3) ? text.slice(0, random.between(0, text.length)) : text),
  ];
  if (random.chance(0.03)) {
    const soup = () => (random.chance(0.7) ? `${borrowed()} ` : random.pick(ODD_PIECES));
    return Array.from({ length: random.between(0, 40) }, soup).join("");
  }
  do text = random.pick(mutations)();
  while (random.chance(0.4));
  return text;
}

/** Flips bits in some units, or replaces them all. */
export function mutateUnits(random: Random, units: ArrayLike<number>, bits: number) {
  const any = () => (random.between(0, 2 ** 26 - 1) * 2 ** 26 + random.between(0, 2 ** 26 - 1)) % 2 ** bits;
  const flipped = (unit: number) => Number(BigInt(unit) ^ (1n << BigInt(random.between(0, bits - 1))));
  const share = random.pick([2 / units.length, 0.03, 0.2, 1]);
  return Array.from(units, (unit) => {
    if (!random.chance(share)) return unit;
    return random.pick([any, any, flipped, flipped, () => units[random.between(0, units.length - 1)]])(unit);
  });
}

/** For a file that need not be text. */
export function mutateBytes(random: Random, bytes: Uint8Array) {
  const kept = random.chance(0.2) ? bytes.subarray(0, random.between(0, bytes.length)) : bytes;
  return Uint8Array.from(mutateUnits(random, kept, 8));
}
