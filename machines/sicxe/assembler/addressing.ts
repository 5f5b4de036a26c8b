/** Chooses how a three-byte instruction reaches its operand. It never widens one to format 4. */
import { reject } from "../../../compiler/text/report.js";
import { type Expression, symbolsIn } from "../../kit/assembler/expressions.js";
import { fitsSigned, fitsUnsigned } from "../../kit/bits.js";
import { type Operand, Reach, Use } from "../encoding.js";
import { showAddress } from "../sections.js";
import type { Resolved } from "./layout.js";
import type { MemoryOperand } from "./operands.js";

export interface Surroundings {
  /** The address of the next instruction. */
  readonly next: number;
  readonly base: Resolved | undefined;
  /** Whether the linker will move this section, so that it is at no fixed distance from an absolute address. */
  readonly moves: boolean;
}

function rejectOutOfReach({ span }: Expression, value: number, plain: boolean, { next, base }: Surroundings): never {
  const fromBase = base === undefined ? "there is no BASE" : `it is ${value - base.value} from the BASE (0 to 4095)`;
  const message = plain
    ? `${value} does not fit in the 12 bits of format 3`
    : `format 3 cannot reach ${showAddress(value)}: it is ${value - next} from PC (-2048 to 2047), and ${fromBase}`;
  const help = value < 0 ? "use a literal, such as =-5000" : "put + before the mnemonic to use format 4";
  return reject({ code: "out-of-reach", message, span, help });
}

export function chooseAddressing(
  { use, indexed, address }: MemoryOperand,
  { value, relative }: Resolved,
  around: Surroundings,
): Operand {
  const { next, base, moves } = around;
  const immediate = use === Use.Immediate;
  const by = (reach: Reach, field: number): Operand => ({ use, indexed, reach, field });
  const keepsDistance = (other: number): boolean => !moves || relative === other;

  if (relative === 0 && value >= (immediate ? -2048 : 0) && value < 4096) return by(Reach.Direct, value);
  if (symbolsIn(address).length === 0) rejectOutOfReach(address, value, true, around);
  if (fitsSigned(value - next, 12) && keepsDistance(1)) return by(Reach.PcRelative, value - next);
  if (base !== undefined && fitsUnsigned(value - base.value, 12) && keepsDistance(base.relative)) {
    return by(Reach.BaseRelative, value - base.value);
  }
  if (fitsUnsigned(value, immediate ? 11 : 12)) return by(Reach.Direct, value);
  if (use === Use.Simple && fitsUnsigned(value, 15)) return { ...by(Reach.Direct, value), use: Use.Sic };
  return rejectOutOfReach(address, value, immediate && relative === 0, around);
}
