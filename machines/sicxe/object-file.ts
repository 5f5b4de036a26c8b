/** Object files: for each control section, the text records H, D, R, T, M and E. */
import { decodeSource, type InputFile } from "../../compiler/text/decode.js";
import { type Outcome, rejected } from "../../compiler/text/diagnostic.js";
import { collect, reject, type Report } from "../../compiler/text/report.js";
import { lineSpans, type Span, textOf } from "../../compiler/text/source.js";
import { count, quote } from "../../compiler/text/wording.js";
import { ImageBuilder } from "../kit/assembler/image.js";
import { hexOfUnits, toUnsigned } from "../kit/bits.js";
import type { ObjectFormat } from "../kit/target.js";
import type { Model } from "./instructions.js";
import { link } from "./linker.js";
import {
  type Export,
  type Modification,
  NAME_LENGTH,
  type Section,
  showAddress,
  type SicProgram,
  upperHex,
} from "./sections.js";

/** Each pattern is for a record whose separators, blanks or the textbook's `^`, have become single blanks. */
const RECORDS = {
  H: [/^H ?(\S{0,40}?) ?([\dA-F]{6}) ?([\dA-F]{6})$/i, "H name:6 start:6 length:6"],
  D: [/^D((?: ?(?:\S{1,6} |\S{6})[\dA-F]{6})*)$/i, "D, then name:6 address:6 for each export"],
  R: [/^R(.*)$/i, "R, then name:6 for each import"],
  T: [/^T ?([\dA-F]{6}) ?([\dA-F]{2})([\dA-F ]*)$/i, "T address:6 count:2 bytes"],
  M: [/^M ?([\dA-F]{6}) ?(0[1-6]) ?(?:([+-]) ?(\S*))?$/i, "M address:6 halfbytes:2, then perhaps +name or -name"],
  E: [/^E ?([\dA-F]{6})?$/i, "E, then perhaps entry:6"],
} as const;
const BYTES_A_RECORD = 30;
const LONGEST_RECORD = 1 << 16;

interface Draft extends Pick<Section, "name" | "start"> {
  length: number;
  readonly span: Span;
  readonly exports: Export[];
  readonly imports: string[];
  readonly image: ImageBuilder;
  readonly modifications: Modification[];
}

function tidy(record: string): string {
  return record.replace(/[\s^]+/g, " ").trim();
}

function damaged(message: string, span: Span | undefined, help?: string): never {
  return reject({ code: "bad-record", message, span, help });
}

function fieldsOf(record: string, span: Span): string[] {
  const letter = record.charAt(0).toUpperCase();
  if (!(letter in RECORDS)) damaged(`a record starts with H, D, R, T, M or E, not ${quote(letter)}`, span);
  const [pattern, form] = RECORDS[letter as keyof typeof RECORDS];
  const match = record.length > LONGEST_RECORD ? null : pattern.exec(record);
  return [letter, ...(match?.slice(1) ?? damaged(`this ${letter} record is malformed`, span, `it is written ${form}`))];
}

/** A D record counts from the start of its section. Some assemblers write the address itself, which shows if only that fits. */
function exportedAddress({ start, length }: Draft, value: number): number {
  const isAddress = value > length && value >= start && value <= start + length;
  return isAddress ? value : toUnsigned(start + value, 24);
}

function addRecord(draft: Draft, [letter, first = "", second = "", third = "", name = ""]: string[], span: Span): void {
  const address = parseInt(first, 16);
  const checkInside = (size: number): void => {
    if (address >= draft.start && address + size <= draft.start + draft.length) return;
    const extent = `${count(draft.length, "byte")} at ${showAddress(draft.start)}`;
    damaged(`this record lies outside its section, whose H record gives it ${extent}`, span);
  };
  if (letter === "R") for (const [each] of first.matchAll(/\S{1,6}/g)) draft.imports.push(each);
  else if (letter === "D") {
    for (const [, each = "", digits = ""] of first.matchAll(/ ?(\S{1,6} |\S{6})([\dA-F]{6})/giy)) {
      const address = exportedAddress(draft, parseInt(digits, 16));
      draft.exports.push({ name: each.trim(), address, absolute: false, span });
    }
  } else if (letter === "T") {
    const [digits, size] = [third.replaceAll(" ", ""), parseInt(second, 16)];
    if (digits.length !== 2 * size)
      damaged(`this record promises ${count(size, "byte")} but holds ${digits.length / 2}`, span);
    // What an ORG puts beyond the end of a section, SicTools leaves out of its length.
    draft.length = Math.max(draft.length, address + size - draft.start);
    checkInside(size);
    draft.image.write(
      address,
      (digits.match(/../g) ?? []).map((pair) => parseInt(pair, 16)),
      span,
    );
  } else {
    const halfBytes = Number(second);
    checkInside(Math.ceil(halfBytes / 2));
    const own = name === "" || name === draft.name;
    draft.modifications.push({ address, halfBytes, sign: third === "-" ? -1 : 1, name: own ? undefined : name, span });
  }
}

