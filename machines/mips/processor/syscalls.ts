/** MARS's services, by the number in $v0. */
import { grouped } from "../../../compiler/text/wording.js";
import { outputText } from "../../../runtime/output-text.js";
import { alignUp } from "../../kit/bits.js";
import { hexWord } from "../layouts.js";
import { A0, A1, A2, V0 } from "../registers.js";
import { loadByte, store } from "./access.js";
import * as talk from "./console-services.js";
import type { Cpu } from "./cpu.js";
import { CODES, Exception } from "./exceptions.js";
import { Random } from "./random.js";
import type { System } from "./system.js";

export const SYSCALL = 0x0000000c;

interface Service {
  /** The registers that it reads besides $v0, and those that it sets, without their dollars. */
  readonly reads: string;
  readonly sets: string;
  readonly run: (cpu: Cpu, system: System, a0: number, a1: number) => void;
}

const service = (reads: string, sets: string, run: Service["run"]): Service => ({ reads, sets, run });
const print = (reads: string, text: (cpu: Cpu, a0: number) => string): Service =>
  service(reads, "", (cpu, _, a0) => cpu.environment.console.writeText(text(cpu, a0)));
const SILENCE = service("a0 a1 a2 a3", "", () => undefined);

function refuse(message: string, help?: string): never {
  throw new Exception(CODES.syscall, "trap", message, help);
}

function allocate({ registers, program }: Cpu, system: System, size: number): void {
  const { last } = program.settings.layout.data;
  const end = alignUp(system.break + size, 4);
  if (size < 0) refuse(`syscall 9 needs a number of bytes in $a0, which is ${size}`);
  if (end > last)
    refuse(`syscall 9 cannot find ${grouped(size)} bytes: the heap has ${grouped((last - system.break) & ~3)} left`);
  registers[V0] = system.break;
  system.break = end;
}

function byteCount({ registers }: Cpu): number {
  const count = registers[A2]!;
  return count >= 0 ? count : refuse(`syscall ${registers[V0]!} needs a number of bytes in $a2, which is ${count}`);
}

function readFile(cpu: Cpu, { descriptors }: System, descriptor: number, buffer: number): void {
  const bytes = descriptors.read(descriptor, byteCount(cpu));
  bytes?.forEach((byte, index) => store(cpu, buffer + index, 1, byte));
  cpu.registers[V0] = bytes?.length ?? -1;
}

function writeFile(cpu: Cpu, { descriptors }: System, descriptor: number, buffer: number): void {
  const bytes: number[] = [];
  for (const count = byteCount(cpu); bytes.length < count;) bytes.push(loadByte(cpu, buffer + bytes.length));
  cpu.registers[V0] = descriptors.write(descriptor, Uint8Array.from(bytes)) ? bytes.length : -1;
}

function openFile(cpu: Cpu, { descriptors }: System, name: number, flags: number): void {
  cpu.registers[V0] = descriptors.open(outputText(Uint8Array.from(talk.stringAt(cpu, name))), flags);
}

function tellTime({ registers, environment }: Cpu, { slept }: System): void {
  const now = environment.external(() => Date.now()) + slept;
  registers[A0] = now;
  registers[A1] = now / 2 ** 32;
}

function drawBelow({ registers }: Cpu, system: System, generator: number, bound: number): void {
  if (bound <= 0) refuse(`syscall 42 needs a positive upper bound in $a1, which is ${bound}`);
  registers[A0] = system.generator(generator).below(bound);
}

function exit(cpu: Cpu, status: number): void {
  cpu.halted = true;
  cpu.exitCode = status;
}

export const SERVICES: Readonly<Partial<Record<number, Service>>> = {
  1: print("a0", (_, a0) => String(a0)),
  2: print("f12", talk.singleText),
  3: print("f12", talk.doubleText),
  4: service("a0", "", (cpu) => talk.printString(cpu, A0)),
  5: service("", "v0", (cpu) => talk.readValue(cpu, talk.READERS.integer)),
  6: service("", "f0", (cpu) => talk.readValue(cpu, talk.READERS.single)),
  7: service("", "f0 f1", (cpu) => talk.readValue(cpu, talk.READERS.double)),
  8: service("a0 a1", "", talk.readString),
  9: service("a0", "v0", allocate),
  10: service("", "", (cpu) => exit(cpu, 0)),
  11: service("a0", "", (cpu, _, a0) => talk.printCharacter(cpu, a0 & 0xff)),
  12: service("", "v0", (cpu) => talk.readValue(cpu, talk.READERS.character)),
  13: service("a0 a1", "v0", openFile),
  14: service("a0 a1 a2", "v0", readFile),
  15: service("a0 a1 a2", "v0", writeFile),
  16: service("a0", "", (_, system, a0) => system.descriptors.close(a0)),
  17: service("a0", "", (cpu, _, a0) => exit(cpu, a0)),
  30: service("", "a0 a1", tellTime),
  31: SILENCE,
  32: service("a0", "", (_, system, a0) => (system.slept += Math.max(0, a0))),
  33: SILENCE,
  34: print("a0", (_, a0) => hexWord(a0)),
  35: print("a0", (_, a0) => (a0 >>> 0).toString(2).padStart(32, "0")),
  36: print("a0", (_, a0) => String(a0 >>> 0)),
  40: service("a0 a1", "", (_, system, a0, a1) => system.generators.set(a0, Random.seeded(a1))),
  41: service("a0", "a0", (cpu, system, a0) => (cpu.registers[A0] = system.generator(a0).next(32))),
  42: service("a0 a1", "a0", drawBelow),
  43: service("a0", "f0", (cpu, system, a0) => (cpu.singles[0] = system.generator(a0).single())),
  44: service("a0", "f0 f1", (cpu, system, a0) => (cpu.doubles[0] = system.generator(a0).double())),
  50: service("a0", "a0", (_, system) => talk.confirm(system)),
  51: service("a0", "a0 a1", (_, system) => talk.askValue(system, talk.READERS.integer)),
  52: service("a0", "f0 a1", (_, system) => talk.askValue(system, talk.READERS.single)),
  53: service("a0", "f0 f1 a1", (_, system) => talk.askValue(system, talk.READERS.double)),
  54: service("a0 a1 a2", "a1", (_, system) => talk.askString(system)),
  55: service("a0", "", (cpu) => talk.tell(cpu)),
  56: service("a0 a1", "", (cpu, _, __, a1) => talk.tell(cpu, String(a1))),
  57: service("a0 f12", "", (cpu) => talk.tell(cpu, talk.singleText(cpu))),
  58: service("a0 f12", "", (cpu) => talk.tell(cpu, talk.doubleText(cpu))),
  59: service("a0 a1", "", (cpu) => {
    talk.printString(cpu, A0);
    talk.printString(cpu, A1);
    cpu.environment.console.writeText("\n");
  }),
};

export function callSystem(system: System): void {
  const { cpu } = system;
  const { registers } = cpu;
  const number = registers[V0]!;
  const help = "put the service's number in $v0 with li just before the syscall";
  const { run } = SERVICES[number] ?? refuse(`there is no syscall ${number}, which is the number in $v0`, help);
  run(cpu, system, registers[A0]!, registers[A1]!);
}
