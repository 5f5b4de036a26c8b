/** Cdm8 extended Programmer's manual, section 1. Code and data are separate memories. */
import { UsageError } from "../../runtime/fault.js";
import type { MachineOptions } from "../../runtime/machine.js";
import { parseInteger } from "../../runtime/plain-words.js";

export const CODE_SIZE = 0x10000;
export const DATA_SIZE = 0x100;

/** Each vector is four bytes: the handler's address, low byte first, its PS, and one unused. */
export const VECTOR_TABLE = 0xffe0;
export const VECTORS = 8;

/** The bits of PS. */
export const N = 0x01;
export const Z = 0x02;
export const V = 0x04;
export const C = 0x08;
export const I = 0x80;

/** Between variables, which grow up from 0, and the stack, which grows down from 0xff. */
const DEFAULT_PORT = 0x7f;
export const NO_PORT = -1;

/** The processor has no console of its own, so one data address stands for it. */
export function consolePort(options: MachineOptions): number {
  const given = options["consolePort"];
  if (typeof given !== "string") return DEFAULT_PORT;
  if (given === "none") return NO_PORT;
  const address = parseInteger(given);
  if (address !== undefined && address >= 0n && address < DATA_SIZE) return Number(address);
  throw new UsageError("--console-port must be a data address from 0 to 0xff, or 'none'");
}
