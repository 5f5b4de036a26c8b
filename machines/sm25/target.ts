import type { Target } from "../kit/target.js";
import { assemble } from "./assembler.js";
import { disassemble } from "./disassembler.js";
import { reference } from "./instructions.js";
import type { Sm25Program } from "./module.js";
import { MODULE_FORMAT } from "./module-format.js";
import { Sm25Processor } from "./processor.js";

export const sm25Target: Target<Sm25Program> = {
  id: "sm25",
  unitDigits: 2,
  addressRadix: 10,
  positionsPerUnit: 1,
  boot: (program, environment) => new Sm25Processor(program, environment),
  assemble,
  formats: [MODULE_FORMAT],
  disassemble,
  verify: async (program) => (await import("./verifier/index.js")).verify(program),
  reference,
};
