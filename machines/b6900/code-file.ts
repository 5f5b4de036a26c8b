/** The object file: a heading, then each area's kind and length followed by its words in hexadecimal, then `end`. */
import { decodeSource, type InputFile } from "../../compiler/text/decode.js";
import { collect, reject } from "../../compiler/text/report.js";
import { lineSpans, type Span, textOf } from "../../compiler/text/source.js";
import { count, grouped, quote } from "../../compiler/text/wording.js";
import type { Program } from "../../runtime/program.js";
import { hex, toUnsigned } from "../kit/bits.js";
import type { ObjectFormat } from "../kit/target.js";
import { type Area, type AreaKind, areasOf, entryOf, imageOf, MAX_AREA_WORDS, MAX_AREAS } from "./areas.js";
import type { Model } from "./model.js";
import { CONTROL, MAX_LENGTH, MAX_SEGMENT_WORDS, SINGLE, tagOf } from "./words.js";

const HEADING = /^\s*(B6[59]00)\s+code\s+file\b/i;
const WORDS_A_LINE = 6;
const WORDS_A_UNIT: Readonly<Record<AreaKind, number>> = { code: 1, single: 1, double: 2, text: 1 / 6 };
const TAGS: Partial<Record<AreaKind, number>> = { code: CONTROL, text: SINGLE };

function write(model: Model, { image }: Program): string {
  const lines = [`${model.name} code file`];
  for (const { kind, length, words } of areasOf(image)) {
    lines.push(`${kind} ${length}`);
    for (let at = 0; at < words.length; at += WORDS_A_LINE) {
      lines.push(
        `  ${words
          .slice(at, at + WORDS_A_LINE)
          .map((word) => hex(word, 13))
          .join(" ")}`,
      );
    }
  }
  return `${lines.join("\n")}\nend\n`;
}

function* tokensOf(file: InputFile): Generator<Span, undefined> {
  for (const line of lineSpans(decodeSource(file))) {
    for (const { 0: text, index } of textOf(line).matchAll(/\S+/g)) {
      yield { source: line.source, start: line.start + index, end: line.start + index + text.length };
    }
  }
}

function read(model: Model, file: InputFile): Program {
  const tokens = tokensOf(file);
  let span: Span | undefined;
  const damaged = (message: string, help?: string): never => reject({ code: "bad-object", message, span, help });
  function expect(pattern: RegExp, what: string): string {
    const token = tokens.next().value;
    if (token === undefined) return damaged(`the file ends where ${what} should come`, "it may have been cut short");
    span = token;
    return pattern.test(textOf(token))
      ? textOf(token).toLowerCase()
      : damaged(`expected ${what}, found ${quote(textOf(token))}`);
  }

  const id = expect(/^B6[59]00$/i, "the machine's name");
  if (id !== model.id) damaged(`this code file is for the ${id.toUpperCase()}`, `run it with -t ${id}`);
  for (const word of ["code", "file"]) expect(new RegExp(`^${word}$`, "i"), `'${word}'`);

  const areas: Area[] = [];
  let total = 0;
  for (let kind; (kind = expect(/^(code|single|double|text|end)$/i, "code, single, double, text or end")) !== "end";) {
    const area = kind as AreaKind;
    const length = Number(expect(/^\d+$/, "the area's length"));
    const size = Math.ceil(length * WORDS_A_UNIT[area]);
    total += size + 1;
    if (
      length > (area === "code" ? MAX_SEGMENT_WORDS : MAX_LENGTH) ||
      total > MAX_AREA_WORDS ||
      areas.length >= MAX_AREAS
    ) {
      damaged(`an area of length ${grouped(length)} does not fit, after ${count(areas.length, "other")}`);
    }
    const words = Array.from({ length: size }, () => {
      const word = parseInt(expect(/^[0-7][\da-f]{12}$/i, "a word of 13 hexadecimal digits"), 16);
      return tagOf(word) === (TAGS[area] ?? tagOf(word))
        ? word
        : damaged(`every word of ${area} has tag ${TAGS[area] ?? 0}`);
    });
    if (area === "text" && toUnsigned(words.at(-1) ?? 0, 8 * (6 * size - length)) !== 0) {
      damaged("the last word of a text is filled out with zeros");
    }
    areas.push({ kind: area, length, words });
  }
  if (areas.length === 0) damaged("the file has no areas");
  if ((span = tokens.next().value) !== undefined) damaged("nothing may follow 'end'");
  const image = imageOf(areas);
  return { image, entry: entryOf(areasOf(image)), symbols: new Map(), labels: new Map(), placements: [] };
}

export function codeFile(model: Model): ObjectFormat {
  return {
    name: "code",
    extension: ".code",
    recognises: (file) => HEADING.test(decodeSource({ ...file, bytes: file.bytes.subarray(0, 256) }).text),
    read: ([file, second]) =>
      collect("load", () => {
        if (file !== undefined && second === undefined) return read(model, file);
        const help = "assemble their sources together";
        return reject({ code: "one-file", message: "a code file is a whole program, so two cannot be linked", help });
      }),
    write: (program) => ({ value: write(model, program), diagnostics: [] }),
  };
}
