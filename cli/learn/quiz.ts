/** Asks questions, marks the replies and shows the working. */
import { printable } from "../../compiler/text/wording.js";
import { findMistake, type Question } from "../../courses/learn/questions.js";
import { isTerminal } from "../host/streams.js";
import { renderBlocks, say, styled, writeLines } from "./render.js";
import { type Ask, offer } from "./replies.js";

type Mark = "right" | "wrong" | "skipped" | "quit";

/** Asks once, and says what was wrong. An empty reply gives up, and at a keyboard `q` leaves. */
async function hear(question: Question, ask: Ask, prompt: string): Promise<Mark> {
  const reply = await ask(prompt);
  if (isTerminal("input") && (reply ?? "q").trim().toLowerCase() === "q") return "quit";
  if (reply === undefined || reply.trim() === "") return "skipped";
  const mistake = findMistake(question, reply);
  writeLines([mistake === undefined ? styled("Right.", "green") : `${styled("No.", "error")} ${printable(mistake)}`]);
  return mistake === undefined ? "right" : "wrong";
}

/**
 * Takes the reply to a question that has been shown. At a keyboard a wrong reply gets a second try, though only the
 * first counts. A script gives one line to each question, and if it runs out the rest are still shown, with their
 * answers.
 */
export async function askQuestion(question: Question, ask: Ask): Promise<Mark> {
  const atKeyboard = isTerminal("input");
  const first = await hear(question, ask, atKeyboard ? "Answer (Enter to be told, q to leave): " : "Answer: ");
  const last = first === "wrong" && atKeyboard ? await hear(question, ask, "Try again: ") : first;
  if (last === "quit") return last;
  if (last !== "right") writeLines([`The answer is ${styled(question.answer, "strong")}`]);
  writeLines(["", ...renderBlocks(question.working)]);
  return first;
}

/** Resolves to whether every answer was right. */
export async function quiz(questions: readonly Question[], ask: Ask): Promise<boolean> {
  const marks: Mark[] = [];
  for (const [index, question] of questions.entries()) {
    // The next question would push the last one's working off the screen.
    if (index > 0 && isTerminal("input") && (await offer(ask, "Enter for the next, q to leave: ")) === "quit") break;
    const heading = `Question ${index + 1} of ${questions.length}`;
    writeLines(renderBlocks([{ kind: "heading", text: heading }, ...question.prompt]));
    const mark = await askQuestion(question, ask);
    if (mark === "quit") break;
    marks.push(mark);
  }
  const right = marks.filter((mark) => mark === "right").length;
  say(`${right} of ${marks.length} right.`);
  return right === questions.length;
}
