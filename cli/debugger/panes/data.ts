/** An assembly program's labelled data, or a CD25 program's variables. */
import type { Variable } from "../../../runtime/debug-info.js";
import { showAddress } from "../../../runtime/machine.js";
import { type Line, run, spread } from "../../screen/text.js";
import { followData, readRow, viewData } from "../data-view.js";
import { showHome } from "../reports.js";
import { membersOf } from "../stack-view.js";
import { visibleVariables } from "../subjects.js";
import type { Listing, PaneContext } from "./listing.js";
import { untagged } from "./words.js";

const LONGEST_LABEL = 12;
/** A pane this wide has room for the digits as well. */
const ROOMY = 48;

function variablesPane({ session, width, focused }: PaneContext): Listing {
  const { addresses, registers } = session.control.changes;
  const hasChanged = (variable: Variable): boolean =>
    addresses.has(variable.address ?? NaN) ||
    registers.has(variable.register ?? "") ||
    membersOf(variable).some(hasChanged);
  const rows = visibleVariables(session).inScope.flatMap(({ variable, owner }) => {
    const members = membersOf(variable).filter((member) => focused || hasChanged(member));
    const scope = owner?.routine.name ?? "global";
    return [
      { variable, scope, indent: " " },
      ...members.map((member) => ({ variable: member, scope: "", indent: "   " })),
    ];
  });
  function row(index: number): Line {
    const { variable, scope = "", indent = "" } = rows[index] ?? {};
    if (variable === undefined) return [];
    const value = run(variable.value, hasChanged(variable) ? "changed" : undefined);
    const aside = width < ROOMY ? scope : `${variable.type}  ${scope}  ${showHome(session, variable)}`;
    return spread([run(indent + variable.name, "strong"), run(" = "), value], [run(` ${aside}`, "faint")], width);
  }
  return { title: "Variables", length: rows.length, row, subjectAt: (index) => rows[index]?.variable.name };
}

export function dataPane(context: PaneContext): Listing {
  const { session, width } = context;
  if (session.program.sourceMap !== undefined) return variablesPane(context);
  const { labels } = viewData(session);
  const rows = followData(session);
  const { addresses } = session.control.changes;
  const hasChanged = ({ address, size }: (typeof rows)[number]): boolean =>
    addresses.size > 0 && Array.from({ length: size }, (_, unit) => address + unit).some((each) => addresses.has(each));
  const longest = rows.reduce((most, { address }) => Math.max(most, labels.get(address)?.length ?? 0), 0);
  const addressWidth = showAddress(session.machine, rows.at(-1)?.address ?? 0).length;
  const written = rows.findIndex(hasChanged);
  function row(index: number): Line {
    const each = rows[index];
    if (each === undefined) return [];
    const { tag, text, hex } = readRow(session, each);
    const left = [
      run(` ${showAddress(session.machine, each.address).padStart(addressWidth)} `, "faint"),
      run(`${(labels.get(each.address) ?? "").padEnd(Math.min(longest, LONGEST_LABEL))} `, "blue"),
      run(tag === undefined ? "" : `${tag} `, "faint"),
      run(untagged({ tag, text }), hasChanged(each) ? "changed" : undefined),
    ];
    return width < ROOMY || tag !== undefined ? left : spread(left, [run(` ${hex}`, "faint")], width);
  }
  return {
    title: "Data",
    length: rows.length,
    anchor: written < 0 ? undefined : written,
    row,
    subjectAt: (index) => rows[index] && showAddress(session.machine, rows[index].address),
  };
}
