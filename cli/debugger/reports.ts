/** The debugger's views as plain sentences and columns, with no drawing: for commands, scripts and screen readers. */
import { lineCount, lineOf, lineSpan, textOf } from "../../compiler/text/source.js";
import { alignColumns, count } from "../../compiler/text/wording.js";
import type { Linkage, Variable } from "../../runtime/debug-info.js";
import { showAddress } from "../../runtime/machine.js";
import { showRegister } from "../../runtime/narration.js";
import type { BitField } from "../../runtime/processor.js";
import { spanAt } from "../../runtime/whereabouts.js";
import { expansionAt, showInstruction, viewCode, viewPolish } from "./code-view.js";
import { type DataRow, readRow, viewData } from "./data-view.js";
import { showCodePlace, shownPosition } from "./places.js";
import type { Session } from "./session.js";
import { type FrameView, membersOf, type Slot, type StackView, viewStack } from "./stack-view.js";
import { showWord, type Subject, valueOf, visibleVariables } from "./subjects.js";

const NEIGHBOURS = 5;

function showAssignment({ name, value }: Variable): string {
  return `${name} = ${value}`;
}

export function showHome({ machine }: Session, { register, address }: Omit<Linkage, "name">): string {
  return address === undefined ? (register ?? "") : showAddress(machine, address);
}

export function reportSource(session: Session, neighbours = NEIGHBOURS): string[] {
  const span = spanAt(session.program, shownPosition(session));
  if (span === undefined) return [];
  const current = lineOf(span);
  const first = Math.max(1, current - neighbours);
  const length = Math.min(lineCount(span.source), current + neighbours) - first + 1;
  return Array.from({ length }, (_, index) => first + index).map(
    (line) => `${line === current ? ">" : " "} ${String(line).padStart(3)}  ${textOf(lineSpan(span.source, line))}`,
  );
}

export function reportPolish(session: Session): string[] {
  const view = viewPolish(session);
  if (view?.cursor === undefined) return [];
  const { symbols, first, end, cursor } = view;
  const texts = symbols.slice(first, end).map(({ text }, index) => (first + index === cursor ? `{${text}}` : text));
  return [texts.join(" ")];
}

export function reportCode(session: Session): string[] {
  const { positions, labels, current } = viewCode(session);
  const near = positions.slice(Math.max(0, current - NEIGHBOURS), current + NEIGHBOURS + 1);
  return alignColumns(
    near.map((position) => {
      const expansion = expansionAt(session, position);
      const label = labels.get(position);
      return [
        `${position === session.processor.position ? ">" : " "} ${label === undefined ? "" : `${label}:`}`,
        showInstruction(session, position),
        expansion === undefined ? "" : `from ${expansion.text}`,
      ];
    }),
  );
}

function showFrame(session: Session, { displays }: StackView, { index, name, frame, staticLink }: FrameView): string {
  const address = (value: number): string => showAddress(session.machine, value);
  const pointers = displays.filter(({ value }) => Number(value) === frame.base).map((each) => each.name);
  const facts = [
    `#${index} ${name} at ${showCodePlace(session, frame.position)}`,
    `base ${address(frame.base)}${pointers.length > 0 ? ` (${pointers.join(", ")})` : ""}`,
    frame.level !== undefined && `level ${frame.level}`,
    frame.dynamicLink !== undefined && `dynamic link ${address(frame.dynamicLink)}`,
    staticLink !== undefined && `static link ${address(staticLink)}`,
  ];
  return facts.filter((fact) => fact !== false).join(", ");
}

function reportEachFrame(session: Session, view: StackView, detail: (frame: FrameView) => string[]): string[] {
  return view.frames.flatMap((frame, at) => {
    const skipped = frame.index - (view.frames[at - 1]?.index ?? -1) - 1;
    return [
      ...(skipped > 0 ? [`... ${count(skipped, "frame")}`] : []),
      showFrame(session, view, frame),
      ...detail(frame),
    ];
  });
}

export function reportFrames(session: Session): string[] {
  return reportEachFrame(session, viewStack(session), () => []);
}

export function reportStack(session: Session): string[] {
  const view = viewStack(session);
  const showSlots = (slots: readonly Slot[]): string[] =>
    alignColumns(
      slots.map(({ word, variable, linkage, part, savedFor }) => [
        `  ${showHome(session, word ?? variable ?? linkage ?? {})}`,
        word === undefined ? "" : showWord(word),
        variable === undefined
          ? (linkage?.name ?? "")
          : part === true
            ? `part of ${variable.name}`
            : showAssignment(variable),
        savedFor === undefined ? "" : `saved for ${savedFor}`,
      ]),
    );
  return [
    ...view.tops.map((top) => `${top.name}: ${top.idle === true ? "empty" : showRegister(top)}`),
    ...reportEachFrame(session, view, ({ slots }) => showSlots(slots)),
    ...(view.beneath.length > 0 ? ["globals", ...showSlots(view.beneath)] : []),
  ];
}

export function reportRegisters({ processor }: Session): string[] {
  return alignColumns(
    processor.registers().map((each) => [each.name, showRegister(each), each.idle === true ? "(not in use)" : ""]),
  );
}

export function reportVariables(session: Session): string[] {
  return alignColumns(
    visibleVariables(session).inScope.map(({ variable, owner }) => [
      showAssignment(variable),
      variable.type,
      owner === undefined ? "global" : `in ${owner.routine.name}`,
      showHome(session, variable),
    ]),
  );
}

export function reportMemory(session: Session, rows: readonly DataRow[]): string[] {
  const { labels } = viewData(session);
  return alignColumns(
    rows.map((row) => {
      const value = readRow(session, row);
      return [showAddress(session.machine, row.address), labels.get(row.address) ?? "", value.hex, showWord(value)];
    }),
  );
}

export function reportValue(subject: Subject): string[] {
  const members = "variable" in subject ? membersOf(subject.variable) : [];
  return [`${subject.name} = ${valueOf(subject)}`, ...members.map((member) => `  ${showAssignment(member)}`)];
}

function showFields(hex: string, fields: readonly BitField[] | undefined): string[] {
  if (fields === undefined || fields.length === 0) {
    const value = BigInt(`0x${hex.replace(/[^\da-f]/gi, "") || "0"}`);
    const binary = value.toString(2).padStart(4 * hex.length, "0");
    return alignColumns([
      ["binary", binary.replace(/\B(?=(.{8})+$)/g, " ")],
      ["unsigned", String(value)],
      ["signed", String(BigInt.asIntN(4 * hex.length, value))],
    ]);
  }
  const rows = fields.map(({ name, high, width, value, meaning = "" }) => {
    return [width === 1 ? String(high) : `${high}..${high - width + 1}`, name, value, meaning];
  });
  return alignColumns([["bits", "field", "value", ""], ...rows]);
}

/** A word or register opened into its bit fields. */
export function reportFields(session: Session, subject: Subject): string[] {
  const { processor } = session;
  const variable = "variable" in subject ? subject.variable : undefined;
  const register =
    "register" in subject ? subject.register : processor.registers().find(({ name }) => name === variable?.register);
  const held = variable?.address === undefined ? undefined : processor.word(variable.address);
  const word = "word" in subject ? subject.word : (held ?? register?.word);
  const hex = word?.hex ?? register?.value.toString(16).padStart(Math.ceil(register.bits / 4), "0");
  const heading = `${subject.name} = ${valueOf(subject)}${variable ? `, kept in ${showHome(session, variable) || "no one place"}` : ""}`;
  return hex === undefined ? [heading] : [heading, `hex ${hex}`, ...showFields(hex, word?.fields)];
}
