/** The `.mod` file: four sections, each a count of words and then their contents. */
import { decodeSource, decodeText, type InputFile } from "../../compiler/text/decode.js";
import { type Outcome, rejected } from "../../compiler/text/diagnostic.js";
import { collect, reject, type Report } from "../../compiler/text/report.js";
import type { Source, Span } from "../../compiler/text/source.js";
import { count, grouped, quote } from "../../compiler/text/wording.js";
import { END_OF_INPUT } from "../../runtime/console.js";
import { findNumber, type FoundNumber, integerOf } from "../../runtime/number-stream.js";
import type { ObjectFormat } from "../kit/target.js";
import { MEMORY_WORDS, type Module, programOf, type Sm25Program, WORD } from "./module.js";

const COUNT_HELP = "each of the four sections starts with its size in words; code and strings have 8 numbers a word";

function readModule(source: Source, report: Report): Sm25Program {
  const codeAt = (offset: number): number =>
    offset < source.text.length ? source.text.charCodeAt(offset) : END_OF_INPUT;
  const spanOf = ({ text, end }: FoundNumber): Span => ({ source, start: end - text.length, end });
  let last: FoundNumber = { text: "", end: 0 };
  let wordsLeft = MEMORY_WORDS;

  function next(): FoundNumber | undefined {
    const found = findNumber(codeAt, last.end, true);
    last = found ?? last;
    return found;
  }

  function endsEarly(message: string): never {
    return reject({ code: "short-module", message, span: spanOf(last), help: COUNT_HELP });
  }

  function section(name: string, numbersPerWord: number): FoundNumber[] {
    const head = next() ?? endsEarly(`the module ends before the size of its ${name} section`);
    const words = Number(integerOf(head.text));
    if (words < 0 || words > wordsLeft) {
      const message = `the ${name} section cannot have ${quote(head.text)} words: there is room for ${grouped(wordsLeft)}`;
      reject({ code: "section-size", message, span: spanOf(head), help: COUNT_HELP });
    }
    wordsLeft -= words;
    const wanted = words * numbersPerWord;
    const promise = `the ${name} section should hold ${count(wanted, "number")}`;
    return Array.from({ length: wanted }, (_, index) => next() ?? endsEarly(`${promise}, but ends after ${index}`));
  }

  function bytes(numbers: readonly FoundNumber[], help: string): number[] {
    const values = numbers.map(({ text }) =>
      text.length < 10 ? +text | 0 : Number(BigInt.asIntN(32, integerOf(text))),
    );
    const [first, ...others] = numbers.filter((_, index) => values[index]! >>> 0 > 255);
    if (first !== undefined) {
      const more = others.length > 0 ? ` (one of ${others.length + 1} such numbers here)` : "";
      const message = `${quote(first.text)} is not a byte${more}; it is loaded as the course simulator loads it`;
      report.warn({ code: "oversized-byte", message, span: spanOf(first), help });
    }
    return values;
  }

  const code = section("instruction", WORD);
  const module: Module = {
    code: bytes(code, "split an operand into bytes from 0 to 255, high byte first"),
    integers: section("integer", 1).map(({ text }) => text),
    reals: section("real", 1).map(({ text }) => text),
    strings: bytes(section("string", WORD), "write a character beyond 255 as its UTF-8 bytes"),
  };
  if (next() !== undefined) {
    const message = "the module's last section has ended, so the numbers from here on are ignored";
    report.warn({ code: "extra-numbers", message, span: spanOf(last), help: COUNT_HELP });
  }
  return { ...programOf(module), codeSpan: (offset) => code[offset] && spanOf(code[offset]) };
}

function writeModule({ code, integers, reals, strings }: Module): string {
  const words = (bytes: readonly number[]): string[] =>
    Array.from({ length: bytes.length / WORD }, (_, word) =>
      bytes
        .slice(WORD * word, WORD * (word + 1))
        .map((byte) => String(byte).padStart(3))
        .join(" "),
    );
  return [words(code), integers, reals, words(strings)]
    .map((lines) => `${[lines.length, ...lines].join("\n")}\n`)
    .join("");
}

export const MODULE_FORMAT: ObjectFormat<Sm25Program> = {
  name: "mod",
  extension: ".mod",
  recognises: ({ name, bytes }: InputFile) =>
    /\.mod$/i.test(name) || /^\s*\d{1,4}\s+\d{1,2}\s[\s\d.-]*$/.test(decodeText(bytes.subarray(0, 512))),
  read([file, ...others]): Outcome<Sm25Program> {
    if (file === undefined || others.length > 0) {
      return rejected("load", { code: "one-module", message: "SM25 modules cannot be linked: give exactly one" });
    }
    return collect("load", (report) => readModule(decodeSource(file), report));
  },
  write: ({ module }) => ({ value: writeModule(module), diagnostics: [] }),
};
