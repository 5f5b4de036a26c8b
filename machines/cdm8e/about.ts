import type { About } from "../kit/target.js";

export const cdm8e: About = {
  id: "cdm8e",
  title: "CdM-8e",
  integers: "16 bits",
  reals: "refused",
  extensions: [".asm", ".img", ".bin"],
  options: [],
  load: async () => (await import("./target.js")).cdm8eTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).cdm8eBackEnd,
};
