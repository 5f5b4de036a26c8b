/** Sets a register, a word or a variable to what the user typed. */
import { quote } from "../../compiler/text/wording.js";
import type { Variable } from "../../runtime/debug-info.js";
import { UsageError } from "../../runtime/fault.js";
import { fitBits, parseInteger } from "../../runtime/plain-words.js";
import type { Processor } from "../../runtime/processor.js";
import type { Session } from "./session.js";
import { findSubject, type Subject, valueOf } from "./subjects.js";

type Edit = (processor: Processor) => void;

function setRegister(name: string, text: string): Edit {
  const value = parseInteger(text);
  if (value === undefined) throw new UsageError(`${quote(text)} is not a whole number`);
  return (processor) => {
    const bits = processor.registers().find((each) => each.name === name)?.bits ?? 64;
    processor.setRegister(name, fitBits(value, bits));
  };
}

/** What a CD25 value means, whichever way it is written; NaN if it is not one of its type. */
function meaningOf(type: string, text: string): number | bigint {
  if (type === "boolean") return text === "true" ? 1n : text === "false" ? 0n : NaN;
  return type === "real" ? Number(text) : (parseInteger(text) ?? NaN);
}

/** The value's two's complement or IEEE 754 bits, cut into whole words, in either order. */
function setBits({ machine, processor }: Session, address: number, size: number, value: number | bigint): Edit[] {
  const wordSize = processor.word(address)?.size ?? size;
  const width = 4 * machine.unitDigits * wordSize;
  const bits = typeof value === "bigint" ? value : (new BigInt64Array(Float64Array.of(value).buffer)[0] ?? 0n);
  const words = Array.from({ length: Math.ceil(size / wordSize) }, (_, index) =>
    BigInt.asUintN(width, bits >> BigInt(index * width)),
  );
  return [words, words.toReversed()].map((order) => (target) => {
    order.forEach((word, index) => target.setWord(address + index * wordSize, String(word)));
  });
}

/**
 * Only its back end knows how a variable is stored, and the contract offers reading alone. So each usual encoding is
 * tried, and the one that reads back as the wanted value is kept.
 */
function setVariable(session: Session, variable: Variable, text: string): void {
  const { name, type, address, size = 1, register } = variable;
  if (variable.members !== undefined) throw new UsageError(`set one field of ${name} at a time`);
  const value = meaningOf(type, text);
  if (Number.isNaN(value)) throw new UsageError(`${name} is of type ${type}, which ${quote(text)} is not`);
  const spellings = [type === "real" && Number.isInteger(value) ? `${value}.0` : text, String(value)];
  const encodings: Edit[] = [];
  if (address !== undefined) {
    encodings.push(
      ...spellings.map(
        (each): Edit =>
          (processor) =>
            processor.setWord(address, each),
      ),
    );
    encodings.push(...setBits(session, address, size, value));
  } else if (register !== undefined && typeof value === "bigint") {
    encodings.push(setRegister(register, String(value)));
  }
  for (const encode of encodings) {
    try {
      return session.control.edit((processor) => {
        encode(processor);
        if (meaningOf(type, valueOf(findSubject(session, name))) !== value) throw new UsageError("it reads otherwise");
      });
    } catch (thrown) {
      if (!(thrown instanceof UsageError)) throw thrown;
    }
  }
  throw new UsageError(`${name} cannot be set to ${text} here; 'word ${name}' shows where it is kept`);
}

export function setSubject(session: Session, subject: Subject, text: string): void {
  if ("variable" in subject) setVariable(session, subject.variable, text);
  else if ("register" in subject) session.control.edit(setRegister(subject.register.name, text));
  else session.control.edit((processor) => processor.setWord(subject.word.address, text));
}
