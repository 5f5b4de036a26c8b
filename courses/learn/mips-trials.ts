/** Trials for MIPS programs, whose data is in memory and in registers. */
import type { Opened } from "../../machines/open.js";
import type { Processor } from "../../runtime/processor.js";
import { attempt, type Setting, type Trial } from "./trials.js";

const WORD_BYTES = 4;
/** Text that holds no instruction, so that a run halts when a procedure returns there. */
const RETURN_ADDRESS = 0x007ffff0;
/** No trial expects this, so a register that was never set, or was not put back, is seen. */
const JUNK = 0x5a5a5a5a;
const SAVED_REGISTERS = ["$s0", "$s1", "$s2", "$s3", "$s4", "$s5", "$s6", "$s7"];

function addressOf({ program }: Opened, label: string): number {
  return program.symbols.get(label) ?? 0;
}

function registerOf(processor: Processor, wanted: string): number {
  return Number(processor.registers().find(({ name }) => name === wanted)?.value) | 0;
}

/** The labels by which trials find things. Each has that many words of data, or none if it is a procedure. */
export function hasLabels(sizes: Readonly<Record<string, number>>): Trial {
  const mistakeWith = ({ program }: Opened, label: string, words: number): string | undefined => {
    const address = program.symbols.get(label);
    if (address === undefined) return `there is no label '${label}'`;
    if (words === 0) return program.labels.has(label) ? undefined : `'${label}' must label an instruction`;
    const end = address + words * WORD_BYTES;
    const isCrowded = [...program.symbols.values()].some((other) => other > address && other < end);
    const isData = !program.labels.has(label) && address % WORD_BYTES === 0 && address >= 0x10000000;
    return isData && !isCrowded ? undefined : `'${label}' must label a .word with ${words} of its own`;
  };
  return {
    name: `labels ${Object.keys(sizes).join(", ")}`,
    isPrecondition: true,
    judge: (opened) =>
      Object.entries(sizes)
        .map(([label, words]) => mistakeWith(opened, label, words))
        .find((mistake) => mistake !== undefined),
  };
}

/** With those words in its data, the program must leave `expected` in the word that is labelled `result`. */
export function stores(data: Readonly<Record<string, readonly number[]>>, result: string, expected: number): Trial {
  const words = Object.entries(data).flatMap(([label, values]) =>
    values.map((value, index) => ({ label, offset: index * WORD_BYTES, value })),
  );
  return {
    name: Object.entries(data)
      .map(([label, values]) => `${label} = ${values.join(" ")}`)
      .join(", "),
    replay: words.map(({ label, offset, value }) => `set ${label}${offset ? `+${offset}` : ""}=${value}`).join("; "),
    judge(opened) {
      const prepare = (processor: Processor): void => {
        for (const { label, offset, value } of words) {
          processor.setWord(addressOf(opened, label) + offset, String(value));
        }
      };
      return attempt(opened, { prepare }, ({ processor }) => {
        const found = parseInt(processor.word(addressOf(opened, result))?.hex ?? "", 16) | 0;
        return found === expected ? undefined : `expected ${expected} in ${result}, but found ${found}`;
      });
    },
  };
}

/** Enters a procedure as `jal` would, without running `main`. */
export function calling(opened: Opened, procedure: string, argument: number): Required<Pick<Setting, "prepare">> {
  return {
    prepare(processor) {
      for (const name of [...SAVED_REGISTERS, "$v0"]) processor.setRegister(name, BigInt(JUNK));
      processor.setRegister("$a0", BigInt(argument));
      processor.setRegister("$ra", BigInt(RETURN_ADDRESS));
      processor.setRegister("pc", BigInt(addressOf(opened, procedure)));
    },
  };
}

/** Given `argument` in $4, the procedure must return `expected` in $2, and keep the calling convention. */
export function returns(procedure: string, argument: number, expected: number): Trial {
  return {
    name: `${procedure}(${argument})`,
    replay: `break ${procedure}; continue; delete; set a0=${argument}`,
    judge(opened) {
      let kept: (readonly [name: string, value: number])[] = [];
      const prepare = (processor: Processor): void => {
        calling(opened, procedure, argument).prepare(processor);
        kept = [...SAVED_REGISTERS, "$sp", "$fp"].map((name) => [name, registerOf(processor, name)]);
      };
      return attempt(opened, { prepare }, ({ processor }) => {
        if (processor.position < RETURN_ADDRESS) return `${procedure} never returned to its caller; end it with jr $31`;
        const found = registerOf(processor, "$v0");
        if (found !== expected) {
          return `expected ${expected} in $2, but ${found === JUNK ? "it was never set" : `found ${found}`}`;
        }
        const [changed] = kept.find(([name, value]) => registerOf(processor, name) !== value) ?? [];
        return changed && `the result is right, but ${changed} was not put back as the caller had it`;
      });
    },
  };
}

export const RUNS_TO_ITS_END: Trial = {
  name: "the whole program runs to its end",
  judge: (opened) => attempt(opened, { input: "5\n" }, () => undefined),
};