function finish({ image, ...draft }: Draft, digits: string | undefined): Section {
  const { name, start, exports } = draft;
  const entry = digits === undefined ? undefined : parseInt(digits, 16);
  const symbols =
    name === "" || exports.some((each) => each.name === name)
      ? exports
      : [{ name, address: start, absolute: false }, ...exports];
  // SicTools writes 0 for a program that has no END, wherever it starts.
  return { ...draft, text: image.segments("overwrite"), entry: entry === 0 ? start : entry, symbols, placements: [] };
}

function readSections(model: Model, file: InputFile, report: Report): Section[] {
  const sections: Section[] = [];
  let draft: Draft | undefined;

  function read(fields: string[], span: Span): void {
    const [letter, first, start = "", length = ""] = fields;
    if (letter === "H") {
      checkEnded();
      const header = { name: first ?? "", start: parseInt(start, 16), length: parseInt(length, 16), span };
      draft = { ...header, exports: [], imports: [], image: new ImageBuilder(model.memoryBytes), modifications: [] };
    } else if (draft === undefined) damaged("an H record must come before this one", span);
    else if (letter !== "E") addRecord(draft, fields, span);
    else {
      sections.push(finish(draft, first));
      draft = undefined;
    }
  }

  function checkEnded(): void {
    if (draft === undefined) return;
    report.error({
      code: "bad-record",
      message: "this section has no E record",
      span: draft.span,
      help: "the file may have been cut short",
    });
  }

  for (const span of lineSpans(decodeSource(file))) {
    const record = tidy(textOf(span));
    if (record !== "") report.attempt(() => read(fieldsOf(record, span), span));
  }
  checkEnded();
  return sections;
}

function inRecords(letter: string, fields: readonly string[], most: number): string[] {
  return Array.from(
    { length: Math.ceil(fields.length / most) },
    (_, index) => letter + fields.slice(index * most, (index + 1) * most).join(""),
  );
}

function writeSection({ name, start, length, exports, imports, text, modifications, entry }: Section): string[] {
  const field = (word: string): string => word.slice(0, NAME_LENGTH).padEnd(NAME_LENGTH);
  const textRecords = text.flatMap(({ address, units }) => {
    const bytes = Uint8Array.from(units);
    return Array.from({ length: Math.ceil(bytes.length / BYTES_A_RECORD) }, (_, index) => {
      const part = bytes.subarray(index * BYTES_A_RECORD, (index + 1) * BYTES_A_RECORD);
      return `T${upperHex(address + index * BYTES_A_RECORD, 6)}${upperHex(part.length, 2)}${hexOfUnits(part, 2).toUpperCase()}`;
    });
  });
  const modificationRecords = modifications.map((each) => {
    const symbol =
      each.sign < 0 ? `-${each.name ?? field(name).trim()}` : each.name === undefined ? "" : `+${each.name}`;
    return `M${upperHex(each.address, 6)}${upperHex(each.halfBytes, 2)}${symbol}`;
  });
  return [
    `H${field(name)}${upperHex(start, 6)}${upperHex(length, 6)}`,
    ...inRecords(
      "D",
      exports.map((each) => field(each.name) + upperHex(toUnsigned(each.address - start, 24), 6)),
      6,
    ),
    ...inRecords("R", imports.map(field), 12),
    ...textRecords,
    ...modificationRecords,
    `E${entry === undefined ? "" : upperHex(entry, 6)}`,
  ];
}

/** The whole program as one section that needs no linker, for loaders that read only H, T and E. */
function asAbsolute({ image, entry, sections }: SicProgram): Section {
  const [start, last] = [image[0]?.address ?? 0, image.at(-1)];
  const length = last === undefined ? 0 : last.address + last.units.length - start;
  const none = { exports: [], imports: [], modifications: [], symbols: [], placements: [], span: undefined };
  return { ...none, name: sections[0]?.name ?? "", start, length, text: image, entry };
}

function writeFile(sections: readonly Section[]): Outcome<string> {
  return { value: `${sections.flatMap(writeSection).join("\n")}\n`, diagnostics: [] };
}

export function objectFormats(model: Model): [ObjectFormat<SicProgram>, ObjectFormat<SicProgram>] {
  const relocatable: ObjectFormat<SicProgram> = {
    name: "obj",
    extension: ".obj",
    recognises(file) {
      const first = tidy(/\S.{0,200}/.exec(decodeSource(file).text)?.[0] ?? "");
      return (
        RECORDS.H[0].test(first) || (/\.obj$/i.test(file.name) && /^[HT]/.test(first) && !/\bSTART\b/i.test(first))
      );
    },
    read: (files, options) =>
      collect("load", (report) => {
        const sections = files.flatMap((file) => readSections(model, file, report));
        return report.failed() ? undefined : link(model, sections, options.unlinked === true, report);
      }),
    write: ({ sections }) => writeFile(sections),
  };
  const absolute: ObjectFormat<SicProgram> = {
    name: "absolute",
    extension: ".obj",
    write: (program) =>
      program.unlinked
        ? rejected("load", { code: "unlinked", message: "an absolute file must be linked", help: "use --format obj" })
        : writeFile([asAbsolute(program)]),
  };
  return [relocatable, absolute];
}
