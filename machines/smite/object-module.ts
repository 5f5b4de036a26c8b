/** The SMite Virtual Machine, section 4.1: "SMITE", 0, ENDISM, WORD_SIZE, a word of length, and the code. */
import { type InputFile, isMarkedText } from "../../compiler/text/decode.js";
import type { Outcome } from "../../compiler/text/diagnostic.js";
import { collect, reject } from "../../compiler/text/report.js";
import { count, grouped, series } from "../../compiler/text/wording.js";
import type { ObjectFormat } from "../kit/target.js";
import {
  type Configuration,
  imageBytes,
  memorySize,
  programOf,
  readWord,
  type SmiteProgram,
  WORD_SIZES,
  wordBytes,
} from "./configuration.js";

const MAGIC = "SMITE\0";
const HEADER_BYTES = MAGIC.length + 2;

/** A first line that starts with `#!` lets a module be run as a script. */
function afterScriptLine(bytes: Uint8Array): Uint8Array {
  return bytes[0] === 0x23 && bytes[1] === 0x21 ? bytes.subarray(bytes.indexOf(0x0a) + 1) : bytes;
}

function magicOf(module: Uint8Array): string {
  return String.fromCharCode(...module.subarray(0, MAGIC.length)).toUpperCase();
}

function recognises({ name, bytes }: InputFile): boolean {
  const magic = magicOf(afterScriptLine(bytes));
  if (magic === MAGIC || (magic.startsWith("SMITE") && bytes.includes(0))) return true;
  if (magic.length > 1 && MAGIC.startsWith(magic)) return true;
  return name.toLowerCase().endsWith(".obj") && bytes.includes(0) && !isMarkedText(bytes);
}

function parse({ name, bytes }: InputFile): SmiteProgram {
  function refuse(cause: string): never {
    return reject({ code: "bad-module", message: `${name} is not a SMite object module that can be loaded: ${cause}` });
  }
  const module = afterScriptLine(bytes);
  if (!MAGIC.startsWith(magicOf(module))) refuse("it does not start with 'SMITE' and a zero byte");
  const [endism, wordSize] = module.subarray(MAGIC.length, HEADER_BYTES);
  if (endism === undefined || wordSize === undefined) refuse("it ends inside its header");
  if (endism > 1) refuse(`its ENDISM is ${endism}, not 0 or 1`);
  if (!WORD_SIZES.includes(wordSize))
    refuse(`its WORD_SIZE is ${wordSize}, not ${series(WORD_SIZES.map(String), "or")}`);
  if (module.length < HEADER_BYTES + wordSize) refuse("it ends inside its header");

  const configuration = { wordSize, bigEndian: endism === 1 };
  const length = readWord(configuration, module, HEADER_BYTES);
  const room = memorySize(configuration);
  if (length > room) refuse(`its ${grouped(length)} bytes of code do not fit in the ${grouped(room)} of memory`);
  const code = module.subarray(HEADER_BYTES + wordSize).subarray(0, Number(length));
  if (code.length < length) refuse(`its header promises ${count(Number(length), "byte")}, but it has ${code.length}`);
  return programOf(configuration, code);
}

export function readModule(files: readonly InputFile[]): Outcome<SmiteProgram> {
  return collect("load", () => {
    const [file, ...others] = files;
    if (file !== undefined && others.length === 0) return parse(file);
    const help = "give the assembly files together instead";
    return reject({ code: "one-module", message: "SMite object modules cannot be linked", help });
  });
}

export function writeModule(configuration: Configuration, code: Uint8Array): Uint8Array {
  const header = [
    ...new TextEncoder().encode(MAGIC),
    Number(configuration.bigEndian),
    configuration.wordSize,
    ...wordBytes(configuration, BigInt(code.length)),
  ];
  const module = new Uint8Array(header.length + code.length);
  module.set(header);
  module.set(code, header.length);
  return module;
}

export const OBJECT_MODULE: ObjectFormat<SmiteProgram> = {
  name: "obj",
  extension: ".obj",
  recognises,
  read: readModule,
  write: (program) => ({ value: writeModule(program, imageBytes(program)), diagnostics: [] }),
};
