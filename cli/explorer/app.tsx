import { Box, useApp } from "ink";
import { type ReactElement, useEffect, useReducer, useState } from "react";
import type { Exploration } from "../../compiler/explore/explore.js";
import type { Outcome } from "../../compiler/text/diagnostic.js";
import { useKeys } from "../screen/keys.js";
import { Lines, Panes } from "../screen/panes.js";
import { runFullScreen, type Size, useSize } from "../screen/terminal.js";
import { drawFrame } from "./frame.js";
import type { Opening } from "./open-explorer.js";
import { initialState, press, TICK } from "./state.js";
import { codeFor, type CodeLine } from "./study.js";

const MILLISECONDS_A_STEP = 1200;
const QUITTING_KEYS = ["escape", "ctrl-c", "ctrl-d"];

interface ExplorerProps {
  readonly opening?: Opening;
  /** In place of the terminal's. */
  readonly size?: Size;
}

export function Explorer({ opening = {}, size }: ExplorerProps): ReactElement {
  const { exit } = useApp();
  const terminal = useSize();
  const [state, dispatch] = useReducer(press, opening, initialState);
  const { machine, playing } = state;
  const { exploration } = state.scene();
  useKeys((key) => (QUITTING_KEYS.includes(key) ? exit() : dispatch(key)));

  useEffect(() => {
    const timer = playing ? setInterval(dispatch, MILLISECONDS_A_STEP, TICK) : undefined;
    return () => clearInterval(timer);
  }, [playing]);

  // A back end loads when it is first needed, so its code comes a moment after the rest.
  const [compiled, setCompiled] = useState<{ exploration: Exploration; code: Outcome<CodeLine[]> }>();
  useEffect(() => {
    if (exploration === undefined) return;
    let wanted = true;
    const options = machine === opening.machine ? opening.options : undefined;
    codeFor(exploration, machine, options).then((code) => wanted && setCompiled({ exploration, code }), exit);
    return () => void (wanted = false);
  }, [exploration]);

  const code = compiled?.exploration === exploration ? compiled?.code : undefined;
  const { above, columns, below } = drawFrame(state, code, size ?? terminal);
  const width = (size ?? terminal).columns;
  return (
    <Box flexDirection="column" width={width}>
      <Lines lines={above} width={width} />
      <Panes columns={columns} />
      <Lines lines={below} width={width} />
    </Box>
  );
}

export function exploreOnScreen(opening: Opening): Promise<void> {
  return runFullScreen(<Explorer opening={opening} />);
}
