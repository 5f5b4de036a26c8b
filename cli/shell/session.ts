/** Joins the shell to this process: its terminal or script, its files and Ctrl-C. */
import { setImmediate as pause } from "node:timers/promises";
import { printable } from "../../compiler/text/wording.js";
import { showFault } from "../../machines/fault-text.js";
import type { SmiteProgram } from "../../machines/smite/configuration.js";
import { HALT_CODE } from "../../machines/smite/errors.js";
import { showRegisters } from "../../machines/smite/shell/displays.js";
import { type Pauses, Shell } from "../../machines/smite/shell/shell.js";
import { smiteTarget } from "../../machines/smite/target.js";
import { Console } from "../../runtime/console.js";
import { createEnvironment } from "../../runtime/environment.js";
import { UsageError } from "../../runtime/fault.js";
import type { Files } from "../../runtime/machine.js";
import { EXIT } from "../exit.js";
import { causeOf } from "../host/errors.js";
import { readLimited, replaceFile } from "../host/files.js";
import { isTerminal, paintError, writeError, writeOutput } from "../host/streams.js";
import { type Lines, scriptLines, terminalLines, textOfLine } from "./lines.js";

const LINE_FEED = 10;

function orError<Result>(action: () => Result): Result | { readonly error: string } {
  try {
    return action();
  } catch (thrown) {
    return { error: causeOf(thrown) };
  }
}

/** SAVE may replace the file that was loaded, as the shell's manual says. */
const USER_FILES: Files = {
  read: (path) => orError(() => readLimited(path)),
  write: (path, bytes) =>
    orError(() => {
      replaceFile(path, bytes);
      return undefined;
    }),
};

export class Session {
  private readonly interactive = isTerminal("input");
  private readonly lines: Lines;
  private console: Console | undefined;
  private readonly shell: Shell;
  private lineNumber = 0;
  private midLine = false;
  private interrupted = false;

  /** Without `input`, a program that reads is given the next line that would have been a command. */
  constructor(program: SmiteProgram, input: Uint8Array | undefined) {
    this.shell = new Shell(
      {
        newEnvironment: () => createEnvironment(this.newConsole(input), { userFiles: USER_FILES }),
        print: (text) => this.print(text),
        explain: (fault) => {
          this.endLine();
          writeError(showFault(smiteTarget, fault, paintError));
        },
      },
      program,
    );
    this.lines = this.interactive ? terminalLines(() => (this.interrupted = true)) : scriptLines();
  }

  /** With `runFirst`, commands are read only if the program fails. Returns the exit status. */
  async run(runFirst: boolean): Promise<number> {
    try {
      if (!runFirst) return await this.readCommands();
      const code = await this.drive(this.shell.run());
      if (code === HALT_CODE) return EXIT.success;
      this.shell.report(code, "");
      await this.readCommands();
      return code === undefined ? EXIT.interrupted : EXIT.fault;
    } finally {
      this.lines.close();
    }
  }

  private newConsole(input: Uint8Array | undefined): Console {
    this.console = new Console((bytes, channel) => {
      (channel === "output" ? writeOutput : writeError)(bytes);
      if (channel === "output") this.midLine = bytes.at(-1) !== LINE_FEED;
    });
    if (input !== undefined) {
      this.console.supply(input);
      this.console.closeInput();
    }
    return this.console;
  }

  private async readCommands(): Promise<number> {
    let status: number = EXIT.success;
    if (this.interactive) this.print("SMite shell. HELP lists the commands, and QUIT leaves.");
    while (!this.shell.finished) {
      const line = await this.nextLine("> ");
      if (line === undefined) break;
      try {
        await this.drive(this.shell.perform(textOfLine(line)));
      } catch (thrown) {
        if (!(thrown instanceof UsageError)) throw thrown;
        const place = this.interactive ? "" : `line ${this.lineNumber}: `;
        writeError(`${paintError("error", "error")}: ${place}${printable(thrown.message)}\n`);
        if (!this.interactive) status = EXIT.rejected;
      }
    }
    if (this.interactive && !this.shell.finished) writeOutput("\n");
    return status;
  }

  private async drive<Result>(command: Pauses<Result>): Promise<Result | undefined> {
    this.interrupted = false;
    for (let slice = command.next(); ; slice = command.next()) {
      if (slice.done === true) return slice.value;
      const line = slice.value === "input" ? await this.nextLine("") : await pause(null);
      if (this.wasInterrupted()) return undefined;
      if (line === undefined) this.console?.closeInput();
      else if (line !== null) this.console?.supply(Buffer.concat([line, Buffer.of(LINE_FEED)]));
    }
  }

  private wasInterrupted(): boolean {
    if (this.interrupted) this.print(`Interrupted\n${showRegisters(this.shell.state)}`);
    return this.interrupted;
  }

  private nextLine(prompt: string): Promise<Uint8Array | undefined> {
    this.lineNumber++;
    if (this.interactive) this.endLine();
    return this.lines.next(prompt);
  }

  private print(text: string): void {
    this.endLine();
    writeOutput(`${text}\n`);
  }

  /** What the shell says starts on a line of its own. */
  private endLine(): void {
    if (this.midLine) writeOutput("\n");
    this.midLine = false;
  }
}
