/** The stack, top first, with the dynamic chain in the left margin and the static chain in the right. */
import { count } from "../../../compiler/text/wording.js";
import { showAddress } from "../../../runtime/machine.js";
import { showRegister } from "../../../runtime/narration.js";
import type { Register } from "../../../runtime/processor.js";
import type { Style } from "../../screen/colours.js";
import { fit, type Line, run, spread } from "../../screen/text.js";
import { showCodePlace } from "../places.js";
import { showHome } from "../reports.js";
import type { Session } from "../session.js";
import { type FrameView, type Slot, type StackView, viewStack } from "../stack-view.js";
import type { Listing, PaneContext } from "./listing.js";
import { chooseStackRows, type StackRow } from "./stack-rows.js";
import { colourOf, untagged } from "./words.js";

const DYNAMIC = { style: "teal", first: "╭─", link: "├▸", last: "╰▸", passing: "│ " } as const;
const STATIC = { style: "pink", first: "═╗", link: "◂╣", last: "◂╝", passing: " ║" } as const;
/** An untagged word's digits are shown as well as its value if they leave this many columns. */
const ROOM_BESIDE_DIGITS = 32;
const ROOM_FOR_NAMES = 37;

/** The row that stands for a frame: that of its control word, or failing that its heading. */
function rowOfFrame(rows: readonly StackRow[], view: FrameView): number {
  const isBase = ({ word }: Slot): boolean => word?.address === view.frame.base && word.category !== undefined;
  const base = rows.findIndex((row) => row.kind === "slot" && row.frame === view && isBase(row.slot));
  return base >= 0 ? base : rows.findIndex((row) => row.kind === "heading" && row.frame === view);
}

function drawChain(
  shape: typeof DYNAMIC | typeof STATIC,
  rows: readonly StackRow[],
  chain: readonly FrameView[],
): (row: number) => Line {
  const links = chain.map((view) => rowOfFrame(rows, view)).filter((row) => row >= 0);
  const [first = 0, last = 0] = [links[0], links.at(-1)];
  return (row) => {
    if (first === last || row < first || row > last) return [run("  ")];
    const link = row === first ? shape.first : row === last ? shape.last : shape.link;
    return [run(links.includes(row) ? link : shape.passing, shape.style)];
  };
}

/** The row that a register points at, or -1 if it points outside the stack. */
function rowOfPointer(view: StackView, rows: readonly StackRow[], { value, role }: Register): number {
  const holds = ({ word }: Slot): boolean => word?.address === Number(value);
  const shown = rows.findIndex((row) => row.kind === "slot" && holds(row.slot));
  if (role !== "display") return shown;
  const frame = view.frames.find((each) => each.frame.base === Number(value));
  if (frame !== undefined) return rowOfFrame(rows, frame);
  if (shown >= 0) return shown;
  const owner = view.frames.find(({ slots }) => slots.some(holds));
  const onStack = owner !== undefined || view.beneath.some(holds);
  return onStack ? rows.findIndex((row) => row.kind === "heading" && row.frame === owner) : -1;
}

function describeSlot(
  { word, variable, linkage, part, savedFor }: Slot,
  style: Style | undefined,
  asAddress: string,
): Line {
  const text = word === undefined ? "" : untagged(word);
  const value = run(text, style ?? (word?.category === "number" ? undefined : colourOf(word)));
  const whose = savedFor === undefined ? "" : `${savedFor}'s `;
  if (linkage !== undefined) {
    const purpose = run(whose + linkage.name, style ?? "faint");
    return word?.tag === undefined ? [purpose, run(asAddress && ` (${asAddress})`, style)] : [value, run(" "), purpose];
  }
  if (variable === undefined) return [value];
  if (part === true) return [run(`part of ${whose}${variable.name}`, style ?? "faint")];
  if (savedFor !== undefined) return [run(`${whose}${variable.name} = ${variable.value}`, style ?? "faint")];
  const name = run(variable.name, "strong");
  const isOwnStory = word?.category === "descriptor" || word?.category === "reference";
  return isOwnStory ? [name, run(": "), value] : [name, run(" = "), run(variable.value, style)];
}

function drawHeading(session: Session, { frame: view, folded }: StackRow & { kind: "heading" }): Line {
  const facts = [
    view?.frame.level !== undefined && `level ${view.frame.level}`,
    view !== undefined && view.index > 0 && `at ${showCodePlace(session, view.frame.position)}`,
    folded > 0 && `${folded} hidden`,
  ].filter((fact) => fact !== false);
  return [run(view?.name ?? "globals", "heading"), run(facts.length > 0 ? ` ${facts.join(", ")} ` : " ", "faint")];
}

