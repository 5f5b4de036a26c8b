import type { RunWarning } from "../../../runtime/machine.js";
import type { Cpu } from "./cpu.js";
import { Descriptors } from "./descriptors.js";
import { Random } from "./random.js";

const MAX_WARNINGS = 200;

/** What MARS's little operating system remembers between syscalls. */
export class System {
  readonly descriptors: Descriptors;
  /** The end of the heap. */
  break: number;
  /** Milliseconds that the program has asked to sleep. They pass on its clock, and nobody waits. */
  slept = 0;
  /** Whether the dialog that is waiting for its answer has shown its question. */
  asked = false;
  generators = new Map<number, Random>();
  private readonly warned = new Set<string>();

  constructor(readonly cpu: Cpu) {
    this.break = cpu.program.settings.layout.heapBase;
    this.descriptors = new Descriptors(cpu.environment, (message) =>
      this.warn("file", cpu.pc, () => ({ code: "file", message })),
    );
  }

  /** Warns once about each topic at each instruction. */
  warn(topic: string, address: number, compose: () => Omit<RunWarning, "position">): void {
    const position = address >>> 0;
    const key = `${position} ${topic}`;
    if (this.warned.has(key) || this.warned.size >= MAX_WARNINGS) return;
    this.warned.add(key);
    this.cpu.environment.warn({ ...compose(), position });
  }

  generator(number: number): Random {
    const generator =
      this.generators.get(number) ??
      Random.seeded(this.cpu.environment.external(() => Math.floor(Math.random() * 2 ** 48)));
    this.generators.set(number, generator);
    return generator;
  }

  save(): () => void {
    const { break: end, slept, asked } = this;
    const { table } = this.descriptors;
    const states = Array.from(this.generators, ([number, { state }]) => ({ number, state }));
    return () => {
      Object.assign(this, { break: end, slept, asked });
      this.descriptors.table = table;
      this.generators = new Map(states.map(({ number, state }) => [number, new Random(state)]));
    };
  }
}
