import type { About } from "../kit/target.js";

export const kgp: About = {
  id: "kgp",
  title: "KGP RISC",
  integers: "32 bits",
  reals: "library",
  extensions: [".asm", ".s", ".v", ".mem"],
  options: [],
  load: async () => (await import("./target.js")).kgpTarget,
  loadBackEnd: async () => (await import("./back-end/index.js")).kgpBackEnd,
};
