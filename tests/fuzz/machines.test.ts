import assert from "node:assert";
import { describe, test } from "vitest";
import { includeFile } from "../../cli/host/files.js";
import { createSource } from "../../compiler/text/source.js";
import { imageReader } from "../../machines/kit/assembler/image.js";
import { areasOf, imageOf } from "../../machines/b6900/areas.js";
import { bitsOf, tagOf, withTag } from "../../machines/b6900/words.js";
import { programOf } from "../../machines/sm25/module.js";
import { TESTED } from "../support/targets.js";
import { campaign, FUZZ_TIMEOUT } from "./campaign.js";
import { exerciseProcessor, exerciseProgram, valueOf } from "./exercise.js";
import { mutateBytes, mutateText, mutateUnits } from "./mutate.js";
import { seedsFor } from "./seeds.js";

const asBytes = (contents) => (typeof contents === "string" ? new TextEncoder().encode(contents) : contents);

describe.each(TESTED)("$id", { timeout: FUZZ_TIMEOUT }, async (about) => {
  const target = await about.load();
  const seeds = await seedsFor(about);
  const texts = seeds.map(({ text }) => text);
  const sound = seeds.filter(({ program }) => program?.image.every(({ units }) => units.length < 5000));

  test("mutated assembly gives diagnostics or a program", () =>
    campaign(`${about.id}-assembly`, 20, async ({ random, using }) => {
      const { name, text, options } = random.pick(seeds);
      const sources = [createSource(name, using(mutateText(random, text, texts)))];
      if (random.chance(0.05)) sources.push(createSource("second", random.pick(texts)));
      const program = valueOf(target.assemble(sources, { options, include: includeFile }));
      if (program !== undefined) await exerciseProgram(random, target, program, options);
      return program !== undefined;
    }));

  test.each(target.formats.filter(({ read }) => read !== undefined))("a damaged $name file does too", (format) => {
    const written = sound.flatMap(({ program, options }) => {
      const contents = format.write(program).value;
      return contents === undefined ? [] : [{ contents, options }];
    });
    return campaign(`${about.id}-${format.name}`, 8, async ({ random, using }) => {
      const { contents, options } = random.pick(written);
      const asText = typeof contents === "string" && random.chance(0.9);
      const damaged = asText ? mutateText(random, contents, [contents]) : mutateBytes(random, asBytes(contents));
      const files = [{ name: `fuzz${format.extension}`, bytes: using(asBytes(damaged)) }];
      if (random.chance(0.05)) files.push({ ...files[0], bytes: asBytes(contents) });
      for (const other of target.formats) other.recognises?.(files[0]);
      const program = valueOf(format.read(files, options));
      if (program !== undefined) await exerciseProgram(random, target, program, options);
      return program !== undefined;
    });
  });

  test("random memory halts, faults or runs on, and assembles back from its disassembly", () =>
    campaign(`${about.id}-memory`, 6, ({ random, using }) => {
      const { program: original, options } = random.pick(sound);
      const scramble = (units, bits = 4 * target.unitDigits) => mutateUnits(random, units, bits);
      const program = (SCRAMBLERS[about.modelOf ?? about.id] ?? scrambledImage)(original, scramble);
      using(JSON.stringify(program.image.map(({ address, units }) => ({ address, units: Array.from(units) }))));
      exerciseProcessor(random, target, program, options);

      const text = using(target.disassemble(program));
      const again = target.assemble([createSource("again", text)], { options, include: includeFile });
      assert(again.value !== undefined, again.diagnostics[0]?.message);
      const read = imageReader(again.value.image);
      for (const { address, units } of program.image) {
        const differing = Array.from(units).findIndex((unit, index) => unit !== (read(address + index) ?? 0));
        assert.equal(differing, -1, `address ${address + differing} assembles back differently`);
      }
      return true;
    }));
});

function scrambledImage(program, scramble) {
  const image = program.image.map(({ address, units }) => ({ address, units: scramble(units) }));
  return { ...program, image, placements: [], labels: new Map(), symbols: new Map() };
}

/** SM25 boots from the sections of a module, of which its image is only a view. */
function scrambledModule({ module }, scramble) {
  return programOf({ ...module, code: scramble(module.code) });
}

/** A B6900's loader makes the segment dictionary and checks the tags of code and text, so those stay sound. */
function scrambledAreas(program, scramble) {
  const areas = areasOf(program.image).map((area) => {
    if (area.kind === "text") return area;
    const isCode = area.kind === "code";
    const words = scramble(area.words, 51).map((word) => withTag(tagOf(isCode ? area.words[0] : word), bitsOf(word)));
    return { ...area, words };
  });
  return { ...scrambledImage(program, (units) => units), image: imageOf(areas) };
}

const SCRAMBLERS = { sm25: scrambledModule, b6900: scrambledAreas };
