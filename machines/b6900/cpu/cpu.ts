/** The machine's state, and the few moves that all operators are made of. */
import { Fault } from "../../../runtime/fault.js";
import type { Environment } from "../../../runtime/machine.js";
import { describeWord, showAddress } from "../explain/word-text.js";
import { AREAS, POOL } from "../mcp/layout.js";
import type { Model } from "../model.js";
import { toInteger } from "../numbers/arithmetic.js";
import { CONTROL, DOUBLE, doubleOf, integerWord, isOperand, type Item, MAX_INTEGER } from "../words.js";
import { isPresent, syllableOf, tagOf } from "../words.js";
import { type Interrupt, invalidOperand, PRESENCE_BIT } from "./interrupts.js";
import { copyRegisters, Registers } from "./registers.js";

export type Action = (cpu: Cpu) => void;
/** What each operator does, by mnemonic. */
export type Actions = Readonly<Record<string, Action>>;

export interface Extent {
  readonly address: number;
  readonly words: number;
}

export interface VectorMode {
  /** For A, B and C. */
  readonly pointers: readonly number[];
  readonly increments: readonly number[];
  readonly left: number;
  /** Under VMOS, the position of the word that repeats. */
  readonly loop: number | undefined;
}

/** State that changes seldom, and only once an operator can no longer fail. It is replaced, never altered. */
export interface Settings {
  /** The base, limit and number of the job's stack. */
  readonly bosr: number;
  readonly losr: number;
  readonly snr: number;
  /** The clocks count operators: these are the counts at which each read zero. */
  readonly clockZero: number;
  readonly timerZero: number;
  /** The parts of the array pool that are free, in address order. */
  readonly free: readonly Extent[];
}

const CALL_RECORDS = 0x10000;

export class Cpu extends Registers {
  readonly memory: Float64Array;
  readonly display = new Int32Array(32);
  /** For the debugger, by the address of each frame: where it was called from, and where it began. */
  readonly callSites = new Int32Array(CALL_RECORDS);
  readonly entries = new Int32Array(CALL_RECORDS);
  readonly onWrite: Environment["onWrite"];
  vector: VectorMode | undefined = undefined;
  steps = 0;
  halted = false;
  /** Whether the program's code may differ from what was loaded, and predecoded. */
  codeChanged = false;
  warnedAboveS = false;

  /** The position of the operator under way. */
  start = 0;
  /** The descriptor that raised the latest presence bit, and whether a value call met it. */
  absent = { descriptor: 0, byValueCall: false };
  /** The latest interrupt whose handler was entered, and the step that entered it. */
  entered: { readonly interrupt: Interrupt; readonly step: number } | undefined = undefined;

  private readonly before = new Registers();
  /** Pairs of a place and what it held. A negative place is a display register. */
  private readonly journal: number[] = [];
  private journalLength = 0;

  constructor(
    readonly model: Model,
    readonly environment: Environment,
    public settings: Settings,
  ) {
    super();
    this.memory = new Float64Array(model.memoryWords);
    this.onWrite = environment.onWrite;
  }

  // An operator that interrupts must have no effect, so that it can run again.

  begin(): void {
    copyRegisters(this, this.before);
    this.journalLength = 0;
    this.start = this.position;
  }

  undo(): void {
    copyRegisters(this.before, this);
    while (this.journalLength > 0) {
      const old = this.journal[--this.journalLength]!;
      const place = this.journal[--this.journalLength]!;
      if (place < 0) this.display[~place] = old;
      else this.memory[place] = old;
    }
  }

  private remember(place: number, old: number): void {
    this.journal[this.journalLength++] = place;
    this.journal[this.journalLength++] = old;
  }

  // Memory

  read(address: number): number {
    if (address < 0 || address >= this.memory.length) throw invalidAddress(this, address);
    return this.memory[address]!;
  }

  /** This is not undone: the characters that a string operator has stored stay stored. */
  write(address: number, word: number): void {
    this.replace(address, word);
    this.onWrite?.(address, 1);
  }

  /** A write that the debugger need not hear of. */
  replace(address: number, word: number): void {
    if (tagOf(this.read(address)) === CONTROL && address >= AREAS && address < POOL) this.codeChanged = true;
    this.memory[address] = word;
  }