export function stackPane({ session, width, height, focused }: PaneContext): Listing {
  const { machine, program, processor } = session;
  const { changes } = session.control;
  const view = viewStack(session);
  const choose = (room: number): StackRow[] => chooseStackRows(view, changes.addresses, focused ? Infinity : room);
  const straysOf = (shown: readonly StackRow[]): Register[] =>
    view.displays.filter((each) => rowOfPointer(view, shown, each) < 0);
  const rows = choose(height - Math.sign(straysOf(choose(height)).length));
  const strays = straysOf(rows);
  const pointers = [...view.displays, ...processor.registers().filter(({ role }) => role === "stack")].map(
    (register) => ({ name: register.name, row: rowOfPointer(view, rows, register) }),
  );

  const hasStaticLinks = view.frames.some(({ staticLink }) => staticLink !== undefined);
  const dynamicMargin = drawChain(DYNAMIC, rows, view.frames);
  const staticMargin = hasStaticLinks
    ? drawChain(
        STATIC,
        rows,
        view.frames.filter(({ inStaticChain }) => inStaticChain),
      )
    : () => [];
  const slots = rows.flatMap((row) => (row.kind === "slot" ? row.slot : []));
  const homeOf = ({ word, variable, linkage }: Slot): string => showHome(session, word ?? variable ?? linkage ?? {});
  // A compiled program's words have names, which are worth more than their digits.
  const digitRoom = width - (program.sourceMap === undefined ? ROOM_BESIDE_DIGITS : ROOM_FOR_NAMES);
  const kindOf = (word: Register["word"]): string =>
    word === undefined ? "" : (word.tag ?? (word.hex.length <= digitRoom ? word.hex : ""));
  const widest = (texts: readonly string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 0);
  const homeWidth = widest([...slots.map(homeOf), ...view.tops.map(({ name }) => name)]);
  const kindWidth = widest([...slots, ...view.tops].map(({ word }) => kindOf(word)));

  function drawEntry(home: Line, word: Register["word"], content: Line): Line {
    const kind = word === undefined && view.tops.length === 0 ? "" : kindOf(word).padEnd(kindWidth);
    return [...home, run(kind === "" ? " " : ` ${kind} `, colourOf(word) ?? "faint"), ...content];
  }
  function drawContent(row: StackRow): Line {
    if (row.kind === "gap") return [run(`… ${count(row.frames, "frame")}`, "faint")];
    if (row.kind === "heading") return drawHeading(session, row);
    if (row.kind === "top") {
      const { name, idle, word } = row.register;
      const style = changes.registers.has(name) ? "changed" : undefined;
      const value =
        idle === true ? run("empty", "faint") : run(word ? untagged(word) : showRegister(row.register), style);
      return drawEntry([run(name.padStart(homeWidth), "strong")], idle === true ? undefined : word, [value]);
    }
    const { word, variable } = row.slot;
    const changed =
      changes.addresses.has(word?.address ?? variable?.address ?? NaN) ||
      changes.registers.has(variable?.register ?? "");
    const asAddress = word === undefined || kindOf(word) !== "" ? "" : showAddress(machine, parseInt(word.hex, 16));
    const home = run(homeOf(row.slot).padStart(homeWidth), "faint");
    return drawEntry([home], word, describeSlot(row.slot, changed ? "changed" : undefined, asAddress));
  }

  function drawRow(index: number): Line {
    const row = rows[index];
    if (row === undefined) {
      const elsewhere = strays.map(({ name, value }) => `${name} ▸ ${showAddress(machine, Number(value))}`);
      return [run(`  ${elsewhere.join("  ")}`, "orange"), run(" (elsewhere)", "faint")];
    }
    const names = pointers.filter((each) => each.row === index).map(({ name }) => name);
    const pointer = names.length > 0 ? [run(` ◂${names.join(" ")}`, "orange")] : [];
    const right = staticMargin(index);
    const filler = row.kind === "heading" ? run("╌", "faint") : undefined;
    const body = spread(drawContent(row), pointer, width - 2 - 2 * right.length, filler);
    return fit([...dynamicMargin(index), ...body, ...right], width);
  }

  const legend = [run("│", DYNAMIC.style), run(" dynamic", "faint")];
  if (hasStaticLinks) legend.push(run("  ║", STATIC.style), run(" static", "faint"));
  return {
    title: "Stack",
    note: view.frames.length > 1 ? [...legend, run(" chain", "faint")] : undefined,
    length: rows.length + Math.sign(strays.length),
    anchor: Math.max(0, focused ? rows.findIndex(({ kind }) => kind === "slot") : 0),
    grounded: true,
    row: drawRow,
    subjectAt(index) {
      const row = rows[index];
      if (row?.kind !== "slot") return row?.kind === "top" ? row.register.name : undefined;
      const { word, variable, linkage } = row.slot;
      return word === undefined ? (variable?.name ?? linkage?.register) : showAddress(machine, word.address);
    },
  };
}
