/** Loads a program, and presents the running machine to the rest of markstack. */
import { labelAt } from "../../runtime/debug-info.js";
import { UsageError } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import type { Frame, Instruction, Processor, Register, Word } from "../../runtime/processor.js";
import type { Program } from "../../runtime/program.js";
import { hex } from "../kit/bits.js";
import { areasOf } from "./areas.js";
import { parseWord } from "./assembler/values.js";
import { type Action, Cpu } from "./cpu/cpu.js";
import { runFastCall } from "./cpu/fast-calls.js";
import { predecode, runFastLane } from "./cpu/fast-lane.js";
import { copyRegisters, Registers } from "./cpu/registers.js";
import { stepperFor } from "./cpu/step.js";
import { decode, type Decoded, showDecoded } from "./decode.js";
import { framesOf, mcpName, wordsFrom } from "./explain/memory.js";
import { narrate } from "./explain/narration.js";
import { setRegister, viewRegisters } from "./explain/register-views.js";
import { showPlace } from "./explain/word-text.js";
import { DICTIONARY, installMcp, JOB_STACK, OUTER_LEVEL, POOL, STACK_BASE, STACK_LIMIT } from "./mcp/layout.js";
import type { Model } from "./model.js";
import { type Sweep, sweep } from "./sweep.js";
import { CONTROL, SDI_DICTIONARY, syllableOf, tagOf } from "./words.js";

/** The host optimises a function that returns often far better than one that it must replace in mid-loop. */
const LONGEST_STRETCH = 256;

function load(model: Model, program: Program, environment: Environment): Cpu {
  const free = [{ address: POOL, words: model.memoryWords - POOL }];
  const settings = { bosr: STACK_BASE, losr: STACK_LIMIT, snr: JOB_STACK, clockZero: 0, timerZero: 0, free };
  const cpu = new Cpu(model, environment, settings);
  installMcp(cpu.memory);
  for (const { address, units } of program.image) cpu.memory.set(units, address);

  const first = areasOf(program.image).find(({ kind }) => kind === "code");
  cpu.ll = OUTER_LEVEL;
  cpu.f = STACK_BASE + 1;
  cpu.s = cpu.f + 1;
  cpu.display.set([0, DICTIONARY, cpu.f]);
  cpu.position = program.entry;
  cpu.pbr = program.entry / 6;
  cpu.segmentWords = first?.length ?? 0;
  cpu.sdi = SDI_DICTIONARY + (first?.slot ?? 0);
  cpu.pdr = DICTIONARY + (first?.slot ?? 0);
  return cpu;
}

export class BurroughsProcessor implements Processor {
  readonly cpu: Cpu;
  readonly memories: readonly ArrayBufferView[];
  private readonly step: Action;
  private readonly predecoded: Int32Array;
  private swept: Sweep | undefined;

  constructor(
    model: Model,
    private readonly program: Program,
    environment: Environment,
  ) {
    this.cpu = load(model, program, environment);
    this.memories = [this.cpu.memory, this.cpu.callSites, this.cpu.entries];
    this.step = stepperFor(model);
    this.predecoded = predecode(areasOf(program.image));
  }

  get position(): number {
    return this.cpu.position;
  }

  get steps(): number {
    return this.cpu.steps;
  }

  get depth(): number {
    return this.cpu.depth;
  }

  execute(budget: number): boolean {
    const { cpu, step, predecoded } = this;
    for (let left = budget; left > 0 && !cpu.halted;) {
      const ordinary = cpu.vector === undefined && !cpu.codeChanged;
      const stretch = Math.min(left, LONGEST_STRETCH);
      const done = ordinary ? runFastLane(cpu, predecoded, stretch) : 0;
      left -= done;
      if (done === stretch) continue;
      if (!ordinary || !runFastCall(cpu, predecoded)) step(cpu);
      left--;
    }
    return cpu.halted;
  }

  save(): () => void {
    const { cpu } = this;
    const registers = new Registers();
    copyRegisters(cpu, registers);
    const display = cpu.display.slice();
    const { settings, vector, steps, halted, entered, codeChanged } = cpu;
    return () => {
      copyRegisters(registers, cpu);
      cpu.display.set(display);
      Object.assign(cpu, { settings, vector, steps, halted, entered, codeChanged });
    };
  }

  registers(): Register[] {
    return viewRegisters(this.cpu, this.program);
  }

  setRegister(name: string, value: bigint): void {
    setRegister(this.cpu, name, value);
  }

  peek(address: number): number | undefined {
    return this.cpu.memory[address];
  }

  word(address: number): Word | undefined {
    return this.peek(address) === undefined ? undefined : wordsFrom(this.cpu, this.program, address, 1)[0];
  }

  setWord(address: number, text: string): void {
    if (this.peek(address) === undefined) throw new UsageError("there is no memory there");
    this.cpu.replace(address, parseWord(text));
  }

  stack(limit: number): Word[] {
    const { cpu } = this;
    return wordsFrom(cpu, this.program, cpu.s, Math.max(0, Math.min(limit, cpu.s - cpu.settings.bosr + 1)));
  }

  frames(): Frame[] {
    return framesOf(this.cpu, this.program);
  }

  narrate(): () => string[] {
    return narrate(this.cpu, this.program, this.decodeAt(this.position));
  }

  instructionAt(position: number): Instruction | undefined {
    if (this.syllableAt(position) === undefined) return undefined;
    const service = position % 6 === 0 ? mcpName(position) : undefined;
    const decoded = service === undefined ? this.decodeAt(position) : undefined;
    const next = decoded?.next ?? position + (service === undefined ? 1 : 2);
    const syllables = Array.from({ length: next - position }, (_, index) =>
      hex(this.syllableAt(position + index) ?? 0, 2),
    );
    const place = { position, next, hex: syllables.join("") };
    if (decoded === undefined) {
      const summary = service === undefined ? "Not an operator." : `The simulator does the work of ${service}.`;
      return { ...place, text: service === undefined ? `.syl 0x${place.hex}` : `(MCP ${service})`, summary };
    }
    const line = this.code.lines.get(position);
    const text = showDecoded(decoded, position === this.position ? this.cpu.ll : (line?.level ?? this.cpu.ll), () => {
      const to = line && this.code.destination(line);
      if (to === undefined) return `0x${hex(decoded.values[0]!, 4)}`;
      return labelAt(this.program, to) ?? showPlace(to);
    });
    return { ...place, text, summary: decoded.operator.summary };
  }

  private get code(): Sweep {
    return (this.swept ??= sweep(this.cpu.model, areasOf(this.program.image)));
  }

  private syllableAt(position: number): number | undefined {
    const word = this.peek(Math.floor(position / 6));
    return word !== undefined && tagOf(word) === CONTROL ? syllableOf(word, position % 6) : undefined;
  }

  private decodeAt(position: number): Decoded | undefined {
    const running = this.cpu.vector === undefined ? "primary" : "vector";
    const mode = position === this.position ? running : (this.code.lines.get(position)?.mode ?? "primary");
    return decode(this.cpu.model, (at) => this.syllableAt(at), position, mode);
  }
}
