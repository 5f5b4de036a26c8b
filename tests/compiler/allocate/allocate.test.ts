import { expect, test } from "vitest";
import { allocateRegisters, allocateSlots } from "../../../compiler/allocate/linear-scan.js";
import { liveIntervals } from "../../../compiler/allocate/liveness.js";
import { frontEnd } from "../../../compiler/front-end.js";
import { inputsOf, type Procedure, resultOf, type Virtual } from "../../../compiler/tac/code.js";
import { translate } from "../../../compiler/tac/translate.js";
import { createSource } from "../../../compiler/text/source.js";
import { libraryText } from "../../../machines/kit/support/text.js";

const MODEL = { wordBits: 32, wordSize: 1, realSize: 1, realAlignment: 1, bigEndian: true, softwareReals: false };

function proceduresOf(text: string) {
  const { functions, main, globals } = frontEnd(createSource("test.cd", text), { primitives: true }).value!;
  return translate([...functions, main], globals, MODEL, { standIn: () => undefined, owns: () => false }).procedures;
}

/** The textbook's liveness: sets, iterated until nothing changes. It gives what is live after each instruction. */
function liveAfter({ blocks }: Procedure) {
  const liveIn = blocks.map(() => new Set<Virtual>());
  const after = new Map<(typeof blocks)[0]["instructions"][0], Set<Virtual>>();
  for (let changed = true; changed;) {
    changed = false;
    blocks.forEach(({ instructions, successors }, index) => {
      const live = new Set(successors.flatMap((successor) => [...liveIn[successor]]));
      for (const instruction of instructions.toReversed()) {
        after.set(instruction, new Set(live));
        live.delete(resultOf(instruction)!);
        for (const input of inputsOf(instruction)) live.add(input);
      }
      changed ||= live.size !== liveIn[index].size;
      liveIn[index] = live;
    });
  }
  return after;
}

test("values that are live together never share a place, and none waits out a call in a temporary", () => {
  const text = libraryText({ wordBits: 32, multiplies: false, divides: false, reals: "software" });
  let spills = 0;
  for (const procedure of proceduresOf(text)) {
    const intervals = liveIntervals(procedure, new Set());
    const { registers, spilled } = allocateRegisters(intervals, { temporaries: ["t0", "t1"], saved: ["s0", "s1"] });
    const { slots } = allocateSlots(spilled);
    spills += spilled.length;
    for (const [instruction, live] of liveAfter(procedure)) {
      const places = [...live].map((value) => registers.get(value) ?? slots.get(value));
      expect(places).not.toContain(undefined);
      expect(new Set(places).size).toBe(live.size);
      if (instruction.kind !== "call") continue;
      const waiting = [...live].filter((value) => value !== instruction.to);
      expect(waiting.filter((value) => registers.get(value)?.startsWith("t"))).toEqual([]);
    }
  }
  expect(spills).toBeGreaterThan(50);
});

test("the last register goes to the variable of the loop", () => {
  const [main] = proceduresOf(`CD25 T main rare : integer, hot : integer
    begin In >> rare; for (; hot < 9) hot += 1; end Out << rare, rare; end CD25 T`);
  const { registers } = allocateRegisters(liveIntervals(main, new Set()), { temporaries: ["t0"], saved: [] });
  expect([...registers.keys()].map(({ name }) => name)).toEqual(["hot"]);
});
