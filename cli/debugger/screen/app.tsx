import { Box, useApp } from "ink";
import { type ReactElement, useEffect, useReducer, useState } from "react";
import { useKeys } from "../../screen/keys.js";
import { Lines, Panes } from "../../screen/panes.js";
import { runFullScreen, type Size, useSize } from "../../screen/terminal.js";
import { splitCommands } from "../interpreter.js";
import type { Opening } from "../open-debugger.js";
import { sourcesOf } from "../places.js";
import type { Session } from "../session.js";
import { Controller } from "./controller.js";
import { drawFrame } from "./frame.js";
import { createKeyboard } from "./keyboard.js";
import { watchFiles } from "./watch-files.js";

interface DebuggerProps {
  readonly session: Session;
  readonly opening?: Opening;
  /** In place of the terminal's. */
  readonly size?: Size;
}

export function Debugger({ session, opening = {}, size }: DebuggerProps): ReactElement {
  const { exit } = useApp();
  const terminal = useSize();
  const [, redraw] = useReducer((frames: number) => frames + 1, 0);
  const [{ controller, onKey }] = useState(() => {
    const made = new Controller(session, { redraw, quit: exit, reopen: opening.files?.reopen });
    return { controller: made, onKey: createKeyboard(made) };
  });
  useKeys(onKey);

  useEffect(() => {
    const { commands = "", greeting, files } = opening;
    controller.greeting = greeting;
    controller.run(...splitCommands(commands));
    const paths = (): string[] => [
      ...(files?.paths ?? []),
      ...sourcesOf(controller.session.program).map(({ name }) => name),
    ];
    const stopWatching =
      files &&
      watchFiles(paths, () => {
        controller.pause();
        controller.run("reload");
      });
    return () => {
      stopWatching?.();
      controller.pause();
    };
  }, []);

  controller.size = size ?? terminal;
  const { above, columns, below } = drawFrame(controller);
  const width = controller.size.columns;
  return (
    <Box flexDirection="column" width={width}>
      <Lines lines={above} width={width} />
      <Panes columns={columns} />
      <Lines lines={below} width={width} />
    </Box>
  );
}

export function debugOnScreen(session: Session, opening: Opening): Promise<void> {
  return runFullScreen(<Debugger session={session} opening={opening} />);
}
