import { originAt, placementAt } from "../../../runtime/debug-info.js";
import { showPosition } from "../../../runtime/machine.js";
import { fit, type Line, run, widthOf } from "../../screen/text.js";
import { expansionAt, viewCode, viewPolish } from "../code-view.js";
import type { Session } from "../session.js";
import type { Listing, PaneContext } from "./listing.js";
import { expressionStart } from "./polish.js";
import { gutter } from "./source.js";

/** Columns for an instruction, when something stands beside it. */
const INSTRUCTION_COLUMNS = 22;
/** What stands beside it is left out if it would be cut shorter than this. */
const SHORTEST_ASIDE = 10;

/** Whether an instruction belongs to the expression, or the assembly statement, at hand. */
function litTest(session: Session): (position: number) => boolean {
  const { program, processor } = session;
  if (program.sourceMap === undefined) {
    const span = placementAt(program, processor.position)?.span;
    return (position) => {
      const other = placementAt(program, position)?.span;
      return span !== undefined && other?.source === span.source && other.start === span.start;
    };
  }
  const view = viewPolish(session);
  const first = view === undefined ? 0 : expressionStart(view);
  return (position) => {
    const { routine, item = -1 } = originAt(program, position) ?? {};
    return view?.cursor !== undefined && routine === view.routine && item >= first && item <= view.cursor;
  };
}

/** Where an instruction came from: its Polish symbol, or the pseudo-instruction that it helps to make up. */
function provenance(session: Session, position: number, previous: number): string {
  const expansion = expansionAt(session, position);
  if (expansion !== undefined) return expansion.first ? expansion.text : "";
  const { routine, item } = originAt(session.program, position) ?? {};
  const before = originAt(session.program, previous);
  if (routine === undefined || (before?.routine === routine && before.item === item)) return "";
  return item === undefined ? "frame" : (routine.polish[item]?.text ?? "");
}

/** Joins the instructions that one statement expands to. */
function bracket(session: Session, position: number): string {
  const { first = true, last = true } = expansionAt(session, position) ?? {};
  return first ? (last ? " " : "╭") : last ? "╰" : "│";
}

export function codePane({ session, width }: PaneContext): Listing {
  const { machine, program, processor, timeline } = session;
  const { positions, labels, current } = viewCode(session);
  const marked = session.markedPositions();
  const isLit = timeline.halted ? () => false : litTest(session);
  const addressWidth = showPosition(machine, positions[Math.min(current + 50, positions.length - 1)] ?? 0).length;
  const room = width - addressWidth - 3;
  const expansion = expansionAt(session, processor.position);
  const isBare = program.placements.length === 0;

  function row(index: number): Line {
    const position = positions[index] ?? 0;
    const instruction = processor.instructionAt(position);
    const isCurrent = index === current && !timeline.halted;
    const here = timeline.fault === undefined ? "cursor" : "alarm";
    const text = run(
      instruction?.text.replace(/\s+/g, " ") ?? "(no code here)",
      isCurrent ? here : isLit(position) ? "lit" : undefined,
    );
    const label = labels.get(position);
    const aside = isBare ? (instruction?.hex ?? "") : provenance(session, position, positions[index - 1] ?? -1);
    const besides = [
      run(aside, "faint"),
      run(label === undefined ? "" : `${aside === "" ? "" : " "}◂${label}`, "blue"),
    ];
    const column = Math.max(
      widthOf([text]),
      Math.min(INSTRUCTION_COLUMNS + (room > 50 ? 6 : 0), Math.floor(room * (isBare ? 0.5 : 0.6))),
    );
    return [
      ...gutter(marked.has(position), isCurrent),
      run(showPosition(machine, position).padStart(addressWidth), isCurrent ? "strong" : "faint"),
      run(bracket(session, position), "faint"),
      ...(room - column > Math.min(widthOf(besides), SHORTEST_ASIDE)
        ? [...fit([text], column + 1), ...besides]
        : [text]),
    ];
  }
  return {
    title: "Code",
    note: expansion && !timeline.halted ? [run(expansion.text, "faint")] : undefined,
    length: positions.length,
    anchor: current,
    row,
    placeAt: (index) => `*${showPosition(machine, positions[index] ?? 0)}`,
  };
}
