import type { Target } from "../kit/target.js";
import { assemble } from "./assembler.js";
import { disassemble } from "./disassembler.js";
import { MONITOR, OBJ } from "./formats.js";
import { reference } from "./instructions.js";
import { YardProcessor } from "./processor.js";
import type { YardProgram } from "./program.js";

export const yardTarget: Target<YardProgram> = {
  id: "yard",
  unitDigits: 2,
  addressRadix: 16,
  positionsPerUnit: 1,
  boot: (program, environment) => new YardProcessor(program, environment),
  assemble,
  formats: [OBJ, MONITOR],
  disassemble,
  reference,
};
