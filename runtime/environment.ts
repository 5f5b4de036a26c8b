import type { Console } from "./console.js";
import type { Environment, Files } from "./machine.js";

const NO_FILES: Files = {
  read: () => ({ error: "this run has no files" }),
  write: () => ({ error: "this run has no files" }),
};

/** An environment with a console, and only as much else as `given` adds. */
export function createEnvironment(console: Console, given: Partial<Environment> = {}): Environment {
  return {
    console,
    options: {},
    files: NO_FILES,
    userFiles: NO_FILES,
    external: (action) => action(),
    warn: () => undefined,
    ...given,
  };
}
