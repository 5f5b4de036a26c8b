import type { Target } from "../kit/target.js";
import { assemble } from "./assembler.js";
import { disassemble } from "./disassembler.js";
import { readmemh, verilog } from "./formats.js";
import { reference } from "./instructions.js";
import { KgpProcessor } from "./processor.js";

export const kgpTarget: Target = {
  id: "kgp",
  unitDigits: 8,
  addressRadix: 10,
  positionsPerUnit: 1,
  boot: (program, environment) => new KgpProcessor(program, environment),
  assemble,
  formats: [verilog, readmemh],
  disassemble,
  reference,
};
