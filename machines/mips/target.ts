import type { Reference, Target } from "../kit/target.js";
import { FORMS, showForm } from "./assembler/forms.js";
import { assemble } from "./assembler/index.js";
import { disassemble } from "./disassembler.js";
import { listing } from "./dumps.js";
import { FORMATS } from "./formats.js";
import { hexWord } from "./layouts.js";
import { MipsProcessor } from "./processor/index.js";
import type { MipsProgram } from "./program.js";

function reference(): Reference {
  const rows = FORMS.map((form) => [
    `\`${showForm(form)}\``,
    form.basic ? hexWord(form.basic.bits) : "pseudo",
    form.summary,
  ]);
  return { columns: ["Form", "Code", "Effect"], rows };
}

export const mipsTarget: Target<MipsProgram> = {
  id: "mips",
  unitDigits: 2,
  addressRadix: 16,
  positionsPerUnit: 1,
  legacyEncoding: "latin1",
  boot: (program, environment) => new MipsProcessor(program, environment),
  assemble,
  formats: FORMATS,
  disassemble,
  listing,
  reference,
};
