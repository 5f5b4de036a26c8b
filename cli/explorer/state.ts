/** The live explorer's state, and what each key does to it. */
import { type ConversionStep, convert } from "../../compiler/explore/convert.js";
import type { Exploration } from "../../compiler/explore/explore.js";
import { readValues } from "../../compiler/explore/values.js";
import type { Diagnostic } from "../../compiler/text/diagnostic.js";
import { createSource } from "../../compiler/text/source.js";
import type { About } from "../../machines/kit/target.js";
import { DEFAULT_MACHINE, MACHINES } from "../../machines/registry.js";
import type { Key } from "../screen/keys.js";
import { type Draft, draftOf, editDraft, textOfDraft } from "../screen/line-editor.js";
import type { Opening } from "./open-explorer.js";
import { exploreFor } from "./study.js";

/** What follows from the text, the values and the machine. */
export interface Scene {
  readonly exploration: Exploration | undefined;
  /** As far as it goes, if the expression is unfinished or wrong. */
  readonly conversion: readonly ConversionStep[];
  readonly diagnostics: readonly Diagnostic[];
  /** Of the conversion and the evaluation together. */
  readonly steps: number;
}

interface Inputs {
  readonly expression: Draft;
  readonly values: Draft;
  readonly machine: About;
}

export interface State extends Inputs {
  readonly focus: "expression" | "values";
  /** Worked out when first asked for, so that pasted text is not compiled once for each character. */
  readonly scene: () => Scene;
  /** The step being shown. While the user types there is none, and all are shown. */
  readonly step: number | undefined;
  readonly playing: boolean;
  readonly greeting: string | undefined;
}

/** What a timer sends while the steps are being played. */
export const TICK: Key = "tick";

export const EXAMPLES = [
  { expression: "Z := Y + 2 * (W + V)", values: "Y=5 W=1 V=3" },
  { expression: "a - b - c", values: "a=9 b=4 c=2" },
  { expression: "a - (b - c)", values: "a=9 b=4 c=2" },
  { expression: "d := b ^ 2 - 4 * a * c", values: "a=1.5 b=5 c=2" },
  { expression: "not n % 2 == 0 and n < 10", values: "n=7" },
  { expression: "a[i + 1].x += max(i, 3)", values: "i=1 a[2].x=10 max(1,3)=3" },
  { expression: "10 / (n - 1)", values: "n=1" },
] as const;

const COMPILED = MACHINES.filter((machine) => machine.loadBackEnd !== undefined && machine.modelOf === undefined);

function sceneOf({ expression, values, machine }: Inputs): Scene {
  const source = createSource("expression", textOfDraft(expression));
  const given = readValues([textOfDraft(values)]);
  const { value: exploration, diagnostics } = exploreFor(machine, source, given.value ?? new Map());
  const conversion = exploration?.conversion ?? convert(source);
  const steps = conversion.length + (exploration?.evaluation.steps.length ?? 0);
  return { exploration, conversion, diagnostics: [...diagnostics, ...given.diagnostics], steps };
}

function withInputs(state: Omit<State, "scene" | "step" | "playing">): State {
  let scene: Scene | undefined;
  return { ...state, scene: () => (scene ??= sceneOf(state)), step: undefined, playing: false };
}

export function initialState({ expression = "", values = [], machine = DEFAULT_MACHINE, greeting }: Opening): State {
  const drafts = { expression: draftOf(expression), values: draftOf(values.join(" ")) };
  return withInputs({ ...drafts, machine, focus: "expression", greeting });
}

function moveBy(state: State, distance: number): State {
  const last = state.scene().steps - 1;
  const wanted = state.step === undefined ? (distance > 0 ? 0 : last) : state.step + distance;
  return { ...state, step: last < 0 ? undefined : Math.max(0, Math.min(wanted, last)), playing: false };
}

function play(state: State): State {
  const moved = moveBy(state, 1);
  return { ...moved, playing: (moved.step ?? Infinity) < state.scene().steps - 1 };
}

function nextExample(state: State): State {
  const shown = EXAMPLES.findIndex(({ expression }) => expression === textOfDraft(state.expression));
  const { expression, values } = EXAMPLES[shown + 1] ?? EXAMPLES[0];
  return withInputs({ ...state, expression: draftOf(expression), values: draftOf(values) });
}

function edit(state: State, key: Key): State {
  const draft = editDraft(state[state.focus], key);
  const edited = { ...state, [state.focus]: draft };
  return textOfDraft(draft) === textOfDraft(state[state.focus]) ? edited : withInputs(edited);
}

export function press(before: State, key: Key): State {
  const state = { ...before, greeting: undefined };
  switch (key) {
    case TICK:
      return state.playing ? play(state) : before;
    case "enter":
      if (state.playing) return { ...state, playing: false };
      if (textOfDraft(state.expression).trim() === "") return play(nextExample(state));
      return play(state.step === state.scene().steps - 1 ? { ...state, step: undefined } : state);
    case "down":
    case "up":
      return moveBy(state, key === "down" ? 1 : -1);
    case "pageDown":
    case "pageUp":
      return moveBy(state, key === "pageDown" ? 10 : -10);
    case "tab":
    case "backTab":
      return { ...state, focus: state.focus === "expression" ? "values" : "expression" };
    case "ctrl-n":
      return nextExample(state);
    case "ctrl-t": {
      const machine = COMPILED[COMPILED.indexOf(state.machine) + 1] ?? DEFAULT_MACHINE;
      return { ...withInputs({ ...state, machine }), step: state.step };
    }
    default:
      return edit(state, key);
  }
}
