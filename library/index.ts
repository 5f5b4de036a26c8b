/** markstack as a library. Everything exported here is promised to keep working. */
import type { InputFile } from "../compiler/text/decode.js";
import type { Outcome } from "../compiler/text/diagnostic.js";
import { type Opened, openAssembly, openCd25 } from "../machines/open.js";
import type { DiagnosticData, FaultData, MemoryData, RegisterData } from "../machines/result-types.js";
import { diagnosticData, faultData, imageData, registerData, warningDiagnostic } from "../machines/results.js";
import { runBatch } from "../runtime/batch.js";
import type { Extension, ExtensionCall } from "../runtime/extension.js";

export type { DiagnosticData, Extension, ExtensionCall, FaultData, MemoryData, RegisterData };

export interface TranslateOptions {
  /** A machine's id, such as `"mips"`. */
  readonly target?: string;
  /** The file name that diagnostics give. */
  readonly name?: string;
  /** The machine's own options, by the camel-case form of their flags: `{ wordSize: "4" }`. `run` uses them too. */
  readonly machineOptions?: Readonly<Record<string, string | boolean | readonly string[]>>;
}

export interface CompileOptions extends TranslateOptions {
  readonly optimise?: boolean;
}

/** Made by `compile` or `assemble`, for `run`. */
export interface Program {
  readonly target: string;
  readonly image: readonly MemoryData[];
  readonly symbols: Readonly<Record<string, number>>;
  /** The contents of the machine's usual object file. It throws if that format cannot hold the program. */
  objectFile(): string | Uint8Array;
}

export interface Translation {
  /** Absent if there is an error among the diagnostics. */
  readonly program?: Program;
  readonly diagnostics: readonly DiagnosticData[];
}

export interface Compilation extends Translation {
  readonly assembly?: string;
}

export interface RunOptions {
  readonly input?: string | Uint8Array;
  /** There is no limit by default. */
  readonly maxSteps?: number;
  /** Answers SMite's `EXT`. */
  readonly extension?: Extension;
}

export interface RunResult {
  /** `limit` is for `maxSteps`, and for more than 16 MB of output. */
  readonly status: "halted" | "fault" | "limit";
  readonly output: string;
  readonly steps: number;
  readonly registers: RegisterData;
  readonly fault?: FaultData;
  /** The simulator's warnings. */
  readonly diagnostics: readonly DiagnosticData[];
}

const loaded = new WeakMap<Program, { opened: Opened; options: TranslateOptions["machineOptions"] }>();

function asFile(source: string | Uint8Array, name: string): InputFile {
  return { name, bytes: typeof source === "string" ? new TextEncoder().encode(source) : source };
}

function publish({ value: opened, diagnostics }: Outcome<Opened>, { machineOptions }: TranslateOptions): Translation {
  if (opened === undefined) return { diagnostics: diagnostics.map(diagnosticData) };
  const { about, target } = opened;
  const program: Program = {
    target: about.id,
    image: imageData(target, opened.program),
    symbols: Object.fromEntries(opened.program.symbols),
    objectFile() {
      const written = target.formats[0].write(opened.program);
      if (written.value === undefined) throw new Error(written.diagnostics[0]?.message);
      return written.value;
    },
  };
  loaded.set(program, { opened, options: machineOptions });
  return { program, diagnostics: diagnostics.map(diagnosticData) };
}

/** Compiles CD25, by default for SM25. Bytes are decoded as a file's would be. */
export async function compile(source: string | Uint8Array, options: CompileOptions = {}): Promise<Compilation> {
  const { target, name = "program.cd", optimise, machineOptions } = options;
  const outcome = await openCd25(asFile(source, name), { target, optimise, options: machineOptions });
  return { ...publish(outcome, options), ...(outcome.value && { assembly: outcome.value.assembly }) };
}

/** Assembles a file, or loads an object file. Without a target, exactly one machine must accept it. */
export async function assemble(source: string | Uint8Array, options: TranslateOptions = {}): Promise<Translation> {
  const { target, name = "program", machineOptions } = options;
  return publish(await openAssembly([asFile(source, name)], { target, options: machineOptions }), options);
}

/** Runs a program from its start. It can reach no files. */
export async function run(program: Program, options: RunOptions = {}): Promise<RunResult> {
  const found = loaded.get(program);
  if (found === undefined) throw new TypeError("run takes the 'program' that compile or assemble returned");
  const { input, maxSteps, extension } = options;
  const { about, program: image } = found.opened;
  const target = await about.load();
  const plan = { input, maxSteps, extension, options: found.options ?? {} };
  const { status, output, steps, processor, fault, warnings } = runBatch(target, image, plan);
  return {
    status,
    output,
    steps,
    registers: registerData(processor),
    ...(fault && { fault: faultData(target, fault) }),
    diagnostics: warnings.map((warning) => diagnosticData(warningDiagnostic(target, image, warning))),
  };
}