  writeStack(address: number, word: number): void {
    this.remember(address, this.read(address));
    this.write(address, word);
  }

  setDisplay(level: number, address: number): void {
    if (this.display[level] === address) return;
    this.remember(~level, this.display[level]!);
    this.display[level] = address;
  }

  requirePresent(descriptor: number, byValueCall = false): void {
    if (isPresent(descriptor)) return;
    this.absent = { descriptor, byValueCall };
    throw PRESENCE_BIT;
  }

  // Code

  programWord(address: number): number {
    const word = this.read(address);
    if (tagOf(word) !== CONTROL) throw invalidProgramWord(address, word);
    return word;
  }

  nextSyllable(): number {
    const address = (this.position / 6) | 0;
    return syllableOf(this.programWord(address), this.position++ - 6 * address);
  }

  nextTwoSyllables(): number {
    return (this.nextSyllable() << 8) | this.nextSyllable();
  }

  skipToWord(): void {
    this.position = Math.ceil(this.position / 6) * 6;
  }

  // The stack: A, then B, then memory from S downward.

  pop(): Item {
    if (this.arof) {
      this.arof = false;
      return { word: this.a, second: this.x };
    }
    if (this.brof) {
      this.brof = false;
      return { word: this.b, second: this.y };
    }
    const top = this.read(this.s--);
    const item = tagOf(top) === DOUBLE ? doubleOf(this.read(this.s--), top) : { word: top, second: 0 };
    if (this.s < this.floor) throw stackUnderflow(this);
    return item;
  }

  /** S may not go below this. */
  get floor(): number {
    return this.model.id === "b6900" ? this.f : this.settings.bosr;
  }

  popOperand(): Item {
    const item = this.pop();
    if (!isOperand(item.word)) throw invalidOperand("a number", item);
    return item;
  }

  popInteger(): number {
    return integerise(this.pop());
  }

  pushToMemory(word: number): void {
    if (this.s + 1 >= this.settings.losr) throw stackOverflow(this);
    this.writeStack(++this.s, word);
  }

  private flushB(): void {
    this.pushToMemory(this.b);
    if (tagOf(this.b) === DOUBLE) this.pushToMemory(this.y);
    this.brof = false;
  }

  private moveAToB(): void {
    if (this.brof) this.flushB();
    this.b = this.a;
    this.y = this.x;
    this.brof = true;
    this.arof = false;
  }

  flush(): void {
    if (this.arof) this.moveAToB();
    if (this.brof) this.flushB();
  }

  pushA({ word, second }: Item): void {
    if (this.arof) this.moveAToB();
    this.a = word;
    this.x = second;
    this.arof = true;
  }

  pushB({ word, second }: Item): void {
    this.flush();
    this.b = word;
    this.y = second;
    this.brof = true;
  }

  /** Pushes an integer or a truth value to A. */
  pushInteger(value: number | boolean): void {
    this.pushA({ word: integerWord(Number(value)), second: 0 });
  }
}

/** An index, count or parameter: any operand, rounded. */
export function integerise(item: Item): number {
  if (item.word <= MAX_INTEGER) return item.word;
  if (!isOperand(item.word)) throw invalidOperand("a number", item);
  return Number(toInteger(item, 13));
}

function invalidAddress({ memory }: Cpu, address: number): Fault {
  const last = showAddress(memory.length - 1);
  return new Fault("address", `invalid address: ${showAddress(address)} is outside memory, which ends at ${last}`);
}

function invalidProgramWord(address: number, word: number): Fault {
  return new Fault(
    "opcode",
    `invalid program word: code has tag 3, but ${showAddress(address)} holds ${describeWord(word)}`,
  );
}

function stackUnderflow({ floor }: Cpu): Fault {
  const message = `stack underflow: the operator needs more items than lie above ${showAddress(floor)}`;
  return new Fault("stack", message, "push all of its inputs first");
}

function stackOverflow({ settings }: Cpu): Fault {
  const message = `stack overflow: S has reached LOSR, ${showAddress(settings.losr)}`;
  return new Fault("stack", message, "look for a recursion that never ends, or a loop that pushes more than it pops");
}
