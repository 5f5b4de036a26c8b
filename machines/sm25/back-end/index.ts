/** CD25 for SM25, using nothing that the course simulator gets wrong. */
import { isArray, type PolishProgram } from "../../../compiler/polish/items.js";
import { collect, type Report } from "../../../compiler/text/report.js";
import { count, grouped, quote } from "../../../compiler/text/wording.js";
import type { BackEnd } from "../../kit/back-end/contract.js";
import { MEMORY_WORDS } from "../module.js";
import { wordsOf } from "./arrays.js";
import { Code } from "./code.js";
import { Frames } from "./frames.js";
import { createInspector } from "./inspector.js";
import { powerRoutineFor, writePowerRoutine } from "./powers.js";
import { writeRoutine } from "./routines.js";

function checkArrays({ globals, functions }: PolishProgram, report: Report): void {
  const arrays = [...globals, ...functions.flatMap(({ routine }) => routine.locals.filter(isArray))];
  for (const { name, type, span } of arrays.filter((array) => wordsOf(array.type) > MEMORY_WORDS)) {
    const size = count(type.length, "element");
    const message = `${quote(name)}, with ${size}, is too large for sm25, whose memory is ${grouped(MEMORY_WORDS)} words`;
    report.error({ code: "array-too-large", message, span, help: "each field of each element takes one word" });
  }
}

export const sm25BackEnd: BackEnd = {
  generate: (program) =>
    collect("target", (report) => {
      checkArrays(program, report);
      if (report.failed()) return undefined;
      const code = new Code();
      const frames = new Frames(program);
      const bodies = [program.main, ...program.functions];
      code.writer.comment(`${program.name}, compiled for SM25`);
      code.writer.line(".code");
      for (const body of bodies) writeRoutine(code, frames, body);
      const powers = bodies.flatMap(({ items }) => items.flatMap((_, index) => powerRoutineFor(items, index) ?? []));
      for (const type of new Set(powers)) writePowerRoutine(code, type);
      code.writeConstants();
      return code.writer.finish(createInspector(program, frames));
    }),
};
