import type { About, OptionSpec } from "../kit/target.js";

const OPTIONS: readonly OptionSpec[] = [
  { flags: "--device <id=file>", description: "bind a device, by its hexadecimal id, to a file", repeatable: true },
  { flags: "--unlinked", description: "leave imports open, for an object file that is linked later" },
];

export const sicxe: About = {
  id: "sicxe",
  title: "SIC/XE",
  integers: "24 bits",
  reals: "hardware",
  extensions: [".asm", ".sic", ".txt", ".obj"],
  options: OPTIONS,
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
  options: OPTIONS,
  load: async () => (await import("./target.js")).sicTarget,
};
