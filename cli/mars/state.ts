/** The registers and memory that MARS prints after a run. */
import { hex } from "../../machines/kit/bits.js";
import { asciiWord } from "../../machines/mips/dumps.js";
import { hexWord } from "../../machines/mips/layouts.js";
import { floatNumber, registerName, registerNumber } from "../../machines/mips/registers.js";
import type { Processor } from "../../runtime/processor.js";
import { realText, shortestSingle } from "../../runtime/real-text.js";
import type { Range, Request } from "./words.js";

const WORDS_A_LINE = 4;

export function registerValue(processor: Processor, name: string): number {
  return Number(processor.registers().find((register) => register.name === name)?.value);
}

export function wordAt(processor: Processor, address: number): number | undefined {
  const word = processor.word(address);
  return word && parseInt(word.hex, 16);
}

function showWord(word: number, { notation }: Request): string {
  return notation === "hex" ? hexWord(word) : notation === "dec" ? String(word | 0) : asciiWord(word);
}

/** An even register is shown alone, and then with the next as a double. */
function showFloat(processor: Processor, number: number, { notation }: Request): string {
  const low = registerValue(processor, `$f${number}`);
  const high = registerValue(processor, `$f${number | 1}`);
  const { buffer } = Uint32Array.of(low, high);
  const [[single = 0], [double = 0]] = [new Float32Array(buffer), new Float64Array(buffer)];
  const texts = {
    hex: [hexWord(low), hexWord(high) + hex(low, 8)],
    dec: [realText(shortestSingle(single)), realText(double)],
    ascii: [asciiWord(low), asciiWord(high) + asciiWord(low)],
  };
  return texts[notation].slice(0, 2 - (number % 2)).join("\t");
}

export function showRegister(processor: Processor, name: string, request: Request): string {
  const float = floatNumber(name);
  const text =
    float === undefined
      ? showWord(registerValue(processor, registerName(registerNumber(name) ?? 0)), request)
      : showFloat(processor, float, request);
  return `${request.switches.has("b") ? "" : `${name}\t`}${text}\n`;
}

export function* memoryLines(processor: Processor, { from, to }: Range, request: Request): Generator<string> {
  for (let start = from; start <= to; start += 4 * WORDS_A_LINE) {
    let line = request.switches.has("b") ? "" : `Mem[${hexWord(start)}]\t`;
    for (let address = start; address <= to && address < start + 4 * WORDS_A_LINE; address += 4) {
      const word = wordAt(processor, address);
      line += `${word === undefined ? `Invalid address: ${address | 0}` : showWord(word, request)}\t`;
    }
    yield `${line}\n`;
  }
}
