/** What a machine's folder offers: a light `About`, and behind it the `Target` and its `BackEnd`. */
import type { InputFile, LegacyEncoding } from "../../compiler/text/decode.js";
import type { Diagnostic, Outcome } from "../../compiler/text/diagnostic.js";
import type { Source } from "../../compiler/text/source.js";
import type { Machine, MachineOptions } from "../../runtime/machine.js";
import type { Program } from "../../runtime/program.js";
import type { BackEnd } from "./back-end/contract.js";

/** All that is known of a machine without loading it. */
export interface About {
  readonly id: string;
  readonly title: string;
  /** The id of the fuller machine that this is a plainer model of. */
  readonly modelOf?: string;
  /** What a CD25 `integer` and `real` are here. */
  readonly integers: string;
  readonly reals: string;
  /** The endings of its assembly and object files, so that only likely machines are loaded to recognise one. */
  readonly extensions: readonly string[];
  readonly options: readonly OptionSpec[];
  load(): Promise<Target>;
  loadBackEnd?(): Promise<BackEnd>;
}

export interface OptionSpec {
  /** Such as `--quirks` or `--word-size <bytes>`. */
  readonly flags: string;
  readonly description: string;
  readonly choices?: readonly string[];
  /** Its value is then a list. */
  readonly repeatable?: boolean;
}

export interface AssemblyContext {
  readonly options: MachineOptions;
  /** Reads a file that `from` names, relative to `from`. The same file always comes back under the same name. */
  include(name: string, from: Source): InputFile | { readonly error: string };
}

export const NO_INCLUDES: AssemblyContext["include"] = () => ({ error: "no files can be included here" });

export interface ObjectFormat<Loaded extends Program = Program> {
  /** For `asm --format`. */
  readonly name: string;
  readonly extension: string;
  /** Whether a file is meant to be in this format, even a damaged one. It must say no to assembly. */
  recognises?(file: InputFile): boolean;
  /** Links the files, or rejects more than one. Absent for a format that is only written. */
  read?(files: readonly InputFile[], options: MachineOptions): Outcome<Loaded>;
  write(program: Loaded): Outcome<string | Uint8Array>;
}

/** The instruction table, as the machine's page in the docs shows it. */
export interface Reference {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Target<Loaded extends Program = Program> extends Machine<Loaded> {
  readonly legacyEncoding?: LegacyEncoding;
  /** Several sources are linked in the order given. */
  assemble(sources: readonly Source[], context: AssemblyContext): Outcome<Loaded>;
  /** The first is the one that `compile` and `asm` write by default. */
  readonly formats: readonly [ObjectFormat<Loaded>, ...ObjectFormat<Loaded>[]];
  /** Assembly that assembles back to the same image. */
  disassemble(program: Loaded): string;
  /** Its users' own listing format, where they have one; otherwise the kit's serves. */
  listing?(program: Loaded): string;
  /** Finds mistakes in a program without running it. */
  verify?(program: Loaded): Promise<Diagnostic[]>;
  reference(): Reference;
}
