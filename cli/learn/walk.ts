/** Takes a student at a terminal through a lesson: a page, a stop or a question at a time. */
import { filesOf, type Lesson, readLessons } from "../../courses/learn/lessons.js";
import type { Block, Stop } from "../../courses/learn/markdown.js";
import { openFiles } from "../../machines/open.js";
import { openDebugger } from "../debugger/open-debugger.js";
import { openExplorer } from "../explorer/open-explorer.js";
import { handOut } from "./hand-out.js";
import { askQuestion } from "./quiz.js";
import { renderBlocks, say, writeLines } from "./render.js";
import { type Ask, offer } from "./replies.js";

const SMALLEST_PAGE = 8;
const WAYS_BACK = { explorer: "Esc", debugger: "q" };

/** The program comes from the lesson itself, so the student needs no files yet. */
async function openStop(lesson: Lesson, { tool, greeting }: Stop): Promise<void> {
  if (tool.name === "explorer") return openExplorer({ expression: tool.expression, values: tool.values, greeting });
  const bytes = new TextEncoder().encode(filesOf(lesson).get(tool.file));
  const { value } = await openFiles([{ name: tool.file, bytes }], { target: tool.target });
  if (value === undefined) throw new Error(`the lesson's ${tool.file} has errors`);
  const debuggee = { name: tool.file, machine: value.target, program: value.program };
  await openDebugger(debuggee, { commands: tool.commands, greeting });
}

/** A heading, or a paragraph that ends in a colon, stays on the same page as what follows it. */
function leadsOn(block: Block | undefined): boolean {
  return block?.kind === "heading" || (block?.kind === "paragraph" && block.text.endsWith(":"));
}

/** Resolves to whether the student stayed to the end. */
async function presentBlocks(lesson: Lesson, ask: Ask): Promise<boolean> {
  const page = Math.max(process.stdout.rows - 2, SMALLEST_PAGE);
  let unread = 0;
  const turnPage = async (): Promise<boolean> => {
    unread = 0;
    return (await offer(ask, "Enter for more, q to leave: ")) !== "quit";
  };
  for (const [index, block] of lesson.blocks.entries()) {
    const needed = renderBlocks(lesson.blocks.slice(index, index + (leadsOn(block) ? 2 : 1))).length;
    const follows = leadsOn(lesson.blocks[index - 1]);
    if (!follows && unread > SMALLEST_PAGE / 2 && unread + needed > page && !(await turnPage())) return false;
    if (block.kind === "question") {
      writeLines(renderBlocks([block]));
      if ((await askQuestion(block.question, ask)) === "quit") return false;
      unread = renderBlocks(block.question.working).length + 2;
      continue;
    }
    for (const line of renderBlocks([block])) {
      if (unread >= page && line !== "" && !(await turnPage())) return false;
      writeLines([line]);
      unread++;
    }
    if (block.kind === "stop") {
      const { name } = block.stop.tool;
      const choice = await offer(ask, `Enter opens the ${name} (${WAYS_BACK[name]} there comes back), n skips it: `);
      if (choice === "quit") return false;
      if (choice === "yes") await openStop(lesson, block.stop);
      unread = 0;
    }
  }
  return true;
}

export async function walkThrough(lesson: Lesson, ask: Ask): Promise<void> {
  if (!(await presentBlocks(lesson, ask))) return;
  const choice = await offer(ask, "Enter writes this lesson's files into the current folder, n skips that: ");
  if (choice === "yes") handOut(lesson);
  else say(`To get the files later: \`markstack learn start ${lesson.name}\``);
  const lessons = readLessons();
  const next = lessons[lessons.findIndex(({ name }) => name === lesson.name) + 1];
  if (next !== undefined) say(`The next lesson: \`markstack learn ${next.name}\``);
}
