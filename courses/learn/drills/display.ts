/** "Give D2 to D4 after this call." */
import type { Random } from "../../../compiler/generate/random.js";
import { alignColumns } from "../../../compiler/text/wording.js";
import type { Question } from "../questions.js";

const MAIN_LEVEL = 2;
const REGISTERS = [2, 3, 4];
/** The fewest and the most procedures that one declares, by its level. */
const INNER_COUNTS: Record<number, readonly [number, number]> = { 2: [2, 2], 3: [1, 2], 4: [0, 1] };
const MOST_FRAMES = 8;

interface Procedure {
  readonly name: string;
  readonly level: number;
  readonly inner: readonly Procedure[];
}

interface Frame {
  /** From 1, in the order of the calls. */
  readonly number: number;
  readonly procedure: Procedure;
  /** The frame of the procedure that declares this one. */
  readonly staticLink: Frame | undefined;
}

function declare(random: Random, names: Iterator<string, undefined>, level: number): Procedure {
  const name = level === MAIN_LEVEL ? "main" : (names.next().value ?? "");
  const [fewest, most] = INNER_COUNTS[level] ?? [0, 0];
  const inner = Array.from({ length: random.between(fewest, most) }, () => declare(random, names, level + 1));
  return { name, level, inner };
}

function outline({ name, level, inner }: Procedure): string[] {
  return [`${"  ".repeat(level - MAIN_LEVEL)}${name}`, ...inner.flatMap(outline)];
}

/** The frames that the display names while this one runs, innermost first. */
function staticChain(frame: Frame | undefined): Frame[] {
  return frame === undefined ? [] : [frame, ...staticChain(frame.staticLink)];
}

/** A procedure can call whatever it declares, and whatever those around it declare. */
function call(random: Random, caller: Frame): Frame {
  const choices = staticChain(caller).flatMap((staticLink) =>
    staticLink.procedure.inner.map((procedure) => ({ number: caller.number + 1, procedure, staticLink })),
  );
  return random.pick(choices);
}

function displayOf(frame: Frame | undefined): (number | undefined)[] {
  const chain = staticChain(frame);
  return REGISTERS.map((level) => chain.find(({ procedure }) => procedure.level === level)?.number);
}

/** Tries until the calls end where all three registers are in use. */
function callsFrom(random: Random, main: Procedure, length: number): Frame[] {
  for (;;) {
    let frame: Frame = { number: 1, procedure: main, staticLink: undefined };
    const frames = [frame];
    while (frames.length < length) frames.push((frame = call(random, frame)));
    if (!displayOf(frame).includes(undefined)) return frames;
  }
}

function showWorking(frames: readonly Frame[]): string[] {
  const rows = frames.map((frame) =>
    [frame.number, frame.procedure.name, frame.procedure.level, frame.staticLink?.number, ...displayOf(frame)].map(
      (cell) => String(cell ?? "-"),
    ),
  );
  return alignColumns([["frame", "of", "level", "static link", "D2", "D3", "D4"], ...rows]);
}

/** Later rounds have more calls. */
export function displayQuestion(random: Random, round: number): Question {
  const main = declare(random, "abcdefghij"[Symbol.iterator](), MAIN_LEVEL);
  const frames = callsFrom(random, main, Math.min(4 + round, MOST_FRAMES));
  const calls = frames.map(({ number, procedure }) => `${number} ${procedure.name}`).join(" -> ");
  return {
    prompt: [
      {
        kind: "paragraph",
        text: "A procedure is declared in the one that it is indented under. `main` is level 2.",
      },
      { kind: "listing", language: "text", lines: outline(main) },
      { kind: "paragraph", text: "These calls are made, and none returns. Each makes the frame with that number." },
      { kind: "listing", language: "text", lines: [calls] },
      { kind: "paragraph", text: "Which frames do D2, D3 and D4 point at after the last call? Give three numbers." },
    ],
    answer: displayOf(frames.at(-1)).join(" "),
    parts: REGISTERS.map((level) => `D${level}`),
    working: [
      {
        kind: "paragraph",
        text: "A call at level n points Dn at the new frame, keeps the registers below Dn, which lead to where the procedure is declared, and leaves those above unused:",
      },
      { kind: "listing", language: "text", lines: showWorking(frames) },
    ],
  };
}
