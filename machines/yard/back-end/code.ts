/** Writes YARD instructions while counting their bytes, since branches and literal pools have a limited reach. */
import type { Context, Failure, JumpTarget } from "../../kit/registers/machine.js";
import { shortImmediate } from "../encode.js";

const BRANCH_REACH = 510;
/** The longest sequence for one operation: a checked sum of two far slots into a third. */
const MOST_BYTES_AN_OPERATION = 24;
/** `ldi` reaches 16,380 bytes. The rest allows for the wait until no short branch is open. */
const POOL_DUE = 14_000;
/** yas has no name for TRAP. */
const TRAP = "$ff00";

function format(mnemonic: string, operands: readonly string[]): string {
  return `${mnemonic.padEnd(9)} ${operands.join(", ")}`.trimEnd();
}

export class Code {
  /** Never less than the true count, for a pool may be smaller than is reckoned here. */
  private bytes = 0;
  private readonly labels = new Map<string, number>();
  /** The targets, still to come, of short branches. A pool must not push them out of reach. */
  private readonly open = new Set<string>();
  private pool: { readonly firstUse: number; size: number } | undefined;
  private afterTrap = false;

  constructor(private readonly context: Context) {}

  readonly emit = (mnemonic: string, ...operands: string[]): void => {
    const long = mnemonic.startsWith("lb");
    // yas does not count a trap as an instruction, and would take a long branch for the one that is skipped.
    if (long && this.afterTrap) this.emit("nop");
    this.afterTrap = false;
    this.bytes += long ? 4 : 2;
    this.context.emit(format(mnemonic, operands));
  };

  directive(name: string, ...operands: string[]): void {
    this.context.writer.instruction(format(name, operands));
  }

  trap(failure: Failure): void {
    this.bytes += 2;
    this.afterTrap = true;
    this.context.emitTrap(format("dc.w", [TRAP]), failure);
  }

  label(name: string): void {
    this.context.writer.line(`${name}:`);
    this.labels.set(name, this.bytes);
    this.open.delete(name);
  }

  /** Loads imm with a number, or with an expression that holds a label. */
  imm(value: number | string): void {
    this.emit("imm", `#${value}`);
    if (typeof value === "number" && shortImmediate(value) !== undefined) return;
    this.pool ??= { firstUse: this.bytes, size: 0 };
    this.pool.size += 4;
  }

  /** `mnemonic` is `bra` or `bsr`. */
  transfer(mnemonic: string, target: JumpTarget): void {
    this.writePoolIfDue();
    this.emit(this.reserveShort(target) ? mnemonic : `l${mnemonic}`, target.label);
  }

  /** A long branch has two words and a skip cancels only one, so there the skip passes over a branch round it. */
  branchIf(condition: string, operands: readonly string[], target: JumpTarget): void {
    const short = this.reserveShort(target);
    this.emit(`${short ? "when" : "skip"}.${condition}`, ...operands);
    if (short) return this.emit("bra", target.label);
    const over = this.context.newLabel();
    this.open.add(over);
    this.emit("bra", over);
    this.emit("lbra", target.label);
    this.label(over);
  }

  /** Called between operations, when imm holds nothing. */
  writePoolIfDue(): void {
    if (!this.poolIsDue || this.open.size > 0) return;
    const over = this.context.newLabel("past_pool");
    this.emit("lbra", over);
    this.writePool();
    this.label(over);
  }

  /** For where the code has ended. The core acts on some words even in a cancelled slot, so that must not be data. */
  writePool(): void {
    const size = this.pool?.size ?? 0;
    this.pool = undefined;
    this.emit("nop");
    this.directive(".imm_table");
    this.bytes += size + 2;
  }

  private get poolIsDue(): boolean {
    return this.pool !== undefined && this.bytes - this.pool.firstUse + this.pool.size > POOL_DUE;
  }

  /** Says whether a short branch is sure to reach, and if so keeps pools out of its way. */
  private reserveShort({ label, distance }: JumpTarget): boolean {
    const behind = this.labels.get(label);
    const reach = behind === undefined ? distance * MOST_BYTES_AN_OPERATION : this.bytes + 2 - behind;
    if (reach > BRANCH_REACH || this.poolIsDue) return false;
    if (behind === undefined) this.open.add(label);
    return true;
  }
}
