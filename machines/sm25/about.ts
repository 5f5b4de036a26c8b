import type { About } from "../kit/target.js";

export const sm25: About = {
  id: "sm25",
  title: "SM25, the course's tagged stack machine",
  integers: "64 bits, wraps",
  reals: "hardware",
  extensions: [".mod", ".sm25", ".s", ".asm"],
  options: [{ flags: "--quirks", description: "reproduce the defects of the course simulator" }],
  load: async () => (await import("./target.js")).sm25Target,
  loadBackEnd: async () => (await import("./back-end/index.js")).sm25BackEnd,
};
