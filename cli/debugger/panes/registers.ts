import { showRegister } from "../../../runtime/narration.js";
import type { Register } from "../../../runtime/processor.js";
import { fit, flow, type Line, run, widthOf } from "../../screen/text.js";
import { type Listing, type PaneContext, rowsOf } from "./listing.js";

/** Those that are worth a place without being asked for. The top of the stack is shown on the stack. */
export function mainRegisters(registers: readonly Register[]): Register[] {
  return registers.filter(({ role, idle }) => role !== "top" && role !== "minor" && idle !== true);
}

/** How much wider than most cells a column will grow, to hold one more. */
const SLACK = 5;

/** Cells line up in columns; a long one takes several. */
function grid(cells: readonly Line[], width: number): Line[] {
  const widths = cells.map(widthOf).sort((a, b) => a - b);
  const most = widths[Math.floor(widths.length * 0.8)] ?? 1;
  const usual = widths.findLast((each) => each <= most + SLACK) ?? most;
  const pitch = Math.floor((width + 2) / Math.max(1, Math.floor((width + 2) / (usual + 2))));
  const padded = cells.map((cell) => fit(cell, Math.min(width, Math.ceil((widthOf(cell) + 2) / pitch) * pitch - 2)));
  return flow(padded, width, run("  "));
}

/**
 * When they do not all fit, it gives up in turn the minor registers, leading zeros, columns, the display (which the
 * stack shows) and registers that hold zero.
 */
export function registersPane({ session, width, height, focused }: PaneContext): Listing {
  const all = session.processor.registers();
  const changed = session.control.changes.registers;
  const main = new Set(mainRegisters(all));
  const draw = (register: Register, nameWidth: number, short = false): Line => {
    const value = short
      ? showRegister(register)
          .replace(/^0x0*(?=[\da-f]+$)/, "0x")
          .replace(/^0x(?=\d$)/, "")
      : showRegister(register);
    const style = changed.has(register.name) ? "changed" : register.idle === true ? "faint" : undefined;
    return [run(`${register.name.padStart(nameWidth)} `, "blue"), run(value, style)];
  };
  const nameWidthOf = (registers: readonly Register[]): number =>
    registers.reduce((most, { name }) => (name.length <= SLACK ? Math.max(most, name.length) : most), 0);
  const title = "Registers";
  if (focused) {
    const lines = all.map((register) => [run(" "), ...draw(register, Math.max(5, nameWidthOf(all)))]);
    return { title, ...rowsOf(lines), subjectAt: (index) => all[index]?.name };
  }

  const room = width - 1;
  const everything = all.filter(({ role, idle }) => role !== "top" && idle !== true);
  const wanted = everything.filter((each) => main.has(each) || changed.has(each.name));
  const inUse = wanted.filter(({ name, value }) => Number(value) !== 0 || changed.has(name));
  const inColumns = (registers: readonly Register[], short: boolean): Line[] =>
    grid(
      registers.map((each) => draw(each, nameWidthOf(registers), short)),
      room,
    );
  const packed = (registers: readonly Register[]): Line[] =>
    flow(
      registers.map((each) => draw(each, 0, true)),
      room,
      run("  "),
    );
  const layouts = [
    () => inColumns(everything, false),
    () => inColumns(wanted, false),
    () => inColumns(wanted, true),
    () => packed(wanted),
    () => packed(wanted.filter(({ role }) => role !== "display")),
  ];
  for (const layOut of layouts) {
    const lines = layOut();
    if (lines.length <= height) return { title, ...rowsOf(lines.map((line) => [run(" "), ...line])) };
  }
  const aligned = inColumns(inUse, true);
  const lines = (aligned.length <= height ? aligned : packed(inUse)).map((line) => [run(" "), ...line]);
  const anchor = lines.findIndex((line) => line.some(({ style }) => style === "changed"));
  const note = lines.length > height ? "Tab here for the rest" : lines.length > 0 ? "the rest are 0" : "all are 0";
  return { title, note: [run(note, "faint")], anchor: Math.max(0, anchor), ...rowsOf(lines) };
}
