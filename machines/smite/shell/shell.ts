/** What the shell's commands do. A command that is refused throws `UsageError`, and has changed nothing. */
import { decodeSource } from "../../../compiler/text/decode.js";
import { lineOf } from "../../../compiler/text/source.js";
import { count } from "../../../compiler/text/wording.js";
import { advance } from "../../../runtime/advance.js";
import { UsageError } from "../../../runtime/fault.js";
import type { Environment } from "../../../runtime/machine.js";
import { fitBits } from "../../../runtime/plain-words.js";
import { type FaultReport, reportFault } from "../../../runtime/whereabouts.js";
import { assemble } from "../assembler.js";
import { imageBytes, memorySize, programOf, type SmiteProgram, STACK_SIZE, wordBytes } from "../configuration.js";
import { HALT_CODE, SmiteError } from "../errors.js";
import { LIT, LIT_PC_REL, takesLiteral } from "../instructions.js";
import { readModule, writeModule } from "../object-module.js";
import { Packer } from "../packer.js";
import { SmiteProcessor } from "../processor.js";
import type { State } from "../state.js";
import { smiteTarget } from "../target.js";
import * as display from "./displays.js";
import { type CommandName, findCommand, findOpcode, findRegister, HELP, unknownWord, Words } from "./language.js";

interface ShellHost {
  /** Each machine starts with a fresh one. LOAD and SAVE use its `userFiles`. */
  newEnvironment(): Environment;
  print(lines: string): void;
  explain(fault: FaultReport): void;
}

/** A command that runs the machine pauses now and then, and when the program needs input. It may be dropped there. */
export type Pauses<Result = void> = Generator<"budget" | "input", Result>;

const SLICE = 1 << 20;
const SINGLE_STEPS_A_SLICE = 1 << 10;

export class Shell {
  finished = false;
  private program!: SmiteProgram;
  private processor!: SmiteProcessor;
  private packer!: Packer;

  constructor(
    private readonly host: ShellHost,
    program: SmiteProgram,
  ) {
    this.boot(program);
  }

  get state(): State {
    return this.processor.state;
  }

  *perform(line: string): Pauses {
    const words = new Words(line, this.program.wordSize);
    const first = words.take();
    if (first === undefined) return;
    const [command, register, opcode] = [findCommand(first), findRegister(first), findOpcode(first)];
    const address = words.numberIn(first);
    const assigns = command === undefined && words.take("=") !== undefined;
    if (command === "STEP" || command === "TRACE") yield* this.step(words, command === "TRACE");
    else if (command === "RUN") this.report(yield* this.run(), "");
    else if (command !== undefined) this.command(command, words);
    else if (register !== undefined) this.register(register, assigns ? words.value() : undefined);
    else if (opcode !== undefined)
      this.assembleOpcode(opcode, takesLiteral(opcode) && words.peek() ? words.value() : undefined);
    else if (address === undefined) throw unknownWord(first);
    else if (assigns) this.assign(this.address(address), words);
    else this.host.print(display.showMemory(this.state, this.address(address)));
  }

  /** Runs until the machine stops, `limit` steps have run, or `afterStep` says so. Returns any code that it stops with. */
  *run(limit = Infinity, afterStep?: () => boolean): Pauses<number | undefined> {
    const { processor, host } = this;
    const end = processor.steps + limit;
    while (processor.steps < end) {
      const stop = advance(processor, afterStep === undefined ? Math.min(SLICE, end - processor.steps) : 1);
      processor.state.environment.console.flush();
      const arrived = stop.reason !== "input" && afterStep?.() === true;
      if (stop.reason === "halted") return HALT_CODE;
      if (stop.reason === "fault") {
        if (!(stop.fault instanceof SmiteError)) throw stop.fault;
        host.explain(reportFault(smiteTarget, this.program, processor, stop.fault));
        return stop.fault.code;
      }
      if (arrived) break;
      if (stop.reason === "input" || afterStep === undefined || processor.steps % SINGLE_STEPS_A_SLICE === 0)
        yield stop.reason;
    }
    return undefined;
  }

