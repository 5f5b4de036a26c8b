/** The registry: one line a machine. */
export { sm25 } from "./sm25/about.js";
export { b6500, b6900 } from "./b6900/about.js";
export { mips } from "./mips/about.js";
export { sic, sicxe } from "./sicxe/about.js";
export { yard } from "./yard/about.js";
export { stol } from "./stol/about.js";
export { kgp } from "./kgp/about.js";
export { cdm8e } from "./cdm8e/about.js";
export { smite } from "./smite/about.js";
