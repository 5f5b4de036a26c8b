/** Code memory as a file: Logisim's text form, for a circuit's ROM, and the 65,536 bytes as they are. */
import { decodeSource, decodeText, type InputFile } from "../../compiler/text/decode.js";
import { type Outcome, rejected } from "../../compiler/text/diagnostic.js";
import { collect, giveUp, reject, type Report } from "../../compiler/text/report.js";
import { lineSpans } from "../../compiler/text/source.js";
import { grouped, quote } from "../../compiler/text/wording.js";
import { Cursor } from "../kit/assembler/cursor.js";
import { hex } from "../kit/bits.js";
import type { ObjectFormat } from "../kit/target.js";
import { CODE_SIZE } from "./architecture.js";
import type { Cdm8eProgram } from "./linker.js";

const HEADER = /v2\.0\s+raw/y;
const SHORTEST_RUN = 5;
const TOO_LONG = `code memory holds only ${grouped(CODE_SIZE)} bytes`;

function readLogisim(file: InputFile, report: Report): Uint8Array {
  const memory = new Uint8Array(CODE_SIZE);
  let size = 0;
  function readValue(cursor: Cursor): void {
    const { text, span } = cursor.expect(/[^\s#]+/y, "a value");
    const [, times = "1", digits] = /^(?:(\d+)\*)?0*([\da-f]{1,2})$/i.exec(text) ?? [];
    const help = "write a byte in hexadecimal with no prefix, or N*byte with N in decimal";
    if (digits === undefined) reject({ code: "bad-image", message: `${quote(text)} is not a byte`, span, help });
    if (size + Number(times) > CODE_SIZE) giveUp({ code: "memory-full", message: TOO_LONG, span });
    memory.fill(parseInt(digits, 16), size, size + Number(times));
    size += Number(times);
  }

  let started = false;
  for (const line of lineSpans(decodeSource(file))) {
    const cursor = new Cursor(line, /#/y);
    if (!started && !cursor.atEnd())
      started = cursor.expect(HEADER, "'v2.0 raw', which starts a Logisim image").text !== "";
    while (!cursor.atEnd()) report.attempt(() => readValue(cursor));
  }
  if (!started) reject({ code: "bad-image", message: `${file.name} is empty, but a Logisim image starts 'v2.0 raw'` });
  return memory.subarray(0, size);
}

function readRaw({ name, bytes }: InputFile): Uint8Array {
  if (bytes.length <= CODE_SIZE) return bytes;
  return reject({ code: "memory-full", message: `${name} has ${grouped(bytes.length)} bytes, but ${TOO_LONG}` });
}

function writeLogisim(memory: Uint8Array): string {
  let text = "v2.0 raw\n";
  let next = 0;
  memory.forEach((byte, address) => {
    if (byte === 0) return;
    const zeros = address - next;
    text += `${zeros < SHORTEST_RUN ? "00\n".repeat(zeros) : `${zeros}*00\n# 0x${hex(address, 1)}\n`}${hex(byte, 2)}\n`;
    next = address + 1;
  });
  return text;
}

function reader(
  read: (file: InputFile, report: Report) => Uint8Array,
): (files: readonly InputFile[]) => Outcome<Cdm8eProgram> {
  return ([file, ...others]) =>
    collect("load", (report) => {
      if (file === undefined || others.length > 0) {
        reject({ code: "one-image", message: "images cannot be linked", help: "link assembly or .obj files instead" });
      }
      const units = read(file, report);
      const image = units.length === 0 ? [] : [{ address: 0, units }];
      return { image, data: [], entry: 0, symbols: new Map(), labels: new Map(), placements: [] };
    });
}

function writer(write: (memory: Uint8Array) => string | Uint8Array): ObjectFormat<Cdm8eProgram>["write"] {
  return ({ image, unlinked }) => {
    if (unlinked === true) {
      return rejected("load", { code: "unlinked", message: "an image must be linked", help: "add --format obj" });
    }
    const memory = new Uint8Array(CODE_SIZE);
    for (const { address, units } of image) memory.set(units, address);
    return { value: write(memory), diagnostics: [] };
  };
}

export const LOGISIM_IMAGE: ObjectFormat<Cdm8eProgram> = {
  name: "img",
  extension: ".img",
  recognises: ({ name, bytes }) => /\.img$/i.test(name) || /^\s*v2\.0\s+raw/.test(decodeText(bytes.subarray(0, 64))),
  read: reader(readLogisim),
  write: writer(writeLogisim),
};

export const RAW_IMAGE: ObjectFormat<Cdm8eProgram> = {
  name: "bin",
  extension: ".bin",
  recognises: ({ name }) => /\.bin$/i.test(name),
  read: reader(readRaw),
  write: writer((memory) => memory),
};