  report(code: number | undefined, when: string): void {
    if (code !== undefined) this.host.print(`HALT code ${code} was returned${when}`);
  }

  private *step(words: Words, trace: boolean): Pauses {
    const { state, processor } = this;
    const to = words.take("TO") === undefined ? undefined : this.address(words.number("an address"));
    const times = to === undefined && words.peek() !== undefined ? Number(words.number()) : undefined;
    if (times !== undefined && times < 0) throw new UsageError("the number of steps cannot be negative");
    if (state.registers.pc === to) return;
    const afterStep = (): boolean => {
      if (trace) this.host.print(`${display.showRegisters(state)}\n${display.showStack(state)}`);
      return state.registers.pc === to;
    };
    const start = processor.steps;
    const code = yield* this.run(
      to === undefined ? (times ?? 1) : Infinity,
      trace || to !== undefined ? afterStep : undefined,
    );
    if (to !== undefined) this.report(code, ` at PC = ${display.inHex(state.registers.pc)}`);
    else this.report(code, times === undefined ? "" : ` after ${count(processor.steps - start, "step")}`);
  }

  private command(name: Exclude<CommandName, "RUN" | "STEP" | "TRACE">, words: Words): void {
    const { state, host } = this;
    const { registers } = state;
    switch (name) {
      case "TOD":
      case "TOR":
        if (registers.depth === STACK_SIZE) throw new UsageError("the stack is full");
        state.setItem(registers.depth, fitBits(words.value(), state.bits));
        registers.depth++;
        return;
      case "DFROM":
      case "RFROM":
        if (registers.depth === 0) throw new UsageError("the stack is empty");
        return host.print(display.showItem(state, --registers.depth));
      case "DATA":
      case "RETURN":
      case "STACKS":
        return host.print(display.showStack(state));
      case "REGISTERS":
        return host.print(display.showRegisters(state));
      case "NUMBER":
        return this.assembleOpcode(LIT, words.value());
      case "BYTE": {
        const byte = Number(fitBits(words.value(), 8));
        this.needRoom(1);
        this.packer.close();
        this.packer.bytes([byte]);
        return;
      }
      case "POINTER":
        throw new UsageError("this SMite has no CALL_NATIVE, and so no native pointers; use EXT");
      case "DUMP":
        return host.print(display.dump(state, ...this.range(words, Math.max(0, registers.pc - 64), 256)));
      case "DISASSEMBLE":
        return host.print(display.disassembleRange(state, ...this.range(words, Math.max(0, registers.pc - 16), 64)));
      case "INITIALISE":
        return this.boot(programOf(state.configuration, new Uint8Array(0)));
      case "LOAD":
        return this.load(words.fileName(), words.peek() === undefined ? 0n : words.number());
      case "SAVE":
        return this.save(words.fileName(), words);
      case "HELP":
        return host.print(HELP);
      case "QUIT":
        this.finished = true;
    }
  }

  private register(given: string, value: bigint | undefined): void {
    if (given === "HANDLER") throw new UsageError("this SMite has no HANDLER: an error ends the run");
    const name = given === "SP" || given === "RP" ? "STACK_DEPTH" : given;
    if (value === undefined) {
      const size = name === "MEMORY" ? this.state.memory.length : STACK_SIZE;
      return this.host.print(
        display.showRegister(name, this.processor.registers().find((each) => each.name === name)?.value ?? size),
      );
    }
    this.processor.setRegister(name, value);
    if (name !== "PC") return;
    this.packer.close();
    this.packer.here = Number(value);
  }

  /** A value that fits in a byte sets one byte, unless a leading zero asks for a word. */
  private assign(address: number, words: Words): void {
    const { state } = this;
    const padded = /^-?(?:0x)?0[\da-f]/i.test(words.peek() ?? "");
    const value = words.value();
    const aligned = address % this.program.wordSize === 0;
    if (value >= -128n && value <= 255n && !(padded && aligned)) state.memory[address] = Number(value);
    else if (aligned) state.memory.set(wordBytes(state.configuration, fitBits(value, state.bits)), address);
    else throw new UsageError("only a byte can be assigned to an unaligned address");
  }

