import type { Console } from "./console.js";
import type { Extension } from "./extension.js";
import type { Processor } from "./processor.js";
import type { Program } from "./program.js";

/** A machine's own options, by the camel-case form of their flags: `--word-size 4` is `{ wordSize: "4" }`. */
export type MachineOptions = Readonly<Record<string, string | boolean | readonly string[] | undefined>>;

/** Whole files of the host. Each call says why it failed, or succeeds at once, so nothing is left to flush. */
export interface Files {
  read(path: string): Uint8Array | { readonly error: string };
  write(path: string, bytes: Uint8Array, mode: "replace" | "append"): { readonly error: string } | undefined;
}

export interface RunWarning {
  readonly code: string;
  readonly message: string;
  readonly help?: string;
  /** The code position that it is about. */
  readonly position: number;
}

/** All that a processor may touch besides its own state. */
export interface Environment {
  readonly console: Console;
  readonly options: MachineOptions;
  /** For paths that the program chooses, which stay inside the folders that the user allows. */
  readonly files: Files;
  /** For paths that the user gave in an option. */
  readonly userFiles: Files;
  /** Wraps every use of files, clocks and chance. When the debugger replays a run it gives the first result again. */
  external<Result>(action: () => Result): Result;
  /** A processor says each thing once. */
  warn(warning: RunWarning): void;
  /** When present, hears of every write to data memory, pushes too. Only the debugger sets it. */
  readonly onWrite?: ((address: number, size: number) => void) | undefined;
  /** Routines of the embedding program, for a machine with an escape instruction. */
  readonly extension?: Extension | undefined;
}

export interface Machine<Loaded extends Program = Program> {
  readonly id: string;
  /** Hexadecimal digits in one addressing unit. */
  readonly unitDigits: number;
  /** How the manual writes addresses. */
  readonly addressRadix: 10 | 16;
  /**
   * A code position names one instruction. It is the address, unless several instructions share an addressing unit:
   * then it is `address * positionsPerUnit + index`.
   */
  readonly positionsPerUnit: number;
  boot(program: Loaded, environment: Environment): Processor;
}

export function showAddress(machine: Machine, address: number): string {
  return machine.addressRadix === 10 ? String(address) : `0x${address.toString(16).padStart(4, "0")}`;
}

export function addressOfPosition(machine: Machine, position: number): number {
  return Math.floor(position / machine.positionsPerUnit);
}

export function showPosition(machine: Machine, position: number): string {
  const address = showAddress(machine, addressOfPosition(machine, position));
  return machine.positionsPerUnit === 1 ? address : `${address}.${position % machine.positionsPerUnit}`;
}
