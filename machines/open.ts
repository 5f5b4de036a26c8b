/** Works out what the user's files are, and turns them into a program for one machine. */
import { looksLikeCd25 } from "../compiler/syntax/sniff.js";
import { decodeSource, type InputFile, refuseIfTooLarge } from "../compiler/text/decode.js";
import { andThen, type Outcome, type Problem, rejected } from "../compiler/text/diagnostic.js";
import { series } from "../compiler/text/wording.js";
import { UsageError } from "../runtime/fault.js";
import type { MachineOptions } from "../runtime/machine.js";
import type { Program } from "../runtime/program.js";
import { decodeAssemblies } from "./kit/assembler/limits.js";
import { type About, type AssemblyContext, NO_INCLUDES, type Target } from "./kit/target.js";
import { DEFAULT_MACHINE, findMachine, MACHINES } from "./registry.js";

export interface OpenSettings {
  readonly target?: string | undefined;
  readonly options?: MachineOptions | undefined;
  readonly optimise?: boolean | undefined;
  readonly include?: AssemblyContext["include"] | undefined;
}

export interface Opened {
  readonly kind: "cd25" | "assembly" | "object";
  readonly about: About;
  readonly target: Target;
  readonly program: Program;
}

function hasExtension({ name }: InputFile, extension: string): boolean {
  return name.toLowerCase().endsWith(extension);
}

function isBlank(file: InputFile): boolean {
  return file.bytes.length < 1000 && decodeSource(file).text.trim() === "";
}

function emptiness(files: readonly InputFile[]): Problem {
  return { code: "empty-program", message: `there is nothing in ${files.map(({ name }) => name).join(", ")}` };
}

export function isCd25(file: InputFile): boolean {
  return hasExtension(file, ".cd") || looksLikeCd25(decodeSource(file).text);
}

export async function openCd25(
  file: InputFile,
  settings: OpenSettings,
): Promise<Outcome<Opened & { assembly: string }>> {
  const refusal = refuseIfTooLarge(file);
  if (refusal !== undefined) return refusal;
  const about = settings.target === undefined ? DEFAULT_MACHINE : findMachine(settings.target);
  const { compileSource } = await import("./compile.js");
  const compiled = await compileSource(decodeSource(file), about, settings);
  const target = await about.load();
  return andThen(compiled, (value) => ({ value: { kind: "cd25", about, target, ...value }, diagnostics: [] }));
}

interface Attempt {
  readonly about: About;
  readonly kind: "assembly" | "object";
  readonly outcome: Outcome<Opened>;
}

function assemble(target: Target, files: readonly InputFile[], context: AssemblyContext): Outcome<Program> {
  const outcome = andThen(decodeAssemblies(files, target.legacyEncoding), (sources) =>
    target.assemble(sources, context),
  );
  const { value, diagnostics } = outcome;
  if (value === undefined || diagnostics.length > 0 || !files.every(isBlank)) return outcome;
  return { value, diagnostics: [{ ...emptiness(files), severity: "warning", phase: "assembly" }] };
}

async function attempt(about: About, files: readonly InputFile[], settings: OpenSettings): Promise<Attempt> {
  const { options = {}, include = NO_INCLUDES } = settings;
  const target = await about.load();
  const format = target.formats.find((each) => files.every((file) => each.recognises?.(file)));
  const kind = format?.read === undefined ? "assembly" : "object";
  const { value, diagnostics } = format?.read?.(files, options) ?? assemble(target, files, { options, include });
  return { about, kind, outcome: { value: value && { kind, about, target, program: value }, diagnostics } };
}

function errorCount({ outcome }: Attempt): number {
  return outcome.diagnostics.filter(({ severity }) => severity === "error").length;
}

function choose(attempts: readonly Attempt[], name: string): Outcome<Opened> {
  const objects = attempts.filter(({ kind }) => kind === "object");
  const ranked = (objects.length > 0 ? objects : attempts).toSorted((a, b) => errorCount(a) - errorCount(b));
  const [best] = ranked;
  if (best === undefined) throw new UsageError("there is no file to open");
  // A plainer model of a machine gives way to the fuller one when both fit.
  const tied = ranked.filter((each) => errorCount(each) === errorCount(best));
  const candidates = tied.filter(({ about }) => !tied.some((other) => other.about.id === about.modelOf));
  const [only = best] = candidates;
  if (candidates.length === 1 && (errorCount(only) === 0 || ranked.length === tied.length)) return only.outcome;

  const choices = series(
    candidates.map(({ about }) => `-t ${about.id}`),
    "or",
  );
  if (errorCount(best) === 0) {
    return rejected("load", {
      code: "ambiguous-target",
      message: `more than one machine accepts ${name}`,
      help: `choose one: ${choices}`,
    });
  }
  const unknown = rejected("load", {
    code: "unknown-target",
    message: `no machine accepts ${name}${candidates.length === 1 ? `; it comes closest to ${only.about.id}, whose errors are shown` : ""}`,
    help: `name its machine, such as ${choices}`,
  });
  return { diagnostics: [...(candidates.length === 1 ? only.outcome.diagnostics : []), ...unknown.diagnostics] };
}

/** Without a target, tries the machines whose files end as these do, and failing that all the others. */
async function recognise(files: readonly InputFile[], settings: OpenSettings): Promise<Outcome<Opened>> {
  if (files.length > 0 && files.every(isBlank)) return rejected("load", emptiness(files));
  const likely = MACHINES.filter(({ extensions }) =>
    files.every((file) => extensions.some((each) => hasExtension(file, each))),
  );
  const tryAll = (machines: readonly About[]): Promise<Attempt[]> =>
    Promise.all(machines.map((about) => attempt(about, files, settings)));
  const attempts = await tryAll(likely);
  const fits = ({ kind, outcome }: Attempt): boolean => kind === "object" || outcome.value !== undefined;
  if (!attempts.some(fits)) {
    const { value, diagnostics } = decodeAssemblies(files);
    if (value === undefined) return { diagnostics };
    attempts.push(...(await tryAll(MACHINES.filter((about) => !likely.includes(about)))));
  }
  return choose(attempts, files.map(({ name }) => name).join(", "));
}

/** Opens assembly or object files, which are linked in the order given. */
export async function openAssembly(files: readonly InputFile[], settings: OpenSettings): Promise<Outcome<Opened>> {
  const refusal = files.map(refuseIfTooLarge).find((each) => each !== undefined);
  if (refusal !== undefined) return refusal;
  if (settings.target === undefined) return recognise(files, settings);
  return (await attempt(findMachine(settings.target), files, settings)).outcome;
}

export async function openFiles(files: readonly InputFile[], settings: OpenSettings = {}): Promise<Outcome<Opened>> {
  const cd25 = files.find(isCd25);
  if (cd25 !== undefined && files.length > 1) throw new UsageError(`${cd25.name} is CD25, so it must be the only file`);
  return cd25 === undefined ? openAssembly(files, settings) : openCd25(cd25, settings);
}
