import type { About } from "../kit/target.js";

export const mips: About = {
  id: "mips",
  title: "MIPS, as MARS 4.5 runs it",
  integers: "32 bits",
  reals: "hardware",
  extensions: [".s", ".asm", ".hex"],
  options: [
    { flags: "--delayed-branching", description: "always run the instruction after a branch or jump" },
    { flags: "--start-at-main", description: "start at the global label main, not at the first instruction" },
    {
      flags: "--memory-config <name>",
      description: "where text, data and the stack lie",
      choices: ["Default", "CompactDataAtZero", "CompactTextAtZero"],
    },
    { flags: "--self-modifying", description: "let the program read and write its text, and run its data" },
    { flags: "--check-calls", description: "warn of breaches of the calling convention" },
  ],
  load: async () => (await import("./target.js")).mipsTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).mipsBackEnd,
};
