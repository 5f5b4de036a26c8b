/** A listing in which each operator shows its own syllables, and each name what it stands for. */
import type { Machine } from "../../runtime/machine.js";
import type { Placement, Program } from "../../runtime/program.js";
import { imageReader } from "../kit/assembler/image.js";
import { hex, hexOfUnits } from "../kit/bits.js";
import { standardListing } from "../kit/listing.js";
import { BY_MNEMONIC } from "./operators.js";
import { bitsOf, syllableOf } from "./words.js";

export interface ListedProgram extends Program {
  /** Each name as the source would write it. One number cannot tell a couple from a value or a label. */
  readonly symbolTexts?: ReadonlyMap<string, string>;
}

const MOST_SYLLABLES = 8;
const TAKE_A_WORD = ["LT48", "MPCW"].map((mnemonic) => BY_MNEMONIC.get(mnemonic)?.code);

export function listing(machine: Machine, program: ListedProgram): string {
  const read = imageReader(program.image);
  const wordAt = (position: number): number => read(Math.floor(position / 6)) ?? 0;

  function instruction({ address, size }: Placement): string {
    const positions = Array.from({ length: Math.min(size, MOST_SYLLABLES) }, (_, index) => address + index);
    const syllables = positions.map((position) => syllableOf(wordAt(position), position % 6));
    const [code = 0] = syllables;
    const endsWithWord = TAKE_A_WORD.includes(code) && size === 12 - (address % 6);
    // The filling between such an operator and its word is left out.
    if (endsWithWord) return `${hex(code, 2)} ${hex(bitsOf(wordAt(address + 6)), 12)}`;
    return hexOfUnits(syllables, 2) + (size > MOST_SYLLABLES ? "+" : "");
  }

  return standardListing(machine, program, { instruction, symbol: (name) => program.symbolTexts?.get(name) });
}
