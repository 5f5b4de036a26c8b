import type { About } from "../kit/target.js";

export const sicxe: About = {
  id: "sicxe",
  title: "SIC/XE",
  integers: "24 bits",
  reals: "hardware",
  extensions: [".asm", ".sic", ".txt", ".obj"],
  options: [],
  load: async () => (await import("./target.js")).sicxeTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).sicxeBackEnd,
};

export const sic: About = {
  id: "sic",
  title: "SIC",
  modelOf: "sicxe",
  integers: "no back end",
  reals: "no back end",
  extensions: [".asm", ".sic", ".txt", ".obj"],
  options: [],
  load: async () => (await import("./target.js")).sicTarget,
};
