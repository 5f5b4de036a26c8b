/** The student's replies, a line at a time, from a keyboard, a pipe or a file. */
import { fstatSync } from "node:fs";
import { createInterface } from "node:readline";
import { decodeText } from "../../compiler/text/decode.js";
import { printable } from "../../compiler/text/wording.js";
import { EXIT } from "../exit.js";
import { readInputFile } from "../host/files.js";
import { isTerminal, writeOutput } from "../host/streams.js";
import { isScreen, styled } from "./render.js";

const ERASE_LAST_LINE = "\x1b[A\x1b[2K";

/** Resolves to nothing at the end of the input. */
export type Ask = (prompt: string) => Promise<string | undefined>;

/** Holds the keyboard for one line only, so that the debugger can have it in between. */
const askAtKeyboard: Ask = (prompt) =>
  new Promise((resolve) => {
    // A full-screen view lets go of standard input when it ends, and Node would then exit rather than wait.
    process.stdin.ref();
    const editor = createInterface({ input: process.stdin, output: process.stdout });
    let reply: string | undefined;
    editor.on("SIGINT", () => {
      editor.close();
      process.exit(EXIT.interrupted);
    });
    editor.on("close", () => {
      if (reply === undefined) writeOutput("\n");
      resolve(reply);
    });
    editor.question(prompt, (line) => {
      reply = line;
      editor.close();
    });
  });

/** A file may be in any encoding. A pipe is read as it comes, since its writer may be waiting for the question. */
async function* scriptedLines(): AsyncGenerator<string, undefined> {
  if (fstatSync(0).isFile()) yield* decodeText(readInputFile("-").bytes).split(/\r\n?|\n/);
  else yield* createInterface({ input: process.stdin, crlfDelay: Infinity });
}

export async function withReplies<Result>(converse: (ask: Ask) => Promise<Result>): Promise<Result> {
  if (isTerminal("input")) return converse(askAtKeyboard);
  const lines = scriptedLines();
  try {
    return await converse(async (prompt) => {
      const reply = (await lines.next()).value?.trim();
      writeOutput(`${prompt}${printable(reply ?? "")}\n`);
      return reply;
    });
  } finally {
    process.stdin.destroy();
  }
}

/** Enter says yes, `n` says no, and `q` leaves. */
export async function offer(ask: Ask, prompt: string): Promise<"yes" | "no" | "quit"> {
  const reply = (await ask(styled(prompt, "blue")))?.trim().toLowerCase() ?? "q";
  if (isScreen()) writeOutput(ERASE_LAST_LINE);
  if (reply.startsWith("q")) return "quit";
  return reply.startsWith("n") ? "no" : "yes";
}
