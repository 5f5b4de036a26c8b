import type { About } from "../kit/target.js";

export const stol: About = {
  id: "stol",
  title: "STOL",
  integers: "16 bits",
  reals: "library",
  extensions: [".s", ".lcode"],
  options: [],
  load: async () => (await import("./target.js")).stolTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).stolBackEnd,
};
