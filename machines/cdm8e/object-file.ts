/** The text object files of cocas, the authors' assembler: sections that have not been linked yet. */
import { reject, type Report } from "../../compiler/text/report.js";
import { lineSpans, type Source } from "../../compiler/text/source.js";
import { quote } from "../../compiler/text/wording.js";
import { Cursor } from "../kit/assembler/cursor.js";
import { checkRange } from "../kit/assembler/mistakes.js";
import { hex, hexOfUnits } from "../kit/bits.js";
import { CODE_SIZE } from "./architecture.js";
import type { Cdm8eProgram } from "./linker.js";
import { emptySection, patch, type Reference, type Section } from "./sections.js";

const ASECTS = "$abs";
const NAME = /[\w.]+/y;
const RECORD = /(?:TARG|FILE|ABS|NAME|ALIG|DATA|LOC|REL|NTRY|XTRN)\b/y;

export function isObjectText(text: string): boolean {
  return /^\s*TARG\s+CDM8E\b/.test(text);
}

class ObjectReader {
  readonly sections: Section[] = [];
  /** The latest section of each name, and the latest asect at each address. */
  private readonly rsects = new Map<string, Section>();
  private readonly asects = new Array<Section | undefined>(CODE_SIZE);

  readRecord(cursor: Cursor): void {
    const record = cursor.expect(RECORD, "a record such as ABS, NAME or XTRN").text;
    if (record === "FILE" || record === "LOC") return;
    if (record === "TARG") cursor.expect("CDM8E", "CDM8E");
    else if (record === "ALIG") cursor.expect(/0*1\b/y, "an alignment of 1");
    else if (record === "ABS") {
      const section = this.open(undefined, this.number(cursor), cursor);
      cursor.expect(":", "':'");
      this.readBytes(section, cursor);
      this.asects.fill(section, section.address, section.address + section.bytes.length);
    } else if (record === "NAME") {
      const name = cursor.expect(NAME, "a section's name").text;
      this.rsects.set(name, this.open(name, 0, cursor));
    } else if (record === "DATA") this.readBytes(this.rsect(cursor), cursor);
    else if (record === "REL") while (!cursor.atEnd()) this.readReference(cursor, this.rsect(cursor), undefined);
    else if (record === "NTRY") {
      const { text: name, span } = cursor.expect(NAME, "a label");
      const section = this.sections.at(-1) ?? this.open(undefined, 0, cursor);
      section.labels.push({ name, offset: this.number(cursor) - section.address, exported: true, span });
    } else this.readExternal(cursor);
    cursor.expectEnd();
  }

  private open(name: string | undefined, address: number, cursor: Cursor): Section {
    const section = emptySection(name, address, cursor.line);
    this.sections.push(section);
    return section;
  }

  private rsect(cursor: Cursor): Section {
    const section = this.sections.at(-1);
    if (section?.name !== undefined) return section;
    return reject({ code: "bad-object", message: "this record must follow a NAME record", span: cursor.line });
  }

  private number(cursor: Cursor, highest = CODE_SIZE): number {
    const { text, span } = cursor.expect(/[\da-f]{1,8}\b/iy, "a hexadecimal number");
    return checkRange(parseInt(text, 16), [0, highest], "the number", span);
  }

  private readBytes({ address, bytes }: Section, cursor: Cursor): void {
    while (!cursor.atEnd()) bytes.push(this.number(cursor, 0xff));
    checkRange(address + bytes.length, [0, CODE_SIZE], "the end of a section", cursor.line);
  }

  private readExternal(cursor: Cursor): void {
    const external = cursor.expect(NAME, "a label").text;
    cursor.expect(":", "':'");
    while (!cursor.atEnd()) {
      const { text, span } = cursor.take(ASECTS) ?? cursor.expect(NAME, "a section's name");
      const section = this.rsects.get(text);
      if (section === undefined && text !== ASECTS) {
        reject({ code: "bad-object", message: `no NAME record defines ${quote(text)}`, span });
      }
      this.readReference(cursor, section, external);
    }
  }

  /** `offset` for both bytes, `offset:0:1` for the low one, and `offset:1:2+low` for the high one. */
  private readReference(cursor: Cursor, rsect: Section | undefined, external: string | undefined): void {
    cursor.skipBlanks();
    const start = cursor.at;
    const address = this.number(cursor);
    const range = cursor.take(/:0:[12]|:1:2/y)?.text;
    const part = range === ":0:1" ? "low" : range === ":1:2" ? "high" : "both";
    const below = cursor.take("+") === undefined ? 0 : this.number(cursor, 0xff);
    const span = cursor.spanFrom(start);
    const section = rsect ?? this.asects[address];
    const offset = address - (section?.address ?? 0);
    const [first, second] = [section?.bytes[offset], part === "both" ? section?.bytes[offset + 1] : 0];
    if (section === undefined || first === undefined || second === undefined) {
      reject({ code: "bad-object", message: "this place is outside its section", span });
    }
    const addend = part === "high" ? 256 * first + below : first + 256 * second;
    section.references.push({ offset, part, external, addend, span });
  }
}

export function readObject(source: Source, report: Report): Section[] {
  const reader = new ObjectReader();
  for (const line of lineSpans(source)) {
    const cursor = new Cursor(line, undefined);
    if (!cursor.atEnd()) report.attempt(() => reader.readRecord(cursor));
  }
  return reader.sections;
}

function showReference({ address }: Section, { offset, part, addend }: Reference): string {
  const below = (addend & 0xff) === 0 ? "" : `+${hex(addend & 0xff, 1)}`;
  return hex(address + offset, 2) + { both: "", low: ":0:1", high: `:1:2${below}` }[part];
}

function entries({ address, labels }: Section): string[] {
  return labels
    .filter(({ exported }) => exported)
    .map(({ name, offset }) => `NTRY ${name} ${hex(address + offset, 2)}`);
}

export function writeObject(program: Cdm8eProgram): string {
  const sections =
    program.sections ??
    program.image.map(({ address, units }) => ({ ...emptySection(undefined, address), bytes: Array.from(units) }));
  const asects = sections
    .filter((section) => section.name === undefined && section.bytes.length + entries(section).length > 0)
    .sort((a, b) => a.address - b.address);
  const rsects = sections.filter(({ name }) => name !== undefined);
  const data = (section: Section): string =>
    hexOfUnits(
      patch(section, () => 0),
      2,
      " ",
    );

  const uses = new Map<string, string[]>();
  for (const section of [...asects, ...rsects]) {
    for (const reference of section.references) {
      if (reference.external === undefined) continue;
      const places = uses.get(reference.external) ?? [];
      uses.set(reference.external, places);
      places.push(`${section.name ?? ASECTS} ${showReference(section, reference)}`);
    }
  }
  const records = [
    "TARG CDM8E",
    ...asects.map((section) => `ABS  ${hex(section.address, 2)}: ${data(section)}`),
    ...asects.flatMap(entries),
    ...rsects.flatMap((section) => {
      const own = section.references.filter(({ external }) => external === undefined);
      const relocations = own.map((reference) => showReference(section, reference)).join(" ");
      return [`NAME ${section.name ?? ""}`, `DATA ${data(section)}`, `REL  ${relocations}`, ...entries(section)];
    }),
    ...Array.from(uses, ([name, places]) => `XTRN ${name}: ${places.join(" ")}`),
  ];
  return `${records.join("\n")}\n`;
}
