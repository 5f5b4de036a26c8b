/** Writes one routine: walks its three-address code, and puts each instruction to the selector in terms of places. */
import type { Instruction, Location, Operand, Virtual } from "../../../compiler/tac/code.js";
import { word } from "../../../compiler/tac/code.js";
import { lineOf, lineSpan, textOf } from "../../../compiler/text/source.js";
import type { LineOrigin } from "../back-end/contract.js";
import { boundsTrap, noResultTrap } from "../back-end/traps.js";
import { failureTrap } from "../support/index.js";
import { callPlaces, resultPlace } from "./convention.js";
import type { FramePlan } from "./frame.js";
import { type Landmarks, readWordInInnermostFrame } from "./inspector.js";
import { consoleText } from "./limits.js";
import type { Address, Input, JumpTarget, Place, Selector } from "./machine.js";
import type { Unit } from "./unit.js";

/** Stands for the exit code among the labels of the three-address code, which are whole numbers. */
const EXIT = Infinity;
const LONGEST_QUOTATION = 120;

export function samePlace(a: Input, b: Input): boolean {
  if (a.kind === "register") return b.kind === "register" && a.name === b.name;
  return a.kind === "slot" && b.kind === "slot" && a.offset === b.offset;
}

/** At most how many calls of the selector an instruction leads to. */
function extent(instruction: Instruction): number {
  if (instruction.kind === "text") return 3 * instruction.text.length;
  if (instruction.kind === "call") return instruction.arguments.length + 3;
  return instruction.kind === "compare" ? 4 : instruction.kind === "return" ? 2 : 1;
}

export class RoutineWriter {
  private readonly code: readonly Instruction[];
  private readonly targets = new Map<number, { position: number; label?: string }>();
  /** For each label that has been written. */
  private readonly instructionsBefore = new Map<number, number>();
  /** In the measure of `JumpTarget.distance`. */
  private position = 0;
  private quotedLine = 0;

  constructor(
    private readonly unit: Unit,
    private readonly selector: Selector,
    private readonly frame: FramePlan,
    private readonly isSupport: boolean,
  ) {
    this.code = frame.code;
    let position = 0;
    for (const instruction of this.code) {
      if (instruction.kind === "label") this.targets.set(instruction.label, { position });
      position += extent(instruction);
    }
    this.targets.set(EXIT, { position });
  }

  write(): Landmarks {
    const { unit, selector, frame, code } = this;
    const { writer } = unit;
    const toTraps = (this.targets.get(EXIT)?.position ?? 0) + frame.saves.length + 1;
    const start = writer.lineCount;
    unit.trapDistance = toTraps + frame.saves.length + frame.arrivals.size + 1;
    this.heading();
    this.comeFrom(undefined);
    selector.label(unit.labels.of(frame.routine));
    selector.enter(frame);
    for (const { register, slot } of frame.saves) this.move(slot, register, `save ${register.name}`);
    const saved = writer.lineCount;
    for (const [value, from] of frame.arrivals) {
      this.move(this.place(value), from, value === frame.procedure.link ? "the static link" : value.name);
    }

    let ready: number | undefined;
    for (const instruction of code) {
      if (instruction.item !== undefined) ready ??= writer.lineCount;
      unit.trapDistance = toTraps - this.position;
      this.comeFrom(instruction.item);
      this.select(instruction);
      unit.remark = undefined;
      this.position += extent(instruction);
    }

    const leaving = writer.lineCount;
    const exit = this.targets.get(EXIT)?.label;
    if (exit !== undefined) {
      // Every `return` shares the exit code, so it belongs to no one statement.
      unit.at(this.isSupport ? {} : { routine: frame.routine, span: frame.routine.span });
      selector.label(exit);
    }
    const returns = exit !== undefined || code.at(-1)?.kind === "return";
    if (returns) for (const { register, slot } of frame.saves) this.move(register, slot, `restore ${register.name}`);
    if (returns) selector.leave(frame);
    const left = writer.lineCount;
    for (const { label, failure, origin } of unit.takeStubs()) {
      unit.at(origin);
      selector.label(label);
      selector.trap(failure);
    }
    return { frame, start, saved, ready: ready ?? leaving, leaving, left, end: writer.lineCount };
  }

