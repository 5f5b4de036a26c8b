/** Takes over the terminal for an Ink application, and gives it back however the application ends. */
import { render, useStdout } from "ink";
import { constants } from "node:os";
import { Writable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { type ReactElement, useEffect, useState } from "react";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** The alternate screen, with no cursor and no wrapping at the right edge. */
const TAKE_OVER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[2J";
const GIVE_BACK = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

function sizeOf({ columns = 0, rows = 0 }: Partial<Size>): Size {
  return { columns: columns || 80, rows: rows || 24 };
}

/** The terminal's size, following resizes. */
export function useSize(): Size {
  const { stdout } = useStdout();
  const [size, setSize] = useState(sizeOf(stdout));
  useEffect(() => {
    const onResize = (): void => setSize(sizeOf(stdout));
    stdout.on("resize", onResize);
    return () => void stdout.off("resize", onResize);
  }, [stdout]);
  return size;
}

/**
 * Takes whole frames from Ink and rewrites only the rows that differ. Left to itself, Ink clears the screen and the
 * scroll-back for every frame that fills the terminal, which flickers.
 */
class Display extends Writable {
  private shown: readonly string[] = [];

  get columns(): number {
    return sizeOf(process.stdout).columns;
  }

  get rows(): number {
    return sizeOf(process.stdout).rows;
  }

  override _write(frame: Buffer, _: BufferEncoding, done: () => void): void {
    if (frame.length > 0) this.show(frame.toString().split("\n"));
    done();
  }

  readonly repaint = (): void => {
    const { shown } = this;
    this.shown = [];
    this.show(shown);
    this.emit("resize");
  };

  private show(lines: readonly string[]): void {
    let update = "";
    for (let row = 0; row < this.rows; row++) {
      const line = lines[row] ?? "";
      if (line !== this.shown[row]) update += `\x1b[${row + 1};1H\x1b[2K${line}\x1b[0m`;
    }
    this.shown = lines;
    if (update !== "") process.stdout.write(update);
  }
}

/** Runs the application until it calls Ink's `exit`. Ctrl-C is left to it; Ctrl-L repaints and Ctrl-Z suspends. */
export async function runFullScreen(application: ReactElement): Promise<void> {
  // If the caller has just closed a prompt, Node is about to stop reading the keyboard, and would do so under Ink.
  await setImmediate();
  const { stdin, stdout } = process;
  const display = new Display();
  const giveBack = (): void => {
    stdin.setRawMode(false);
    stdout.write(GIVE_BACK);
  };
  const takeOver = (): void => {
    stdin.setRawMode(true);
    stdout.write(TAKE_OVER);
    display.repaint();
  };
  const onSignal = (signal: NodeJS.Signals): void => process.exit(128 + constants.signals[signal]);
  const onKeys = (keys: Buffer | string): void => {
    if (keys.includes("\f")) display.repaint();
    if (!keys.includes("\x1a") || process.platform === "win32") return;
    giveBack();
    // The whole job stops here, as it would outside raw mode, until the shell brings it back.
    process.kill(0, "SIGTSTP");
    takeOver();
  };

  takeOver();
  process.on("exit", giveBack);
  for (const signal of FATAL_SIGNALS) process.on(signal, onSignal);
  stdout.on("resize", display.repaint);
  // `debug` makes Ink write each frame whole and at once, with no escapes of its own, even where CI is set.
  const settings = { debug: true, exitOnCtrlC: false, patchConsole: false, isScreenReaderEnabled: false };
  const ink = render(application, { ...settings, stdout: display as unknown as NodeJS.WriteStream });
  stdin.on("data", onKeys);
  try {
    await ink.waitUntilExit();
  } finally {
    // Ink lets go of the keyboard, and the process would end while the caller waits for a key.
    stdin.off("data", onKeys).pause().ref();
    stdout.off("resize", display.repaint);
    for (const signal of FATAL_SIGNALS) process.off(signal, onSignal);
    process.off("exit", giveBack);
    giveBack();
  }
}
