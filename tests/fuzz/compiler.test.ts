import assert from "node:assert";
import { format } from "prettier/standalone";
import { test } from "vitest";
import plugin from "../../compiler/format/plugin.js";
import { frontEnd } from "../../compiler/front-end.js";
import { createSource } from "../../compiler/text/source.js";
import { compileSource } from "../../machines/compile.js";
import { DEFAULT_MACHINE } from "../../machines/registry.js";
import { showStage, STAGES } from "../../machines/stages.js";
import { COMPILED_FOR } from "../support/targets.js";
import { campaign, FUZZ_TIMEOUT } from "./campaign.js";
import { exerciseProcessor, showAll, valueOf } from "./exercise.js";
import { mutateText } from "./mutate.js";
import { CD25_SEEDS } from "./seeds.js";

const formatted = (text) => format(text, { parser: "cd25", plugins: [plugin] });

test("mutated CD25 gives diagnostics, or compiles, runs and formats", { timeout: FUZZ_TIMEOUT }, () =>
  campaign("cd25", 80, async ({ random, using }) => {
    const source = createSource("fuzz.cd", using(mutateText(random, random.pick(CD25_SEEDS), CD25_SEEDS)));
    const accepted = valueOf(frontEnd(source)) !== undefined;
    const settings = { optimise: random.chance(0.5), course: random.chance(0.5) };
    showAll((await showStage(random.pick(STAGES), source, DEFAULT_MACHINE, settings)).diagnostics);
    if (!accepted) return false;

    const about = random.pick(COMPILED_FOR);
    const outcome = await compileSource(source, about, settings);
    const compiled = valueOf(outcome);
    if (compiled !== undefined) exerciseProcessor(random, await about.load(), compiled.program);
    const tidy = await formatted(source.text);
    assert.equal(await formatted(tidy), tidy, "formatting twice changes nothing more");
    return true;
  }),
);
