/** The cycle of fetch, execute and move on, with exceptions and delay slots. */
import { SP } from "../registers.js";
import type { CallChecker } from "./call-checker.js";
import { CALL, type Cpu, NO_TRANSFER, RETURN } from "./cpu.js";
import { Exception, fetchError, record, undefinedError } from "./exceptions.js";
import { execute } from "./execute.js";
import { EMPTY, UNDEFINED } from "./memory.js";
import { callSystem, SYSCALL } from "./syscalls.js";
import type { System } from "./system.js";

/** The offset of the word that would be run at an address. */
function fetchable(cpu: Cpu, address: number): number {
  let offset = cpu.memory.locateCode(address);
  if (offset < 0 && cpu.program.settings.selfModifying) offset = cpu.memory.locateData(address);
  if (offset < 0 || (address & 3) !== 0) throw fetchError(cpu, address);
  return offset;
}

function handle(cpu: Cpu, thrown: unknown): void {
  if (!(thrown instanceof Exception)) throw thrown;
  if (thrown.code !== undefined) record(cpu, thrown.code);
  const handler = cpu.program.settings.layout.handler | 0;
  if (cpu.memory.codeAt(handler) === undefined) throw thrown;
  cpu.next = handler;
}

function completeTransfer(cpu: Cpu, checker: CallChecker | undefined): void {
  const { transfer, site, target, calls } = cpu;
  cpu.transfer = NO_TRANSFER;
  if (transfer === CALL) {
    calls.enter(site, target, cpu.returnAddress(site), cpu.registers[SP]!);
    checker?.entered(site, target);
  } else if (transfer === RETURN) {
    calls.leave(target);
    checker?.left(site);
  }
}

/** Runs one instruction. Reaching text that holds none is how a program drops off its end. */
export function step(cpu: Cpu, system: System, checker: CallChecker | undefined): void {
  const { memory } = cpu;
  const offset = fetchable(cpu, cpu.pc);
  const content = memory.contentAt(offset);
  if (content === EMPTY) return void (cpu.halted = true);
  cpu.word = memory.words[offset >> 2]!;
  cpu.next = (cpu.pc + 4) | 0;
  try {
    if (content === UNDEFINED) throw undefinedError(cpu);
    checker?.inspect();
    if (cpu.word === SYSCALL) callSystem(system);
    else execute(cpu);
  } catch (thrown) {
    handle(cpu, thrown);
  }
  if (!cpu.halted) {
    const due = cpu.transfer !== NO_TRANSFER && cpu.slots-- === 0;
    const next = due ? cpu.target : cpu.next;
    // Looking ahead puts the blame for a bad address on the jump that chose it.
    cpu.halted = memory.contentAt(fetchable(cpu, next)) === EMPTY;
    if (due) completeTransfer(cpu, checker);
    cpu.pc = next;
  } else {
    cpu.pc = cpu.next;
  }
  cpu.steps++;
}
