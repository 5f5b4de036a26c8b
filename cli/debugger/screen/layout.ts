/** Which panes go where. It depends on the program and the terminal, not on the moment, so nothing jumps about. */
import { hasData, viewData } from "../data-view.js";
import { codePane } from "../panes/code.js";
import { consolePane } from "../panes/console.js";
import { dataPane } from "../panes/data.js";
import { polishPane } from "../panes/polish.js";
import { mainRegisters, registersPane } from "../panes/registers.js";
import { sourcePane } from "../panes/source.js";
import { stackPane } from "../panes/stack.js";
import { sourcesOf } from "../places.js";
import type { Session } from "../session.js";

export const PANES = {
  source: sourcePane,
  polish: polishPane,
  code: codePane,
  stack: stackPane,
  registers: registersPane,
  data: dataPane,
  console: consolePane,
} as const;

export type PaneName = keyof typeof PANES;

export interface ColumnPlan {
  readonly width: number;
  /** Heights include the title. */
  readonly panes: readonly { readonly name: PaneName; readonly height: number }[];
}

/** A pane and its height. The first in a column takes what the others leave. */
type Claim = readonly [name: PaneName, height?: number];

const THREE_COLUMNS = 132;
const MANY_REGISTERS = 14;

/** The panes that this program has something to put in, in the order that Tab visits them. */
export function panesOf(session: Session): PaneName[] {
  const { program } = session;
  const compiled = program.sourceMap !== undefined;
  const absent = {
    source: sourcesOf(program).length === 0,
    polish: !compiled,
    data: !compiled && !hasData(session),
  } as Partial<Record<PaneName, boolean>>;
  return (["stack", "source", "polish", "code", "registers", "data", "console"] as const).filter(
    (name) => !absent[name],
  );
}

function column(width: number, height: number, claims: readonly Claim[]): ColumnPlan {
  const fixed = claims.slice(1).reduce((sum, [, rows = 0]) => sum + rows, 0);
  return {
    width,
    panes: claims.map(([name, rows = 0], index) => ({ name, height: index === 0 ? height - fixed : rows })),
  };
}

export function planLayout(session: Session, width: number, height: number, focus: PaneName | undefined): ColumnPlan[] {
  const present = panesOf(session);
  const claims = (...wanted: Claim[]): Claim[] => wanted.filter(([name]) => present.includes(name));
  const share = (fraction: number): number => Math.max(2, Math.round(height * fraction));
  // A program that declares no data may still store some.
  const declared = viewData(session).rows.length || Infinity;
  const dataRows = (fraction: number): number => Math.min(share(fraction), 1 + Math.max(declared, share(fraction / 3)));
  const compiled = present.includes("polish");
  const registers = mainRegisters(
    session.processor.registers().map((each) => ({ ...each, idle: each.role === "display" })),
  ).length;
  const registerRich = registers > MANY_REGISTERS;

  if (width >= THREE_COLUMNS) {
    const [left, right] = [Math.round(width * (compiled ? 0.35 : 0.3)), Math.round(width * (compiled ? 0.38 : 0.33))];
    const registerRows = Math.min(share(0.45), 4 + Math.ceil(registers / 2.5));
    const first = present.includes("source")
      ? claims(["source"], ["polish", share(0.24)], ["console", share(0.2)])
      : undefined;
    return [
      column(left, height, first ?? claims(["code"])),
      column(width - left - right - 2, height, claims(first ? ["code"] : ["console"], ["registers", registerRows])),
      column(right, height, claims(["stack"], ["data", compiled ? share(0.17) : dataRows(0.45)])),
    ];
  }

  // Where the hardware knows of nesting, the stack has a second chain and longer control words to show.
  const hasLevels = session.processor.frames().at(-1)?.level !== undefined;
  const left = Math.round(width * (!present.includes("source") ? 0.4 : hasLevels ? 0.43 : 0.47));
  // There is no room for a compiled program's variables beside its code, and the stack shows them anyway.
  const lower: Claim[] =
    compiled && focus === "data"
      ? [["data", share(0.42)]]
      : [
          ["polish", share(0.16)],
          ["code", share(compiled ? 0.26 : 0.32)],
        ];
  const upper = present.includes("source") ? claims(["source"], ...lower) : claims(["code"]);
  const registerRows = share(focus === "registers" ? 0.5 : registerRich ? (compiled ? 0.26 : 0.37) : 0.16);
  const data = compiled ? [] : claims(["data", focus === "data" ? share(0.42) : dataRows(0.26)]);
  return [
    column(left, height, [...upper, ["console", share(focus === "console" ? 0.37 : 0.16)]]),
    column(width - left - 1, height, [["stack"], ...data, ["registers", registerRows]]),
  ];
}
