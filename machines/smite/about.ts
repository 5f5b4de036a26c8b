import type { About } from "../kit/target.js";

export const smite: About = {
  id: "smite",
  title: "SMite",
  integers: "64 bits, wraps",
  reals: "library",
  extensions: [".s", ".obj"],
  options: [
    {
      flags: "--word-size <bytes>",
      description: "bytes in a word (default: 8)",
      choices: ["2", "4", "8", "16", "32"],
    },
    { flags: "--big-endian", description: "store the most significant byte of a word first" },
  ],
  load: async () => (await import("./target.js")).smiteTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).smiteBackEnd,
};
