/** A lesson's blocks as lines of text, fitted to the terminal. */
import { alignColumns } from "../../compiler/text/wording.js";
import type { Block } from "../../courses/learn/markdown.js";
import { isTerminal, writeOutput } from "../host/streams.js";
import { paint, type Style } from "../screen/colours.js";
import { flow, type Line, run } from "../screen/text.js";

const WIDEST = 100;
const PLAIN_WIDTH = 80;
const INDENT = "    ";

export function isScreen(): boolean {
  return isTerminal("output") && process.env.TERM !== "dumb";
}

function isStyled(): boolean {
  return isScreen() && (process.env.NO_COLOR ?? "") === "";
}

function show(line: Line): string {
  return isStyled() ? paint(line) : line.map(({ text }) => text).join("");
}

export function styled(text: string, style: Style): string {
  return show([run(text, style)]);
}

/** Code is never broken between lines. Where it cannot be coloured it keeps its backquotes. */
function wordsOf(markdown: string): Line[] {
  const text = markdown.replace(/\[([^[\]]+)\]\([^)]+\)/g, "$1");
  const words = text.match(/(?:`[^`]+`|\*\*[^*]+\*\*|\S)+/g) ?? [];
  return words.map((word) =>
    word.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map((piece) => {
      if (piece.startsWith("`")) return run(isStyled() ? piece.slice(1, -1) : piece, "teal");
      return piece.startsWith("**") ? run(piece.slice(2, -2), "strong") : run(piece);
    }),
  );
}

function renderProse(markdown: string, bullet = ""): string[] {
  const width = isTerminal("output") ? Math.min(process.stdout.columns || PLAIN_WIDTH, WIDEST) : PLAIN_WIDTH;
  const lines = flow(wordsOf(markdown), width - bullet.length - 1);
  return lines.map((line, index) => (index === 0 ? bullet : " ".repeat(bullet.length)) + show(line));
}

function renderListing(lines: readonly string[]): string[] {
  return lines.map((line) => (line === "" ? "" : INDENT + (line.startsWith("$ ") ? styled(line, "strong") : line)));
}

/** A whole program has its lines numbered, since the lesson and the debugger speak of them. */
function renderProgram(file: string, lines: readonly string[]): string[] {
  const numbered = lines.map((line, index) => `${styled(String(index + 1).padStart(2), "faint")}  ${line}`.trimEnd());
  return [INDENT + styled(`(${file})`, "faint"), ...numbered];
}

function renderTable(rows: readonly (readonly string[])[]): string[] {
  const [titles = [], ...body] = rows.map((row) => row.map((cell) => cell.replace(/`|\*\*/g, "")));
  const lines = alignColumns([titles, titles.map(({ length }) => "-".repeat(length)), ...body]);
  return lines.map((line, index) => INDENT + (index < 2 ? styled(line, "faint") : line));
}

function renderBlock(block: Block): string[] {
  switch (block.kind) {
    case "heading":
      return [styled(block.text, "heading"), styled("-".repeat(block.text.length), "faint")];
    case "paragraph":
      return renderProse(block.text);
    case "item":
      return renderProse(block.text, "  - ");
    case "table":
      return renderTable(block.rows);
    case "listing":
      return block.file === undefined ? renderListing(block.lines) : renderProgram(block.file, block.lines);
    case "stop":
      return [...renderListing([`$ ${block.stop.command}`]), ...renderProse(block.stop.greeting, INDENT)];
    case "question":
      return [styled("Question", "purple"), ...renderBlocks(block.question.prompt).slice(0, -1)];
  }
}

/** Each block is followed by an empty line. */
export function renderBlocks(blocks: readonly Block[]): string[] {
  return blocks.flatMap((block) => [...renderBlock(block), ""]);
}

export function writeLines(lines: readonly string[]): void {
  writeOutput(lines.map((line) => `${line}\n`).join(""));
}

export function say(markdown: string): void {
  writeLines(renderBlocks([{ kind: "paragraph", text: markdown }]));
}
