/** Reads CD25 variables out of a running machine: each lies at its frame's MSCW plus its delta. */
import { isArray, type PolishProgram, type ScalarType, type Variable } from "../../../compiler/polish/items.js";
import type { Variable as Reading } from "../../../runtime/debug-info.js";
import type { Processor } from "../../../runtime/processor.js";
import type { Inspector } from "../../kit/back-end/contract.js";
import { describeArray } from "../../kit/back-end/variables.js";
import { describeWord } from "../explain/word-text.js";
import { STACK_BASE } from "../mcp/layout.js";
import { numberText, toDecimal } from "../numbers/decimal.js";
import { addressOf, DESCRIPTOR, isPresent, itemOf, SINGLE, tagOf } from "../words.js";
import type { Layout } from "./layout.js";

export function registerValue(processor: Processor, name: string): number {
  return Number(processor.registers().find((register) => register.name === name)?.value ?? 0);
}

function valueText(word: number, type: ScalarType): string {
  if (tagOf(word) !== SINGLE) return describeWord(word);
  if (type === "boolean") return String((word & 1) === 1);
  return type === "real" ? toDecimal(itemOf(word)) : numberText(itemOf(word));
}

export function createInspector(program: PolishProgram, { slots }: Layout): Inspector {
  function read(processor: Processor, base: number, variables: readonly Variable[]): Reading[] {
    const top = registerValue(processor, "S");
    return variables.map((variable): Reading => {
      const address = base + (slots.get(variable)?.delta ?? 0);
      // Until the entry code has pushed it, it has only the value that it is about to get.
      const [word = 0, home = {}] = address <= top ? [processor.peek(address), { address, size: 1 }] : [];
      if (!isArray(variable)) {
        const type = variable.type as ScalarType;
        return { name: variable.name, type, value: valueText(word, type), ...home };
      }
      const present = tagOf(word) === DESCRIPTOR && isPresent(word);
      return describeArray(variable, home, (index, field) => {
        if (!present) return { value: valueText(0, field.type) };
        const element = addressOf(word) + index * variable.type.fields.length + field.index;
        return { value: valueText(processor.peek(element) ?? 0, field.type), address: element, size: 1 };
      });
    });
  }

  return {
    globals: (processor) => read(processor, STACK_BASE + 1, program.globals),
    variables(routine, processor, frames, index) {
      const own = [...routine.parameters, ...routine.locals].filter(({ role }) => role !== "temporary");
      return read(processor, frames[index]?.base ?? 0, own);
    },
  };
}
