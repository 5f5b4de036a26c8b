/** The way in, for `markstack debug` and for lessons. */
import { createInterface } from "node:readline";
import { Transform } from "node:stream";
import { transcoderFor } from "../host/input.js";
import { isTerminal, writeError, writeOutput } from "../host/streams.js";
import { debugPlainly } from "./plain.js";
import type { Reopen } from "./reload.js";
import { type Debuggee, Session } from "./session.js";

export interface Opening {
  /** Run first, to reach the moment at which the user takes over: `break inner; continue`, or `goto 57`. */
  readonly commands?: string | undefined;
  /** Shown when those have run, to say what to look at. */
  readonly greeting?: string | undefined;
  /** Plain text even on a terminal. */
  readonly plain?: boolean | undefined;
  /** For a program that came from files, which are reloaded when they change. */
  readonly files?: { readonly paths: readonly string[]; readonly reopen: Reopen } | undefined;
}

async function* readScript({ commands = "", greeting }: Opening): AsyncGenerator<string> {
  yield commands;
  if (greeting !== undefined) writeOutput(`${greeting}\n`);
  const prompt = (): void => (isTerminal("input") ? writeError("(debug) ") : undefined);
  let transcode: ReturnType<typeof transcoderFor> | undefined;
  const utf8 = new Transform({
    transform: (piece: Buffer, _, done) => done(null, (transcode ??= transcoderFor(piece))(piece)),
  });
  const lines = createInterface({ input: process.stdin.pipe(utf8), terminal: false });
  try {
    prompt();
    for await (const line of lines) {
      yield line;
      prompt();
    }
  } finally {
    lines.close();
    process.stdin.unpipe(utf8).pause();
  }
}

async function openPlainly(session: Session, opening: Opening): Promise<number> {
  let pressed = false;
  const onInterrupt = (): void => void (pressed = true);
  const interrupted = (): boolean => {
    const was = pressed;
    pressed = false;
    return was;
  };
  // At a keyboard Ctrl-C pauses the program. It ends a script, as it would any other.
  if (isTerminal("input")) process.on("SIGINT", onInterrupt);
  try {
    const script = readScript(opening);
    return await debugPlainly(session, {
      script,
      write: writeOutput,
      writeError,
      interrupted,
      reopen: opening.files?.reopen,
    });
  } finally {
    process.off("SIGINT", onInterrupt);
  }
}

/**
 * Debugs a program until the user quits: full screen on a terminal, and otherwise by commands from standard input.
 * The terminal is then as it was. Resolves to whether all went well, which it has not if a script had a bad command.
 */
export async function openDebugger(debuggee: Debuggee, opening: Opening = {}): Promise<boolean> {
  const session = new Session(debuggee);
  const hasScreen = isTerminal("input") && isTerminal("output") && process.env.TERM !== "dumb";
  if (opening.plain === true || !hasScreen) return (await openPlainly(session, opening)) === 0 || isTerminal("input");
  const { debugOnScreen } = await import("./screen/app.js");
  await debugOnScreen(session, opening);
  return true;
}
