import type { Target } from "../kit/target.js";
import { assemble } from "./assembler/index.js";
import { codeFile } from "./code-file.js";
import { disassemble } from "./disassembler.js";
import { listing } from "./listing.js";
import { B6500, B6900, type Model } from "./model.js";
import { reference } from "./operators.js";
import { BurroughsProcessor } from "./processor.js";

function targetFor(model: Model): Target {
  const target: Target = {
    id: model.id,
    unitDigits: 13,
    addressRadix: 16,
    positionsPerUnit: 6,
    boot: (program, environment) => new BurroughsProcessor(model, program, environment),
    assemble: (sources) => assemble(model, sources),
    formats: [codeFile(model)],
    disassemble: (program) => disassemble(model, program),
    listing: (program) => listing(target, program),
    reference: () => reference(model),
  };
  return target;
}

export const b6900Target = targetFor(B6900);
export const b6500Target = targetFor(B6500);
