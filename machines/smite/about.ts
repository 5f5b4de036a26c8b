import type { About } from "../kit/target.js";

export const smite: About = {
  id: "smite",
  title: "SMite",
  integers: "64 bits, wraps",
  reals: "library",
  extensions: [".s"],
  options: [],
  load: async () => (await import("./target.js")).smiteTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).smiteBackEnd,
};
