/**
 * The support library's source, put together for one machine. It is ordinary CD25 but for three things: its names may
 * contain `_`, it may call the primitives, and its sums wrap instead of faulting.
 */
import { FAILURES } from "../../../compiler/tac/primitives.js";
import type { Abilities } from "./abilities.js";
import { READ_REAL, printReal } from "./decimal.js";
import { INPUT, integerRoutines } from "./integers.js";
import { naturals, naturalSize } from "./naturals.js";
import { REAL_BASICS, softwareReals } from "./reals.js";

/** Only their headers matter. */
function primitives(wordBits: number): string {
  const words = Array.from({ length: Math.floor(64 / wordBits) }, (_, index) => `w${index} : integer`);
  const twoIntegers = (name: string): string => `func ${name}(a : integer, b : integer) : integer begin return 0; end`;
  return [
    "func put_byte(byte : integer) : void begin return void; end",
    "func get_byte() : integer begin return 0; end",
    ...["bit_and", "bit_or", "shift_left", "shift_right"].map(twoIntegers),
    ...Object.keys(FAILURES).map((name) => `func ${name}() : void begin return void; end`),
    "func real_word(x : real, index : integer) : integer begin return 0; end",
    `func real_from_words(${words.join(", ")}) : real begin return 0.0; end`,
  ].join("\n");
}

function realRoutines({ wordBits, reals, prints }: Abilities): string[] {
  if (reals === "none") return [];
  const software = reals === "software";
  return [
    software ? softwareReals(wordBits) : "",
    REAL_BASICS,
    naturals(wordBits),
    READ_REAL,
    prints === true ? "" : printReal(wordBits, software ? 64 : reals.bits),
  ];
}

export function libraryText(abilities: Abilities): string {
  const { wordBits, reals } = abilities;
  return `CD25 Support
constants
  Largest is ${2n ** BigInt(wordBits - 1) - 1n},
  Smallest is 0 - Largest - 1,
  HalfSmallest is Smallest / 2,
  SmallestTens is Smallest / 10,
  Precision is ${typeof reals === "string" ? 53 : reals.bits - 11},
  MostLimbs is ${naturalSize(wordBits)},
  NaturalRoom is MostLimbs + 3
types
  Cell is v : integer end
  Reader is ahead : integer, negative : boolean end
  Readers is array[1] of Reader end
  Natural is array[NaturalRoom] of Cell end
  Digits is array[20] of Cell end
arrays
  input_state : Readers, decimal_digits : Digits,
  big_top : Natural, big_bottom : Natural, big_margin : Natural, big_sum : Natural
${[primitives(wordBits), integerRoutines(abilities), INPUT, ...realRoutines(abilities)].join("\n")}
main unused : integer begin unused = 0; end CD25 Support
`;
}