  /** Tells the reader which registers hold which variables. */
  private heading(): void {
    const { unit, frame } = this;
    const { routine, procedure, places } = frame;
    unit.at({});
    unit.writer.line();
    const header = frame.isMain ? "main" : `${routine.name}(${routine.parameters.map(({ name }) => name).join(", ")})`;
    unit.writer.comment(this.isSupport ? `${header}, from the support library` : header);
    const homes = new Map<string, string[]>();
    const note = (name: string, home: string): void => void homes.set(name, [...(homes.get(name) ?? []), home]);
    for (const virtual of procedure.virtuals) {
      const place = places.get(virtual);
      if (virtual.name === undefined || place === undefined || this.isSupport) continue;
      note(virtual.name, place.kind === "register" ? place.name : `stack + ${place.offset}`);
    }
    for (const [area, depth] of frame.depths)
      if (area.size > 0) homes.set(area.name, [`stack + ${frame.size - depth}`]);
    if (!this.isSupport) unit.at({ routine });
    for (const [name, parts] of homes) {
      if (!name.startsWith("$")) unit.writer.comment(`  ${name}: ${parts.join(", ")}`);
    }
  }

  /** Support code belongs to no line of the program, so its own source is quoted here. */
  private comeFrom(index: number | undefined): void {
    const { routine, items } = this.frame.procedure.body;
    const item = index === undefined ? undefined : items[index];
    const statement = item?.statement ?? routine.span;
    const origin: LineOrigin = { routine, item: index, span: item?.span ?? routine.span, statement };
    this.unit.at(this.isSupport ? {} : origin);
    if (!this.isSupport || item === undefined || lineOf(statement) === this.quotedLine) return;
    this.quotedLine = lineOf(statement);
    this.unit.writer.comment(textOf(lineSpan(statement.source, this.quotedLine)).trim().slice(0, LONGEST_QUOTATION));
  }

  private select(instruction: Instruction): void {
    const { selector, frame } = this;
    const { machine } = this.unit;
    switch (instruction.kind) {
      case "copy": {
        const remark = instruction.item === undefined ? `${instruction.to.name ?? ""} starts at zero` : undefined;
        return this.move(this.place(instruction.to), this.input(instruction.from), remark);
      }
      case "float":
        return selector.reals?.float(this.place(instruction.to), this.input(instruction.from));
      case "binary":
        return this.binary(instruction);
      case "compare":
        return this.compare(instruction);
      case "load":
      case "addressOf":
        return selector[instruction.kind](this.place(instruction.to), this.address(instruction.location));
      case "store":
        return selector.store(this.address(instruction.location), this.input(instruction.from));
      case "checkBounds": {
        const { array } = instruction;
        const index = this.input(instruction.from);
        return selector.checkBounds(index, array.length, {
          ...boundsTrap(array),
          detail: (processor) => boundsTrap(array, readWordInInnermostFrame(this.unit, processor, frame, index)),
        });
      }
      case "call":
        return this.call(instruction);
      case "read":
        throw new Error("numbers are read by the support library");
      case "getByte":
        return selector.getByte(this.place(instruction.to));
      case "putByte":
      case "print":
        return selector[instruction.kind]?.(this.input(instruction.from));
      case "text":
        return selector.text(consoleText(instruction.text, machine));
      case "label":
        this.instructionsBefore.set(instruction.label, this.unit.writer.instructionCount);
        return selector.label(this.target(instruction.label).label);
      case "jump":
        this.avoidSelfJump(instruction.label);
        return selector.jump(this.target(instruction.label));
      case "branch":
        this.avoidSelfJump(instruction.label);
        return this.branch(instruction, instruction.when, this.target(instruction.label));
      case "return": {
        const { from } = instruction;
        if (from !== undefined) this.move(resultPlace(machine, from.type), this.input(from), "the result");
        if (frame.isMain) selector.halt();
        else if (instruction !== this.code.at(-1)) selector.jump(this.target(EXIT));
        return;
      }
      case "fail": {
        const { reason } = instruction;
        return selector.trap(
          reason === "noResult" ? noResultTrap(frame.routine) : failureTrap(reason, machine.wordBits),
        );
      }
      case "halt":
        return selector.halt();
    }
  }

