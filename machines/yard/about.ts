import type { About } from "../kit/target.js";

export const yard: About = {
  id: "yard",
  title: "YARD-1",
  integers: "32 bits",
  reals: "library",
  extensions: [".s", ".asm", ".obj", ".ymm"],
  options: [],
  load: async () => (await import("./target.js")).yardTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).yardBackEnd,
};
