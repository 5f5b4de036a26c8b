import { Command } from "commander";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { vi } from "vitest";
import { COMMANDS } from "../../cli/commands.js";

/** Runs a command that reads no input, without the cost of starting Node again. Both streams go to `output`. */
export async function inProcess([name = "", ...words]: string[], cwd: string) {
  const command = new Command(name).enablePositionalOptions().exitOverride();
  (await COMMANDS.find((entry) => entry.name === name)!.load()).define(command);
  const home = process.cwd();
  const { writeSync } = fs;
  let output = "";
  const spy = vi.spyOn(fs, "writeSync").mockImplementation((descriptor, bytes, ...rest) => {
    if (descriptor > 2) return writeSync(descriptor, bytes, ...rest);
    output += Buffer.from(bytes).toString();
    return bytes.length;
  });
  syncBuiltinESMExports();
  process.chdir(cwd);
  try {
    await command.parseAsync(words, { from: "user" });
    return { status: process.exitCode ?? 0, output };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    spy.mockRestore();
    syncBuiltinESMExports();
  }
}
