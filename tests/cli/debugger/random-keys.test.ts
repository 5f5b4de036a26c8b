import fc from "fast-check";
import { expect, test } from "vitest";
import { Controller } from "../../../cli/debugger/screen/controller.js";
import { drawFrame } from "../../../cli/debugger/screen/frame.js";
import { createKeyboard } from "../../../cli/debugger/screen/keyboard.js";
import { Session } from "../../../cli/debugger/session.js";
import { DEBUGGED, debuggeeOf, FACTORIAL } from "./programs.js";

const KEYS = [..."isnfeISNFECbrdwW?5", "tab", "tab", "backTab", "up", "down", "end", "right", "enter", "escape"];
const VERBS = [
  "break",
  "watch",
  "who",
  "print",
  "word",
  "memory",
  "goto",
  "interrupt",
  "set n =",
  "set sp =",
  "set *0 =",
];
const OPERANDS = [
  "",
  "0",
  "7",
  "-1",
  "1.5",
  "*0",
  "0x10",
  "99999999999999999999",
  "sp",
  "sp-1",
  "a[",
  "a[1]",
  "é",
  "=",
];

const keystrokes = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...KEYS).map((key) => [key]) },
  {
    weight: 1,
    arbitrary: fc
      .tuple(fc.constantFrom(...VERBS), fc.constantFrom(...OPERANDS))
      .map((words) => [...`:${words.join(" ")}`, "enter"]),
  },
);
const sizes = fc.record({ columns: fc.integer({ min: 60, max: 200 }), rows: fc.integer({ min: 18, max: 60 }) });

test.each(DEBUGGED)("on $id, any keys at any size draw a whole screen", async ({ id }) => {
  const debuggee = await debuggeeOf(FACTORIAL.replace(", x : real", ""), id);
  const property = fc.property(sizes, fc.array(keystrokes, { minLength: 12, maxLength: 40 }), (size, strokes) => {
    const quit = (error?: unknown) => expect(error).toBeUndefined();
    const controller = new Controller(new Session(debuggee), { redraw: () => undefined, quit });
    const onKey = createKeyboard(controller);
    controller.size = size;
    for (const keys of strokes) {
      keys.forEach(onKey);
      // An edit may have made the program endless.
      controller.pause();
      const { above, columns, below } = drawFrame(controller);
      expect(columns.reduce((sum, { width }) => sum + width + 1, -1)).toBe(size.columns);
      for (const { panes } of columns) {
        expect(panes.reduce((sum, { height }) => sum + height, above.length + below.length)).toBe(size.rows);
        expect(Math.min(...panes.map(({ height }) => height))).toBeGreaterThan(1);
      }
    }
  });
  fc.assert(property, { seed: 25, numRuns: 1, endOnFailure: true });
});
