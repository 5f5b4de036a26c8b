/** The debugger with no screen: commands come a line at a time, and each answer is plain text. */
import { setImmediate } from "node:timers/promises";
import { count, grouped, printable } from "../../compiler/text/wording.js";
import { UsageError } from "../../runtime/fault.js";
import { describeEnding, describeLastStep } from "./arrivals.js";
import { expansionAt, showInstruction } from "./code-view.js";
import type { Reply } from "./commands.js";
import { commandHelp, perform, splitCommands } from "./interpreter.js";
import { showWhere } from "./places.js";
import { reload, type Reopen } from "./reload.js";
import { reportPolish, reportSource } from "./reports.js";
import type { Session } from "./session.js";

export interface PlainHost {
  /** Pieces of script, each of whole lines. */
  readonly script: AsyncIterable<string>;
  readonly write: (text: string) => void;
  readonly writeError: (text: string) => void;
  readonly reopen?: Reopen | undefined;
  /** Whether the user has pressed Ctrl-C since this was last asked. */
  readonly interrupted?: () => boolean;
}

function asText(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line.replaceAll("\t", " ")).trimEnd()}\n`).join("");
}

function describeMoment(session: Session): string[] {
  const { timeline, processor } = session;
  const ending = describeEnding(session).map(({ text }) => text);
  const last = describeLastStep(session).map((line, index) => (index === 0 ? `last: ${line}` : `      ${line}`));
  if (timeline.halted) return [...last, ...ending];
  const expansion = expansionAt(session, processor.position);
  return [
    ...last,
    `step ${grouped(timeline.now)}, ${showWhere(session)}`,
    ...reportSource(session, 0),
    ...reportPolish(session).map((line) => `polish: ${line}`),
    `next: ${showInstruction(session, processor.position)}${expansion ? `  (from ${expansion.text})` : ""}`,
    ...ending,
  ];
}

/** What the program has printed, or taken back, since the transcript was `seen` bytes long. */
function describeOutput({ timeline: { transcript } }: Session, seen: number): string[] {
  if (transcript.length < seen) return [`${count(seen - transcript.length, "byte")} of output withdrawn`];
  if (transcript.length === seen) return [];
  const lines = transcript
    .text(seen)
    .replace(/\r?\n$/, "")
    .split(/\r?\n/);
  const lost = transcript.oldest > seen ? [`${count(transcript.oldest - seen, "byte")} of output not shown`] : [];
  return [...lost, ...lines.map((line) => `output: ${line}`)];
}

async function finish(session: Session, command: string, { interrupted }: PlainHost): Promise<Reply> {
  const work = perform(session, command);
  interrupted?.();
  for (let next = work.next(); ; next = work.next()) {
    if (next.done === true) return next.value;
    await setImmediate();
    if (interrupted?.() === true)
      return work.return({ remarks: [{ text: "Paused.", tone: "news" }], moved: "cutShort" }).value ?? {};
  }
}

/** Returns how many commands were refused. */
export async function debugPlainly(first: Session, host: PlainHost): Promise<number> {
  let session = first;
  let refused = 0;
  host.write(asText(describeMoment(session)));
  for await (const piece of host.script) {
    for (const command of splitCommands(piece)) {
      try {
        const seen = session.timeline.transcript.length;
        const { remarks = [], report = [], moved, request } = await finish(session, command, host);
        if (request === "quit") return refused;
        host.write(asText([...describeOutput(session, seen), ...remarks.map(({ text }) => text), ...report]));
        if (request === "help") host.write(asText(commandHelp()));
        if (request === "reload") {
          const { session: fresh, remark } = await reload(session, host.reopen);
          if (fresh === session) throw new UsageError(remark.text);
          session = fresh;
          host.write(asText([remark.text]));
        }
        if (moved !== undefined || request === "reload") host.write(asText(describeMoment(session)));
        if (moved !== undefined && session.control.wantsInput)
          host.write("Give it with 'input TEXT', or end it with 'eof'.\n");
      } catch (thrown) {
        if (!(thrown instanceof UsageError)) throw thrown;
        refused++;
        host.writeError(asText([`error: ${thrown.message}`]));
      }
    }
  }
  return refused;
}
