/** The linking loader: places control sections, resolves their imports and applies their modification records. */
import { giveUp, reject, type Report } from "../../compiler/text/report.js";
import { didYouMean } from "../../compiler/text/suggest.js";
import { quote } from "../../compiler/text/wording.js";
import { codeLabels, ImageBuilder } from "../kit/assembler/image.js";
import { fromBigEndian, toBigEndian, toUnsigned } from "../kit/bits.js";
import type { Model } from "./instructions.js";
import { type Export, type Modification, NAME_LENGTH, type Section, showAddress, type SicProgram } from "./sections.js";

interface Placed {
  readonly section: Section;
  /** How far it has moved from its own addresses. */
  readonly shift: number;
}

/** Each follows the last, except that one which names an address of its own has it if that is free. */
function place(model: Model, sections: readonly Section[]): Placed[] {
  const taken = new Uint8Array(model.memoryBytes);
  let end = 0;
  return sections.map((section) => {
    const { start, length, span } = section;
    const address = start > 0 && !taken.subarray(start, start + length).includes(1) ? start : end;
    if (address + length > model.memoryBytes) {
      const message = `this section would end at ${showAddress(address + length - 1)}, beyond the end of memory`;
      giveUp({ code: "memory-full", message, span, help: model.xe ? undefined : "plain SIC has 32 KiB; try -t sicxe" });
    }
    taken.fill(1, address, address + length);
    end = Math.max(end, address + length);
    return { section, shift: address - start };
  });
}

function loaded({ address, absolute }: Export, shift: number): number {
  return absolute ? address : address + shift;
}

function externalSymbols(placed: readonly Placed[], report: Report): Map<string, Export> {
  const table = new Map<string, Export>();
  for (const { section, shift } of placed) {
    for (const symbol of section.exports) {
      const [first, address] = [table.get(symbol.name), loaded(symbol, shift)];
      if (first === undefined || first.address === address) table.set(symbol.name, { ...symbol, address });
      else {
        const notes = first.span && [{ span: first.span, message: "it is first exported here" }];
        report.error({
          code: "duplicate-symbol",
          message: `${quote(symbol.name)} is exported twice`,
          span: symbol.span,
          notes,
        });
      }
    }
  }
  for (const { section, shift } of placed) {
    const name = section.name.slice(0, NAME_LENGTH);
    if (!table.has(name)) table.set(name, { name, address: section.start + shift, absolute: false });
  }
  return table;
}

function modify(memory: Uint8Array, address: number, { halfBytes, span }: Modification, amount: number): void {
  // The top bit of a SIC instruction's four half-bytes is x.
  const bits = halfBytes === 4 ? 15 : halfBytes * 4;
  const size = Math.ceil(halfBytes / 2);
  const bytes = fromBigEndian(memory, address, size);
  const field = toUnsigned(bytes, bits);
  // A wider field may pass out of range on the way, as in +END-BEGIN.
  if (bits < 20 && field + amount >= 2 ** bits) {
    const message = `linking moves this address to ${showAddress(field + amount)}, which does not fit in ${bits} bits`;
    reject({ code: "out-of-reach", message, span, help: "put + before the mnemonic to use format 4" });
  }
  memory.set(toBigEndian(bytes - field + toUnsigned(field + amount, bits), size), address);
}

/** A name that an earlier section has too is known as `SECTION.NAME`. */
function allSymbols(placed: readonly Placed[]): { symbols: Map<string, number>; constants: Set<string> } {
  const symbols = new Map<string, number>();
  const constants = new Set<string>();
  for (const { section, shift } of placed) {
    for (const symbol of section.symbols) {
      const name = symbols.has(symbol.name) ? `${section.name}.${symbol.name}` : symbol.name;
      symbols.set(name, loaded(symbol, shift));
      if (symbol.absolute) constants.add(name);
    }
  }
  return { symbols, constants };
}

/** With `unlinked`, an import that nothing exports is left for a later link. */
export function link(model: Model, sections: readonly Section[], unlinked: boolean, report: Report): SicProgram {
  const placed = place(model, sections);
  const externals = externalSymbols(placed, report);
  const memory = new Uint8Array(model.memoryBytes);
  const image = new ImageBuilder(model.memoryBytes);

  function addressOf(name: string, { span }: Modification): number {
    const address = externals.get(name)?.address;
    if (address !== undefined || unlinked) return address ?? 0;
    const help =
      didYouMean(name, externals.keys()) ?? "give the file with its EXTDEF too, or use --unlinked to link it later";
    return reject({ code: "unresolved-import", message: `no section exports ${quote(name)}`, span, help });
  }

  for (const { section, shift } of placed) {
    for (const { address, units } of section.text) memory.set(units, address + shift);
    for (const each of section.modifications) {
      const amount = (): number => each.sign * (each.name === undefined ? shift : addressOf(each.name, each));
      report.attempt(() => modify(memory, each.address + shift, each, amount()));
    }
    for (const { address, units } of section.text) {
      image.write(address + shift, memory.subarray(address + shift, address + shift + units.length));
    }
  }

  const placements = placed.flatMap(({ section, shift }) =>
    section.placements.map((each) => ({ ...each, address: each.address + shift })),
  );
  if (!report.failed() && sections.every(({ text }) => text.length === 0)) {
    report.warn({ code: "empty-program", message: "this program has no instructions and no data" });
  }
  const main = placed.find(({ section }) => section.entry !== undefined) ?? placed[0];
  const { symbols, constants } = allSymbols(placed);
  return {
    image: image.segments("overwrite"),
    entry: main === undefined ? 0 : (main.section.entry ?? main.section.start) + main.shift,
    symbols,
    labels: placements.length === 0 ? symbols : codeLabels(symbols, placements, (name) => !constants.has(name)),
    placements,
    sections,
    unlinked,
  };
}
