// Makes docs/debugger.svg: runs the built debugger in tmux, and draws what the terminal shows. Build first.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

const COMMAND = ["dist/markstack.js", "debug", "samples/b6900/nested.cd", "-t", "b6900", "--do", "4e; i; i"];
const READY = "Next is STOD";
const [COLUMNS, ROWS] = [104, 36];
const [WIDTH, HEIGHT, MARGIN] = [8.4, 18, 12];
const [INK, PAPER] = ["#1f2328", "#fdfdfb"];

async function capture() {
  const env = { ...process.env, NO_COLOR: "" };
  const tmux = (...words) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-L", `markstack-picture-${process.pid}`, ...words], {
      encoding: "utf8",
      env,
    });
  tmux("new-session", "-d", "-x", String(COLUMNS), "-y", String(ROWS), process.execPath, ...COMMAND);
  try {
    for (let tries = 0; tries < 300; tries++) {
      if (tmux("capture-pane", "-p").includes(READY)) return tmux("capture-pane", "-p", "-e", "-N");
      await setTimeout(100);
    }
    throw new Error(`the debugger never showed "${READY}"`);
  } finally {
    tmux("kill-server");
  }
}

/** A colour of the 256-colour palette's cube or grey ramp. */
function colourOf(index) {
  const cube = [36, 6, 1].map((weight) => Math.floor((index - 16) / weight) % 6).map((step) => step && 55 + 40 * step);
  const levels = index < 232 ? cube : Array(3).fill(8 + 10 * (index - 232));
  return `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}

function applyCodes(style, text) {
  const codes = text.split(";").map(Number);
  let next = { ...style };
  while (codes.length > 0) {
    const code = codes.shift();
    if (code === 0) next = {};
    if (code === 1 || code === 22) next.bold = code === 1;
    if (code === 38 || code === 39) next.ink = code === 38 ? colourOf(codes.splice(0, 2)[1]) : undefined;
    if (code === 48 || code === 49) next.paper = code === 48 ? colourOf(codes.splice(0, 2)[1]) : undefined;
  }
  return next;
}

/** The screen as stretches of one style, in which each drawing character stands alone. */
function* stretchesOf(screen) {
  let style = {};
  for (const [row, line] of screen.split("\n").entries()) {
    let column = 0;
    for (const [text, codes] of line.matchAll(/\p{Cc}\[([\d;]*)m|─+|╌+|[─-◿]|[^\p{Cc}─-◿]+/gu)) {
      if (codes !== undefined) style = applyCodes(style, codes);
      else yield { ...style, text, x: MARGIN + WIDTH * column, y: MARGIN + HEIGHT * row };
      if (codes === undefined) column += text.length;
    }
  }
}

// Drawing characters become paths, since fonts leave gaps between them. Each starts at its cell's top left corner.
// prettier-ignore
const STROKES = {
  "│": "m4.2 0v18", "┬": "m0 9h8.4m-4.2 0v9", "┤": "m4.2 0v18m0-9h-4.2", "├": "m4.2 0v18m0-9h4.2",
  "┼": "m4.2 0v18m-4.2-9h8.4", "╭": "m4.2 18v-5q0-4 4.2-4", "╰": "m4.2 0v5q0 4 4.2 4",
  "═": "m0 7.5h8.4m0 3h-8.4", "║": "m2.7 0v18m3 0v-18", "╗": "m0 7.5h5.7v10.5m-3 0v-7.5h-2.7",
  "╝": "m5.7 0v10.5h-5.7m0-3h2.7v-7.5", "╣": "m5.7 0v18m-3 0v-7.5h-2.7m0-3h2.7v-7.5",
};
const SOLIDS = { "▸": "m1 5.5l6 3.5l-6 3.5z", "◂": "m7.4 5.5l-6 3.5l6 3.5z" };

function draw({ text, x: left, y, ink = INK, paper, bold }) {
  const round = (value) => Number(value.toFixed(1));
  const [x, width] = [round(left), round(WIDTH * text.length)];
  const back =
    paper === undefined
      ? ""
      : `<rect x="${x}" y="${y}" width="${round(width + 0.4)}" height="${HEIGHT}" fill="${paper}"/>`;
  const stroke = /^[─╌]/.test(text) ? `m0 9h${width}` : STROKES[text];
  const dashes = text.startsWith("╌") ? ' stroke-dasharray="2.1"' : "";
  if (stroke !== undefined) return `${back}<path d="M${x} ${y}${stroke}" fill="none" stroke="${ink}"${dashes}/>`;
  if (SOLIDS[text] !== undefined) return `${back}<path d="M${x} ${y}${SOLIDS[text]}" fill="${ink}"/>`;
  // Each word is pinned to its columns, so that the picture holds together in any monospaced font.
  const words = [...text.matchAll(/\S+(?: \S+)*/g)].map(({ 0: word, index }) => {
    const place = `x="${round(left + WIDTH * index)}" y="${y + 13.5}" textLength="${round(WIDTH * word.length)}"`;
    const escaped = word.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    return `<text ${place} fill="${ink}"${bold ? ' font-weight="bold"' : ""}>${escaped}</text>`;
  });
  return back + words.join("");
}

const [width, height] = [Math.ceil(COLUMNS * WIDTH + 2 * MARGIN), ROWS * HEIGHT + 2 * MARGIN];
const font = 'font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14"';
const lines = [
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font}>`,
  "<title>The markstack debugger inside four nested calls on the Burroughs B6900</title>",
  `<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="8" fill="${PAPER}" stroke="#c8ccd0"/>`,
  ...Array.from(stretchesOf(await capture()), draw).filter((shape) => shape !== ""),
  "</svg>",
];
writeFileSync("docs/debugger.svg", `${lines.join("\n")}\n`);
