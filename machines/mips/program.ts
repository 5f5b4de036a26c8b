import type { Span } from "../../runtime/debug-info.js";
import type { MachineOptions } from "../../runtime/machine.js";
import type { Program } from "../../runtime/program.js";
import type { Basic } from "./encoding.js";
import { type Layout, layoutNamed } from "./layouts.js";

/** The options that shape a program, and so must be the same when it runs. */
export interface Settings {
  readonly layout: Layout;
  readonly delayedBranching: boolean;
  readonly selfModifying: boolean;
}

/** One instruction of the source, basic or pseudo. */
export interface Statement {
  readonly address: number;
  readonly expansion: readonly Basic[];
  /** For a basic instruction, its mnemonic in the case in which it was written. */
  readonly spelling: string | undefined;
  /** For a macro's expansion, the outermost call. */
  readonly span: Span;
  /** For a macro's expansion, its place in the definition. */
  readonly definition: Span | undefined;
  /** Its line, once names and arguments have been substituted. */
  source(): string;
}

export interface MipsProgram extends Program {
  readonly settings: Settings;
  readonly statements: readonly Statement[];
  /** Branches that 16 bits cannot hold, with their targets. MARS cuts the offset short, yet goes to the label. */
  readonly farBranches: ReadonlyMap<number, number>;
  /** The pages in which the source put values, as opposed to reserving room. A dump stops at any other. */
  readonly filledPages: ReadonlySet<number>;
}

export function pageOf(address: number): number {
  return address >>> 12;
}

export function settingsFrom({ memoryConfig, delayedBranching, selfModifying }: MachineOptions): Settings {
  return {
    layout: layoutNamed(typeof memoryConfig === "string" ? memoryConfig : "Default"),
    delayedBranching: delayedBranching === true,
    selfModifying: selfModifying === true,
  };
}
