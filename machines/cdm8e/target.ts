import { decodeSource } from "../../compiler/text/decode.js";
import { UsageError } from "../../runtime/fault.js";
import { standardListing } from "../kit/listing.js";
import type { ObjectFormat, Target } from "../kit/target.js";
import { assemble } from "./assembler/index.js";
import { disassemble } from "./disassembler.js";
import { LOGISIM_IMAGE, RAW_IMAGE } from "./images.js";
import { reference } from "./instructions.js";
import type { Cdm8eProgram } from "./linker.js";
import { isObjectText, writeObject } from "./object-file.js";
import { Cdm8eProcessor } from "./processor.js";

const OBJECT_FILE: ObjectFormat<Cdm8eProgram> = {
  name: "obj",
  extension: ".obj",
  recognises: (file) => isObjectText(decodeSource(file).text),
  read: (files, options) =>
    assemble(
      files.map((file) => decodeSource(file)),
      options,
      "load",
    ),
  write: (program) => ({ value: writeObject(program), diagnostics: [] }),
};

function withConstants(program: Cdm8eProgram): Cdm8eProgram {
  return { ...program, placements: [...(program.constants ?? []), ...program.placements] };
}

export const cdm8eTarget: Target<Cdm8eProgram> = {
  id: "cdm8e",
  unitDigits: 2,
  addressRadix: 16,
  positionsPerUnit: 1,
  boot(program, environment) {
    if (program.unlinked === true) throw new UsageError("a program cannot run with --unlinked");
    return new Cdm8eProcessor(program, environment);
  },
  assemble: (sources, { options }) => assemble(sources, options, "assembly"),
  formats: [LOGISIM_IMAGE, RAW_IMAGE, OBJECT_FILE],
  disassemble: (program) => disassemble(withConstants(program)),
  listing: (program) => standardListing(cdm8eTarget, withConstants(program)),
  reference,
};
