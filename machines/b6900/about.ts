import type { About } from "../kit/target.js";

export const b6900: About = {
  id: "b6900",
  title: "Burroughs B6900",
  integers: "39 bits and sign",
  reals: "hardware",
  extensions: [".s", ".asm", ".code"],
  options: [],
  load: async () => (await import("./target.js")).b6900Target,
  loadBackEnd: async () => (await import("./back-end/index.js")).b6900BackEnd,
};

export const b6500: About = {
  id: "b6500",
  title: "Burroughs B6500",
  modelOf: "b6900",
  integers: "39 bits and sign",
  reals: "hardware",
  extensions: [".s", ".asm", ".code"],
  options: [],
  load: async () => (await import("./target.js")).b6500Target,
  loadBackEnd: async () => (await import("./back-end/index.js")).b6500BackEnd,
};
