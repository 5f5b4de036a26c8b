/** The part of Markdown that lessons are written in, and the conventions by which the tool reads more into it. */
import type { Question } from "./questions.js";

/** A moment at which a lesson hands over to the explorer or the debugger. */
export interface Stop {
  /** As the student would type it. */
  readonly command: string;
  /** What to look at. */
  readonly greeting: string;
  readonly tool:
    | { readonly name: "explorer"; readonly expression: string; readonly values: readonly string[] }
    | { readonly name: "debugger"; readonly file: string; readonly target?: string; readonly commands?: string };
}

export type Block =
  | { readonly kind: "heading" | "paragraph" | "item"; readonly text: string }
  | { readonly kind: "table"; readonly rows: readonly (readonly string[])[] }
  /** One that names a `file` is a whole program, which the student can have a copy of. */
  | { readonly kind: "listing"; readonly lines: readonly string[]; readonly language: string; readonly file?: string }
  | { readonly kind: "stop"; readonly stop: Stop }
  | { readonly kind: "question"; readonly question: Question };

const PIECE = /^```(.*)\n([^]*?)^```$|^<details>.*\n([^]*?)^<\/details>$|^.+(?:\n.+)*/gm;
/** A stop is a shell listing of two lines: a comment, and then one of these commands. */
const STOP = /^# (.+)\n(.+)\n$/;
const EXPLORER = /^markstack polish '(.+)'(?: --steps)?(?: --let (\S+))?$/;
const DEBUGGER = /^markstack debug (\S+)(?: -t (\w+))?(?: --do '(.+)')?$/;

function unwrapped(text: string): string {
  return text.trim().replace(/\s*\n\s*/g, " ");
}

function readTool(command: string): Stop["tool"] | undefined {
  const [, expression, values] = EXPLORER.exec(command) ?? [];
  if (expression !== undefined) return { name: "explorer", expression, values: values?.split(",") ?? [] };
  const [, file, target, commands] = DEBUGGER.exec(command) ?? [];
  if (file === undefined) return undefined;
  return { name: "debugger", file, ...(target && { target }), ...(commands && { commands }) };
}

function readFence(info: string, body: string): Block {
  const [language = "", file] = info.split(" ");
  const [, greeting = "", command = ""] = STOP.exec(body) ?? [];
  const tool = language === "sh" ? readTool(command) : undefined;
  if (tool !== undefined) return { kind: "stop", stop: { command, greeting, tool } };
  return { kind: "listing", language, lines: body.trimEnd().split("\n"), ...(file && { file }) };
}

/** A paragraph becomes a question when `<details>` follows it. Those start with the answer, as code, or two. */
function readQuestion(asking: Block | undefined, details: string): Block {
  const [, answer, other, reason] = /^`([^`]+)`(?: or `([^`]+)`)?\. (.+)$/.exec(unwrapped(details)) ?? [];
  if (asking?.kind !== "paragraph" || answer === undefined || reason === undefined) {
    throw new Error(`a lesson has an answer that is out of place or badly formed: ${details.trim()}`);
  }
  const working: Block[] = [{ kind: "paragraph", text: reason }];
  return { kind: "question", question: { prompt: [asking], answer, ...(other && { alternatives: [other] }), working } };
}

/** The second line is only the rule under the titles. */
function readTable(text: string): Block {
  const lines = text.split("\n").toSpliced(1, 1);
  return { kind: "table", rows: lines.map((line) => line.slice(1, -1).split("|").map(unwrapped)) };
}

function readProse(text: string): Block[] {
  if (text.startsWith("#")) return [{ kind: "heading", text: text.replace(/^#+ /, "") }];
  if (text.startsWith("|")) return [readTable(text)];
  if (!text.startsWith("- ")) return [{ kind: "paragraph", text: unwrapped(text) }];
  const [, ...items] = text.split(/^- /m);
  return items.map((item) => ({ kind: "item", text: unwrapped(item) }));
}

export function readMarkdown(text: string): Block[] {
  const blocks: Block[] = [];
  for (const [whole, info, body = "", details] of text.replaceAll("\r\n", "\n").matchAll(PIECE)) {
    if (info !== undefined) blocks.push(readFence(info, body));
    else if (details !== undefined) blocks.push(readQuestion(blocks.pop(), details));
    else blocks.push(...readProse(whole));
  }
  return blocks;
}
