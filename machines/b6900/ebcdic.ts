/** Code page 500 with the bar at 6A, which agrees with appendix C of the B6900 manual where that can be read. */

/** Each run of characters has consecutive codes. */
const RUNS: readonly (readonly [first: number, characters: string])[] = [
  [0x05, "\t"],
  [0x0d, "\r"],
  [0x25, "\n"],
  [0x40, " "],
  [0x4a, "[.<(+!&"],
  [0x5a, "]$*);^-/"],
  [0x6a, "|,%_>?"],
  [0x79, "`:#@'=\""],
  [0x81, "abcdefghi"],
  [0x91, "jklmnopqr"],
  [0xa1, "~stuvwxyz"],
  [0xc0, "{ABCDEFGHI"],
  [0xd0, "}JKLMNOPQR"],
  [0xe0, "\\"],
  [0xe2, "STUVWXYZ"],
  [0xf0, "0123456789"],
];

const CODES = new Map(
  RUNS.flatMap(([first, characters]) => Array.from(characters, (each, index) => [each, first + index] as const)),
);
const CHARACTERS = new Map(Array.from(CODES, ([character, code]) => [code, character]));
const QUESTION_MARK = 0x6f;

export const inEbcdic = (character: string): boolean => CODES.has(character);
export const toEbcdic = (character: string): number => CODES.get(character) ?? QUESTION_MARK;
export const fromEbcdic = (code: number): string => CHARACTERS.get(code) ?? "?";

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", "\r": "\\r", "\\": "\\\\", '"': '\\"' };

/** Text as the assembler reads it, with `?` for what EBCDIC lacks. */
export function quoteText(text: string): string {
  return `"${Array.from(text, (each) => ESCAPES[each] ?? (inEbcdic(each) ? each : "?")).join("")}"`;
}
