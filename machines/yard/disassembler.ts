import { fromBigEndian, hex, toBigEndian, toSigned } from "../kit/bits.js";
import { type Decoded, disassembleImage, type DisassemblyHints, type DisassemblySyntax } from "../kit/disassembly.js";
import { isCanonical, longTarget, showAddress, showWord, targetOf } from "./decode.js";
import { isSkip, Op, rowOf } from "./instructions.js";
import { ADDRESS_SPACE } from "./board.js";
import { ITEM_SIZES, type YardProgram } from "./program.js";

type Read = (address: number) => number | undefined;

function wordAt(read: Read, address: number): number | undefined {
  const [high, low] = [read(address), read(address + 1)];
  return high === undefined || low === undefined ? undefined : (high << 8) | low;
}

function data(bytes: readonly number[], address: number): string {
  const size = [4, 2].find((each) => address % each === 0 && bytes.length % each === 0) ?? 1;
  const values = Array.from({ length: bytes.length / size }, (_, index) => fromBigEndian(bytes, index * size, size));
  return `dc.${size === 4 ? "q" : size === 2 ? "w" : "b"} ${values.map((each) => `$${hex(each, 2 * size)}`).join(", ")}`;
}

function statement(words: readonly number[], target: number | undefined): Decoded {
  return {
    units: words.flatMap((word) => toBigEndian(word, 2)),
    target,
    text: (label) => showWord(words.at(-1) ?? 0, label ?? showAddress(target ?? 0)),
  };
}

/** The assembler has rules about what follows a skip, and writes a long branch only together with its prefix. */
function decodeAt(read: Read, address: number, afterSkip: boolean): Decoded | undefined {
  const word = wordAt(read, address);
  if (word === undefined || address % 2 !== 0 || !isCanonical(word)) return undefined;
  const op = rowOf(word)?.op;
  if (op === Op.LongBranch || (op === Op.Spam && !afterSkip)) return undefined;
  const next = wordAt(read, address + 2);
  if (op === Op.Imm12 && next !== undefined && rowOf(next)?.op === Op.LongBranch && !afterSkip) {
    return statement([word, next], longTarget(next, address + 2, toSigned(word, 12)));
  }
  const target = targetOf(word, address);
  return target !== undefined && (target < 0 || target >= ADDRESS_SPACE) ? undefined : statement([word], target);
}

function createSyntax(): DisassemblySyntax {
  let skipped: number | undefined;
  return {
    unitDigits: 2,
    comment: ";",
    labelSuffix: ":",
    dataWidth: 8,
    decode(read, address) {
      const decoded = decodeAt(read, address, address === skipped);
      if (decoded !== undefined && isSkip(fromBigEndian(decoded.units, 0, 2))) skipped = address + 2;
      return decoded;
    },
    data,
    origin: (address) => [`org ${showAddress(address)}`],
  };
}

/** An object file has no placements, but still says what is data: each run of like items is one statement. */
function dataRuns(items: YardProgram["items"]): DisassemblyHints["placements"] {
  const runs: { kind: "data"; address: number; size: number }[] = [];
  for (const [address, kind] of items) {
    if (kind === "op16") continue;
    const last = runs.at(-1);
    const size = ITEM_SIZES[kind];
    if (last !== undefined && last.address + last.size === address && items.get(last.address) === kind)
      last.size += size;
    else runs.push({ kind: "data", address, size });
  }
  return runs;
}

export function disassemble({ image, labels, items, placements }: YardProgram): string {
  const known = placements.length > 0 ? placements : dataRuns(items);
  const usable = new Map([...labels].filter(([name]) => /^[A-Za-z_]/.test(name)));
  const lines = disassembleImage(image, createSyntax(), { labels: usable, placements: known });
  return `${lines.join("\n")}\n        end\n`;
}
