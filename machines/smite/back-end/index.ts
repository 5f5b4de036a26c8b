/** CD25 to SMite, straight from the Polish string. */
import { isArray, type PolishProgram, type Variable } from "../../../compiler/polish/items.js";
import { collect, type Report } from "../../../compiler/text/report.js";
import { grouped } from "../../../compiler/text/wording.js";
import type { BackEnd } from "../../kit/back-end/contract.js";
import { linkSupport } from "../../kit/support/index.js";
import { configure, memorySize } from "../configuration.js";
import { arrayBytes, layOutFrame, WORD_SIZE } from "./frame.js";
import { createInspector } from "./inspector.js";
import { RoutineWriter } from "./routine.js";
import { Unit } from "./unit.js";

/** The globals must fit in memory together, and so must the local arrays of any one routine. */
function checkArrays({ globals, main, functions }: PolishProgram, room: number, report: Report): void {
  const groups: (readonly Variable[])[] = [globals, ...[main, ...functions].map(({ routine }) => routine.locals)];
  for (const group of groups) {
    let total = 0;
    const last = group.filter(isArray).find(({ type }) => (total += arrayBytes(type)) >= room);
    if (last === undefined) continue;
    const message = `the arrays up to here take ${grouped(total)} bytes, and smite has ${grouped(room)} for code and data`;
    report.error({
      code: "array-too-large",
      message,
      span: last.span,
      help: "use smaller arrays, or choose another machine",
    });
  }
}

export const smiteBackEnd: BackEnd = {
  generate: (program, options) =>
    collect("target", (report) => {
      const configuration = configure(options);
      if (configuration.wordSize !== WORD_SIZE) {
        const message = `CD25 is compiled for SMite only at word size ${WORD_SIZE}`;
        report.error({ code: "word-size", message, help: "leave out --word-size" });
      } else checkArrays(program, memorySize(configuration), report);
      if (report.failed()) return undefined;

      const support = linkSupport(program, {
        wordBits: 8 * WORD_SIZE,
        multiplies: true,
        divides: true,
        reals: "software",
        floatsLiterals: true,
      });
      const { main } = program;
      const bodies = [main, ...program.functions, ...support.bodies];
      const unit = new Unit(
        support,
        new Map(bodies.map(({ routine }) => [routine, layOutFrame(routine, routine === main.routine)])),
      );
      unit.writer.comment(`${program.name}, compiled from CD25 for smite`);
      for (const body of bodies) new RoutineWriter(unit, body, body === main).write();
      unit.finish([...program.globals, ...support.globals], memorySize(configuration));
      return unit.writer.finish(createInspector(unit, program.globals));
    }),
};
