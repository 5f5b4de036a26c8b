import type { Routine } from "../../../compiler/polish/items.js";
import type { Constant } from "../../../compiler/tac/code.js";
import type { DataModel } from "../../../compiler/tac/layout.js";
import type { Trap } from "../../../runtime/debug-info.js";
import type { LineOrigin } from "../back-end/contract.js";
import { AssemblyWriter } from "../back-end/writer.js";
import type { FramePlan } from "./frame.js";
import { Labels } from "./labels.js";
import type { Context, Failure, JumpTarget, RegisterMachine, StaticData } from "./machine.js";

interface TrapStub {
  readonly label: string;
  readonly failure: Failure;
  readonly origin: LineOrigin;
}

/** The assembly of one program as it is written, and the selector's view of it. */
export class Unit implements Context {
  readonly writer: AssemblyWriter;
  readonly labels: Labels;
  /** For the next instruction. */
  remark: string | undefined;
  /** How far it is to the last trap of this routine. */
  trapDistance = 0;

  private origin: LineOrigin = {};
  private readonly stubs = new Map<Failure | string, TrapStub>();
  private readonly texts = new Map<string, string>();
  private readonly constants = new Map<string, StaticData["constants"][number]>();

  constructor(
    readonly machine: RegisterMachine,
    readonly model: DataModel,
    readonly frames: ReadonlyMap<Routine, FramePlan>,
  ) {
    this.writer = new AssemblyWriter(machine.commentMark, machine.codeLimit);
    this.labels = new Labels(machine);
    for (const routine of frames.keys()) this.labels.of(routine);
  }

  at(origin: LineOrigin): void {
    this.writer.at((this.origin = origin));
  }

  readonly emit: Context["emit"] = (text, remark, explain) => {
    this.writer.instruction(text, remark ?? this.remark, explain);
    this.remark = undefined;
  };

  readonly emitTrap = (text: string, failure: Failure): void => {
    const { detail, ...trap } = failure;
    this.emit(text, `${trap.kind} fault: ${trap.message}`, (_, processor): Trap => detail?.(processor) ?? trap);
  };

  /** The checks of one statement share a trap, unless each has more to say. */
  readonly trapTarget = (failure: Failure): JumpTarget => {
    const { origin } = this;
    const key = failure.detail === undefined ? `${origin.statement?.start ?? ""} ${failure.message}` : failure;
    const stub = this.stubs.get(key) ?? { label: this.newLabel(failure.kind), failure, origin };
    this.stubs.set(key, stub);
    return { label: stub.label, distance: this.trapDistance + this.stubs.size };
  };

  readonly newLabel = (name?: string): string => this.labels.fresh(name);

  readonly textLabel = (text: string): string => {
    const label = this.texts.get(text) ?? this.newLabel(`text${this.texts.size + 1}`);
    this.texts.set(text, label);
    return label;
  };

  readonly constantLabel = (constant: Constant): string => {
    const key = `${constant.type} ${Object.is(constant.value, -0) ? "-0" : constant.value}`;
    const entry = this.constants.get(key) ?? { constant, label: this.newLabel(`constant${this.constants.size + 1}`) };
    this.constants.set(key, entry);
    return entry.label;
  };

  /** The traps that have been asked for since the last time. */
  takeStubs(): TrapStub[] {
    const stubs = [...this.stubs.values()];
    this.stubs.clear();
    return stubs;
  }

  pooledData(): Omit<StaticData, "globals"> {
    return {
      texts: Array.from(this.texts, ([text, label]) => ({ text, label })),
      constants: [...this.constants.values()],
    };
  }
}
