import { UsageError } from "../../runtime/fault.js";
import type { Target } from "../kit/target.js";
import { assemble } from "./assembler/index.js";
import { disassemble } from "./disassembler.js";
import { type Model, reference, SIC, SIC_XE } from "./instructions.js";
import { objectFormats } from "./object-file.js";
import { SicProcessor } from "./processor.js";
import type { SicProgram } from "./sections.js";

function targetFor(model: Model): Target<SicProgram> {
  return {
    id: model.id,
    unitDigits: 2,
    addressRadix: 16,
    positionsPerUnit: 1,
    boot(program, environment) {
      if (program.unlinked) throw new UsageError("a program cannot run with --unlinked");
      return new SicProcessor(model, program, environment);
    },
    assemble: (sources, { options }) => assemble(model, sources, options.unlinked === true),
    formats: objectFormats(model),
    disassemble: (program) => disassemble(model, program),
    reference: () => reference(model),
  };
}

export const sicTarget = targetFor(SIC);
export const sicxeTarget = targetFor(SIC_XE);
