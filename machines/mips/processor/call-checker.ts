/** `--check-calls`: watches a run for breaches of the calling convention. */
import { lineOf } from "../../../compiler/text/source.js";
import { labelAt, placementAt } from "../../../runtime/debug-info.js";
import { hexWord, within } from "../layouts.js";
import { FP, SP, V0 } from "../registers.js";
import type { Cpu } from "./cpu.js";
import { GENERAL, instructionUse, NAMES, serviceUse, type Use } from "./register-use.js";
import { SYSCALL } from "./syscalls.js";
import type { System } from "./system.js";

const matching = (pattern: RegExp): number[] => NAMES.flatMap((name, index) => (pattern.test(name) ? index : []));
const SAVED = matching(/^\$(s\d|sp|fp|gp|f[23]\d)$/);
const TEMPORARIES = matching(/^\$(t\d|f[4-9]|f1[016-9])$/);
const ARGUMENTS = matching(/^\$(a\d|f1[2-5])$/);
/** A program that uses `jal` as a plain jump never returns, and must not fill memory. */
const MAX_DEPTH = 1 << 16;

interface Activation {
  readonly site: number;
  readonly entry: number;
  readonly depth: number;
  /** The values of `SAVED` on entry. */
  readonly saved: readonly number[];
  readonly caller: Activation | undefined;
}

/** A spoiled register that has been stored, which does no harm unless the value is used. */
interface Spill {
  readonly register: number;
  readonly value: number;
  readonly call: Activation;
  readonly site: number;
}

export class CallChecker {
  private innermost: Activation | undefined;
  /** For each register that holds nothing to rely on, the call that left it so. */
  private spoiled = new Array<Activation | undefined>(NAMES.length).fill(undefined);
  /** By address. */
  private spills = new Map<number, Spill>();
  /** By instruction word, or for a syscall by service. */
  private readonly uses = new Map<number, Use>();
  private readonly serviceUses = new Map<number, Use>();

  constructor(
    private readonly cpu: Cpu,
    private readonly system: System,
  ) {}

  /** Before each instruction. */
  inspect(): void {
    const { word, registers } = this.cpu;
    const [known, key] = word === SYSCALL ? [this.serviceUses, registers[V0]!] : [this.uses, word];
    let use = known.get(key);
    if (use === undefined) known.set(key, (use = word === SYSCALL ? serviceUse(key) : instructionUse(key)));
    const { reads, sets, access } = use;
    const spilling = access === "store" && this.noteStore(reads[0]!);
    for (let index = spilling ? 1 : 0; index < reads.length; index++) {
      const call = this.spoiled[reads[index]!];
      if (call !== undefined) this.warnOfRead(reads[index]!, call, this.cpu.pc);
    }
    for (const register of sets) this.spoiled[register] = undefined;
    if (access === "load" && this.spills.size > 0) this.noteLoad(sets[0]!);
  }

  /** Once a call has been put on the call stack. */
  entered(site: number, entry: number): void {
    const { file, calls } = this.cpu;
    const caller = calls.depth % MAX_DEPTH === 0 ? undefined : this.innermost;
    this.innermost = { site, entry, depth: calls.depth, saved: SAVED.map((register) => file[register]!), caller };
    // Some functions save the temporaries that they use, which is needless but harmless.
    for (const register of TEMPORARIES) this.spoiled[register] = undefined;
  }

  /** Once the `jr` at `site` has taken any calls off the call stack. */
  left(site: number): void {
    const { file, calls } = this.cpu;
    let ended: Activation | undefined;
    for (; this.innermost !== undefined && this.innermost.depth > calls.depth; this.innermost = ended.caller) {
      ended = this.innermost;
    }
    if (ended === undefined) return;
    for (const [index, register] of SAVED.entries()) {
      const before = ended.saved[index]!;
      if (file[register] !== before) this.warnOfChange(register, before, ended, site);
    }
    for (const register of TEMPORARIES) this.spoiled[register] = ended;
    for (const register of ARGUMENTS) this.spoiled[register] = ended;
  }

  save(): () => void {
    const { innermost } = this;
    const spoiled = [...this.spoiled];
    const spills = [...this.spills];
    return () => Object.assign(this, { innermost, spoiled: [...spoiled], spills: new Map(spills) });
  }

  private get base(): number {
    return (this.cpu.word >> 21) & 31;
  }

  private get address(): number {
    return (this.cpu.registers[this.base]! + ((this.cpu.word << 16) >> 16)) | 0;
  }

  /** Functions and handlers save registers without knowing which are in use. Says whether this store is of that kind. */
  private noteStore(register: number): boolean {
    const { file, pc, program } = this.cpu;
    const call = this.spoiled[register];
    this.spills.delete(this.address);
    if (call === undefined) return false;
    const saving = this.base === SP || this.base === FP || within(program.settings.layout.kernelText, pc >>> 0);
    if (saving) this.spills.set(this.address, { register, value: file[register]!, call, site: pc });
    return saving;
  }

  /** Back in its own register, a value is as spoiled as it was. Taken into another, it was wanted after all. */
  private noteLoad(register: number): void {
    const { memory } = this.cpu;
    const spill = this.spills.get(this.address);
    if (spill === undefined || memory.words[memory.locateData(this.address) >> 2] !== spill.value) return;
    if (register === spill.register) this.spoiled[register] = spill.call;
    else this.warnOfRead(spill.register, spill.call, spill.site);
  }

  private nameOf({ entry }: Activation): string {
    return labelAt(this.cpu.program, entry >>> 0) ?? `the function at ${hexWord(entry)}`;
  }

  private warnOfRead(register: number, call: Activation, site: number): void {
    const name = NAMES[register]!;
    this.system.warn(name, site, () => {
      const span = placementAt(this.cpu.program, call.site >>> 0)?.span;
      const where = span === undefined ? `at ${hexWord(call.site)}` : `on line ${lineOf(span)}`;
      return {
        code: "temporary-after-call",
        message: `${name} is read after the call of ${this.nameOf(call)} ${where}, which was free to change it`,
        help: `keep the value in ${register < GENERAL ? "one of $f20-$f31" : "an $s register"} or on the stack, or set it again`,
      };
    });
  }

  private warnOfChange(register: number, before: number, call: Activation, site: number): void {
    const name = NAMES[register]!;
    const after = this.cpu.file[register]!;
    this.system.warn(name, site, () => ({
      code: "register-not-restored",
      message: `${this.nameOf(call)} returns with ${name} changed from ${hexWord(before)} to ${hexWord(after)}`,
      help:
        register === GENERAL + SP
          ? `add to $sp exactly what was taken from it; it is ${Math.abs(after - before)} too ${after < before ? "low" : "high"}`
          : `store ${name} on the stack before changing it, and load it back before returning`,
    }));
  }
}
