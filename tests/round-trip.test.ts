import { describe, expect, test } from "vitest";
import { createSource } from "../compiler/text/source.js";
import { imageReader } from "../machines/kit/assembler/image.js";
import { NO_INCLUDES } from "../machines/kit/target.js";
import { openFiles } from "../machines/open.js";
import { imageData } from "../machines/results.js";
import { runBatch } from "../runtime/batch.js";
import { CASES, openCase } from "./support/cases.js";

const sound = CASES.filter(
  ({ expected, suite, name }) => expected.status !== "rejected" && (suite !== "cd25" || name === "records.cd"),
);

describe.each(sound)("$suite/$name on $target", (each) => {
  const { options, expected } = each;

  test("assembles back from its disassembly, and runs the same from its object file", async () => {
    const { target, program } = (await openCase(each)).value;
    const again = target.assemble([createSource("again", target.disassemble(program))], {
      options,
      include: NO_INCLUDES,
    });
    expect(again.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    const read = imageReader(again.value.image);
    const image = program.image.map(({ address, units }) => ({
      address,
      units: Array.from(units, (_, index) => read(address + index)),
    }));
    expect(imageData(target, { ...program, image })).toEqual(imageData(target, program));

    const [format] = target.formats;
    const written = format.write(program).value;
    if (expected.status !== "halted" || written === undefined) return;
    const bytes = typeof written === "string" ? new TextEncoder().encode(written) : written;
    const loaded = (await openFiles([{ name: `a${format.extension}`, bytes }], { target: target.id, options })).value;
    expect(loaded.kind).toBe("object");
    const [first, second] = [program, loaded.program].map((one) => {
      const { status, output } = runBatch(target, one, { input: expected.input, options, maxSteps: 10_000_000 });
      return { status, output };
    });
    expect(second).toEqual(first);
  });
});
