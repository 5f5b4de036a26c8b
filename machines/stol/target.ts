import type { Target } from "../kit/target.js";
import { assemble } from "./assembler.js";
import { disassemble } from "./disassembler.js";
import { reference } from "./instructions.js";
import { LCODE } from "./lcode.js";
import { StolProcessor } from "./processor.js";

export const stolTarget: Target = {
  id: "stol",
  unitDigits: 4,
  addressRadix: 16,
  positionsPerUnit: 1,
  boot: (program, environment) => new StolProcessor(program, environment),
  assemble,
  formats: [LCODE],
  disassemble,
  reference,
};
