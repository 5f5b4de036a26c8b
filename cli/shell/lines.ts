/** Where the shell's lines come from: a terminal, with editing and completion, or a script on standard input. */
import { createInterface, type Interface } from "node:readline";
import { decodeSource } from "../../compiler/text/decode.js";
import { completions } from "../../machines/smite/shell/language.js";
import { Console, InputPending, ReadTooLong } from "../../runtime/console.js";
import { UsageError } from "../../runtime/fault.js";
import { standardInputFeeder } from "../host/input.js";

export interface Lines {
  /** Nothing at the end of the input. */
  next(prompt: string): Promise<Uint8Array | undefined>;
  close(): void;
}

export const textOfLine = (bytes: Uint8Array): string => decodeSource({ name: "stdin", bytes }).text;

export function scriptLines(): Lines {
  const script = new Console(() => undefined);
  const feed = standardInputFeeder(script);
  return {
    async next() {
      for (;;) {
        try {
          return script.readLine();
        } catch (thrown) {
          if (thrown instanceof ReadTooLong) throw new UsageError(`standard input is no script: ${thrown.message}`);
          if (!(thrown instanceof InputPending)) throw thrown;
          await feed();
        }
      }
    },
    close: () => void process.stdin.destroy(),
  };
}

function complete(line: string): [string[], string] {
  const word = /\w*$/.exec(line)?.[0] ?? "";
  return [completions(word), word];
}

/** Ctrl-C drops the line that is being typed, and is passed on in case a program is running. */
export function terminalLines(onInterrupt: () => void): Lines {
  let waiting = false;
  function open(): { terminal: Interface; typed: AsyncIterator<string, undefined> } {
    const terminal = createInterface({ input: process.stdin, output: process.stdout, completer: complete });
    terminal.on("SIGINT", () => {
      onInterrupt();
      if (!waiting) return;
      terminal.write(null, { ctrl: true, name: "e" });
      terminal.write(null, { ctrl: true, name: "u" });
      terminal.write("\n");
    });
    return { terminal, typed: terminal[Symbol.asyncIterator]() };
  }

  let { terminal, typed } = open();
  return {
    async next(prompt) {
      terminal.setPrompt(prompt);
      terminal.prompt();
      waiting = true;
      const { value } = await typed.next();
      waiting = false;
      if (value !== undefined) return Buffer.from(value);
      // Ctrl-D closes the line editor, but it may only have meant the end of a program's input.
      ({ terminal, typed } = open());
      return undefined;
    },
    close: () => terminal.close(),
  };
}
