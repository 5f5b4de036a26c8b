import type { About } from "../kit/target.js";

export const cdm8e: About = {
  id: "cdm8e",
  title: "CdM-8e",
  integers: "16 bits",
  reals: "refused",
  extensions: [".asm", ".mlb", ".img", ".bin", ".obj"],
  options: [
    { flags: "--console-port <address>", description: "the data address of the console, or 'none' (default: 0x7f)" },
    { flags: "--unlinked", description: "leave ext names open, for a file written with --format obj" },
  ],
  load: async () => (await import("./target.js")).cdm8eTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).cdm8eBackEnd,
};
