import type { About } from "../kit/target.js";

export const mips: About = {
  id: "mips",
  title: "MIPS, as MARS 4.5 runs it",
  integers: "32 bits",
  reals: "hardware",
  extensions: [".s", ".asm"],
  options: [],
  load: async () => (await import("./target.js")).mipsTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).mipsBackEnd,
};