  /** Several machines halt on a jump to itself, so a loop that has come to nothing is given something to do. */
  private avoidSelfJump(label: number): void {
    if (this.instructionsBefore.get(label) !== this.unit.writer.instructionCount) return;
    const next = this.unit.newLabel();
    this.selector.jump({ label: next, distance: 1 });
    this.selector.label(next);
  }

  private binary({ operator, checked, ...operands }: Instruction & { kind: "binary" }): void {
    const [to, left, right] = [this.place(operands.to), this.input(operands.left), this.input(operands.right)];
    if (operator === "^") throw new Error("powers are found by the support library");
    if (to.type === "word") this.selector.arithmetic(operator, to, left, right, checked);
    else this.selector.reals?.arithmetic(operator as "+" | "-" | "*" | "/", to, left, right);
  }

  private branch(test: Instruction & { kind: "branch" | "compare" }, when: boolean, target: JumpTarget): void {
    const { relation } = test;
    const [left, right] = [this.input(test.left), this.input(test.right)];
    if (left.type === "word") this.selector.branch(relation, left, right, target);
    else if (relation === "==" || relation === "!=") throw new Error("reals are equated by the support library");
    else this.selector.reals?.branch(relation, left, right, when, target);
  }

  private compare(instruction: Instruction & { kind: "compare" }): void {
    const { selector, unit } = this;
    const to = this.place(instruction.to);
    if (selector.compare !== undefined && instruction.left.type === "word") {
      return selector.compare(instruction.relation, to, this.input(instruction.left), this.input(instruction.right));
    }
    const [holds, done] = [unit.newLabel(), unit.newLabel()];
    this.branch(instruction, true, { label: holds, distance: 3 });
    selector.move(to, word(0));
    selector.jump({ label: done, distance: 2 });
    selector.label(holds);
    selector.move(to, word(1));
    selector.label(done);
  }

  /** No value is kept in an argument register, unless in the one it is bound for, so the order of moves is free. */
  private call({ routine, arguments: values, link, to }: Instruction & { kind: "call" }): void {
    const { machine, model, labels } = this.unit;
    const places = callPlaces(machine, model, values);
    values.forEach((value, index) => this.move(places.arguments[index]!, this.input(value)));
    if (link !== undefined) this.move(places.link, this.input(link), "the static link");
    this.selector.call(labels.of(routine));
    if (to !== undefined) this.move(this.place(to), resultPlace(machine, to.type));
  }

  private move(to: Place, from: Input, remark?: string): void {
    if (samePlace(to, from)) return;
    this.unit.remark = remark;
    this.selector.move(to, from);
    this.unit.remark = undefined;
  }

  private target(label: number): JumpTarget {
    const target = this.targets.get(label)!;
    target.label ??= this.unit.newLabel(label === EXIT ? `${this.frame.routine.name}_exit` : undefined);
    return { label: target.label, distance: Math.abs(target.position - this.position) + 2 };
  }

  private place(virtual: Virtual): Place {
    return this.frame.places.get(virtual)!;
  }

  private input(operand: Operand): Input {
    return operand.kind === "constant" ? operand : this.place(operand);
  }

  private address({ area, pointer, offset }: Location): Address {
    if (area === undefined) return { kind: "pointer", pointer: this.place(pointer), offset };
    if (area.owner === undefined) return { kind: "global", label: this.unit.labels.of(area), offset };
    const depth = this.unit.frames.get(area.owner)?.depths.get(area) ?? 0;
    if (pointer === undefined) return { kind: "frame", offset: this.frame.size - depth + offset };
    return { kind: "pointer", pointer: this.place(pointer), offset: offset - depth };
  }
}