  private assembleOpcode(opcode: number, literal: bigint | undefined): void {
    const { packer } = this;
    const { wordSize } = this.program;
    if (literal !== undefined) fitBits(literal, this.state.bits);
    if (packer.here % wordSize !== 0) {
      throw new UsageError(
        `code must be word-aligned, but the next address is ${display.inHex(packer.here)}; set PC, or pad with BYTE`,
      );
    }
    this.needRoom(wordSize * (Number(!packer.fits(opcode)) + Number(literal !== undefined)));
    packer.opcode(opcode);
    if (literal !== undefined) packer.word(opcode === LIT_PC_REL ? literal - BigInt(packer.here) : literal);
  }

  private needRoom(size: number): void {
    if (this.packer.here + size > this.state.memory.length)
      throw new UsageError("there is no more memory to assemble into");
  }

  /** `isEnd` allows the address just past the last. */
  private address(value: bigint, isEnd = false): number {
    const { length } = this.state.memory;
    if (value >= 0n && value < length + Number(isEnd)) return Number(value);
    throw new UsageError(`address ${value} is out of range: memory is 0 to ${display.inHex(length - 1)}`);
  }

  /** `start end`, `start + size`, `start`, or nothing. */
  private range(words: Words, usualStart: number, usualSize: number): [start: number, end: number] {
    const start = words.peek() === undefined ? usualStart : this.address(words.number());
    const base = words.take("+") === undefined ? undefined : BigInt(start);
    const given = base !== undefined || words.peek() !== undefined;
    const end = given
      ? this.address((base ?? 0n) + words.number(), true)
      : Math.min(start + usualSize, this.state.memory.length);
    if (start >= end) throw new UsageError("the start address must be less than the end address");
    return [start, end];
  }

  private load(name: string, address: bigint): void {
    const bytes = this.state.environment.userFiles.read(name);
    if ("error" in bytes) throw new UsageError(`cannot read ${name}: ${bytes.error}`);
    const isAssembly = /\.s$/i.test(name);
    if (isAssembly && address !== 0n) throw new UsageError("assembly can be loaded only at address 0");
    const file = { name, bytes };
    const { value, diagnostics } = isAssembly
      ? assemble([decodeSource(file)], this.state.configuration)
      : readModule([file]);
    if (value === undefined) {
      const { span, message } = diagnostics[0]!;
      throw new UsageError(span === undefined ? message : `${name}:${lineOf(span)}: ${message}`);
    }
    const code = imageBytes(value);
    if (address < 0n || address + BigInt(code.length) > memorySize(value) || Number(address) % value.wordSize !== 0) {
      throw new UsageError(`${name} needs ${count(code.length, "byte")} of memory from a word-aligned address`);
    }
    this.boot({ ...value, image: [{ address: Number(address), units: code }] });
  }

  private save(name: string, words: Words): void {
    const { configuration, memory } = this.state;
    if (words.peek() === undefined && this.packer.here === 0) {
      throw new UsageError("SAVE stops where the next instruction would go, which is 0; give the addresses to save");
    }
    const [start, end] = this.range(words, 0, this.packer.here);
    if (start % configuration.wordSize !== 0) throw new UsageError("a module must start at a word-aligned address");
    const module = writeModule(configuration, memory.subarray(start, end));
    const failure = this.state.environment.userFiles.write(name, module, "replace");
    if (failure !== undefined) throw new UsageError(`cannot write ${name}: ${failure.error}`);
  }

  private boot(program: SmiteProgram): void {
    this.program = program;
    this.processor = new SmiteProcessor(program, this.host.newEnvironment());
    this.packer = new Packer(program, (address, bytes) => this.state.memory.set(bytes, address));
  }
}
