import type { Target } from "../kit/target.js";
import { assemble } from "./assembler.js";
import { configure, SLOTS, type SmiteProgram } from "./configuration.js";
import { disassemble } from "./disassembler.js";
import { reference } from "./instructions.js";
import { listing } from "./listing.js";
import { OBJECT_MODULE } from "./object-module.js";
import { SmiteProcessor } from "./processor.js";

export const smiteTarget: Target<SmiteProgram> = {
  id: "smite",
  unitDigits: 2,
  addressRadix: 16,
  positionsPerUnit: SLOTS,
  boot: (program, environment) => new SmiteProcessor(program, environment),
  assemble: (sources, { options }) => assemble(sources, configure(options)),
  formats: [OBJECT_MODULE],
  disassemble,
  listing,
  reference,
};
