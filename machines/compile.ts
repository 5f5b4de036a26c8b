/** The way of a program: CD25 text, Polish string, assembly, image. */
import { frontEnd } from "../compiler/front-end.js";
import type { PolishProgram } from "../compiler/polish/items.js";
import { andThen, type Diagnostic, inSourceOrder, type Outcome } from "../compiler/text/diagnostic.js";
import { collect } from "../compiler/text/report.js";
import { createSource, lineOf, type Source } from "../compiler/text/source.js";
import { UsageError } from "../runtime/fault.js";
import type { MachineOptions } from "../runtime/machine.js";
import type { Program } from "../runtime/program.js";
import type { Generated } from "./kit/back-end/contract.js";
import { buildSourceMap } from "./kit/back-end/source-map.js";
import { type About, NO_INCLUDES } from "./kit/target.js";

export interface CompileSettings {
  readonly options?: MachineOptions | undefined;
  readonly optimise?: boolean | undefined;
}

export interface Compiled {
  readonly assembly: string;
  readonly program: Program;
}

/** Generated code is refused only when it outgrows the machine, which the user must hear in terms of their CD25. */
function asTargetLimit(about: About, generated: Generated, { span, code, message }: Diagnostic): Diagnostic {
  const origin = span && generated.origins[lineOf(span) - 1];
  return {
    severity: "error",
    phase: "target",
    code,
    message: `too large for ${about.id}: ${message}`,
    span: origin?.span,
  };
}

export async function compilePolish(
  polish: PolishProgram,
  about: About,
  options: MachineOptions = {},
): Promise<Outcome<Compiled>> {
  if (about.loadBackEnd === undefined) throw new UsageError(`CD25 is not compiled for ${about.id}`);
  const [target, backEnd] = await Promise.all([about.load(), about.loadBackEnd()]);
  // A back end gives up part way through a program that cannot fit.
  const attempt = collect("target", () => backEnd.generate(polish, options));
  return andThen(attempt.value ?? { diagnostics: attempt.diagnostics }, (generated) => {
    const source = createSource(`${polish.source.name} (${about.id} assembly)`, generated.text);
    const { value, diagnostics } = target.assemble([source], { options, include: NO_INCLUDES });
    if (value === undefined) {
      const errors = diagnostics.filter(({ severity }) => severity === "error");
      return { diagnostics: errors.slice(0, 1).map((error) => asTargetLimit(about, generated, error)) };
    }
    const program = { ...value, sourceMap: buildSourceMap(polish, generated, value) };
    return { value: { assembly: generated.text, program }, diagnostics: [] };
  });
}

export async function polishOf(source: Source, { optimise }: CompileSettings): Promise<Outcome<PolishProgram>> {
  const { value, diagnostics } = frontEnd(source);
  if (value === undefined || optimise !== true) return { value, diagnostics };
  return { value: (await import("../compiler/optimise/optimise.js")).optimise(value), diagnostics };
}

export async function compileSource(
  source: Source,
  about: About,
  settings: CompileSettings = {},
): Promise<Outcome<Compiled>> {
  const front = await polishOf(source, settings);
  if (front.value === undefined) return { diagnostics: front.diagnostics };
  const { value, diagnostics } = await compilePolish(front.value, about, settings.options);
  return { value, diagnostics: inSourceOrder([...front.diagnostics, ...diagnostics]) };
}
