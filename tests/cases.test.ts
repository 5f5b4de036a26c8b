import { expect, test } from "vitest";
import { hexOfUnits } from "../machines/kit/bits.js";
import { imageReader } from "../machines/kit/assembler/image.js";
import { diagnosticData, registerData } from "../machines/results.js";
import { runBatch } from "../runtime/batch.js";
import { CASES, openCase } from "./support/cases.js";

function readLike(wanted, digits, read) {
  return wanted.map(({ address, hex }) => {
    const units = Array.from({ length: hex.length / digits }, (_, index) => read(address + index) ?? NaN);
    return { address, hex: hexOfUnits(units, digits) };
  });
}

/** Takes each real that is near enough to the wanted one for it. */
function rounded(output, wanted) {
  const words = wanted.split(/([ \n])/);
  const near = (a, b) => /\d\.\d/.test(a) && /\d\.\d/.test(b) && Math.abs(a - b) <= 1e-7 * Math.abs(b);
  return output
    .split(/([ \n])/)
    .map((word, index) => (near(word, words[index]) ? words[index] : word))
    .join("");
}

test.each(CASES)("$suite/$name on $target", async (each) => {
  const { expected, options, maxSteps } = each;
  const { value: opened, diagnostics } = await openCase(each);
  const firstError = diagnostics.map(diagnosticData).find(({ severity }) => severity === "error");
  if (expected.status === "rejected") {
    const { line, phase } = expected;
    return expect(firstError).toMatchObject({ severity: "error", ...(line && { line }), ...(phase && { phase }) });
  }
  expect(firstError).toBeUndefined();
  const { target, program } = opened;
  const { image = [], memory = [], registers = {} } = expected;
  expect(readLike(image, target.unitDigits, imageReader(program.image))).toEqual(image);
  if (expected.status === undefined) return;

  const { status, output, fault, processor } = runBatch(target, program, { input: expected.input, options, maxSteps });
  expect({ status, fault: expected.fault && fault?.kind }).toEqual({ status: expected.status, fault: expected.fault });
  const approximate = expected.approximate && !["sm25", "mips"].includes(target.id);
  if ("output" in expected) expect(approximate ? rounded(output, expected.output) : output).toBe(expected.output);
  const actual = registerData(processor);
  for (const [name, value] of Object.entries(registers)) expect(String(actual[name]), name).toBe(String(value));
  expect(readLike(memory, target.unitDigits, (address) => processor.peek(address))).toEqual(memory);
});
