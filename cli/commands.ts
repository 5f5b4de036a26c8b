import type { Command } from "commander";

export interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  readonly load: () => Promise<{ define(command: Command): void }>;
}

/** Every command. Only the one that is used gets loaded. */
export const COMMANDS: readonly CommandEntry[] = [
  { name: "run", summary: "run CD25, assembly or an object file", load: () => import("./commands/run.js") },

  {
    name: "debug",
    summary: "step through a program, forwards and backwards",
    load: () => import("./commands/debug.js"),
  },

  { name: "polish", summary: "turn an expression into a Polish string", load: () => import("./commands/polish.js") },

  { name: "check", summary: "find mistakes without running", load: () => import("./commands/check.js") },

  { name: "compile", summary: "compile CD25, or show one stage", load: () => import("./commands/compile.js") },

  { name: "asm", summary: "assemble and link into an object file", load: () => import("./commands/asm.js") },

  { name: "disasm", summary: "turn an object file back into assembly", load: () => import("./commands/disasm.js") },

  { name: "grade", summary: "mark a student's compiler, or a class's", load: () => import("./commands/grade.js") },

  {
    name: "hunt",
    summary: "find a small program that a compiler gets wrong",
    load: () => import("./commands/hunt.js"),
  },

  { name: "fmt", summary: "format CD25", load: () => import("./commands/fmt.js") },

  { name: "compare", summary: "run one CD25 program on every machine", load: () => import("./commands/compare.js") },

  { name: "learn", summary: "take lessons, exercises and drills", load: () => import("./commands/learn.js") },

  { name: "shell", summary: "assemble, step and inspect SMite by commands", load: () => import("./commands/shell.js") },

  { name: "mars", summary: "take the command line of MARS 4.5", load: () => import("./commands/mars.js") },

  { name: "machines", summary: "list the machines", load: () => import("./commands/machines.js") },
];
