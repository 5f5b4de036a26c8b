/** Prints a tree. Both walks keep a stack of their own, since a long list or sum is a very deep tree. */
import { printable, printablePage } from "../text/wording.js";
import type { CourseNode } from "./course-nodes.js";
import { padToColumn } from "./tokens.js";

const COURSE_COLUMN = 7;
const COURSE_LINE = 10 * COURSE_COLUMN;
/** Deeper branches are drawn no further in, which keeps the picture's size linear. */
const WIDEST_MARGIN = 240;

/** The items of a list, side by side under one list node. */
function branchesOf(node: CourseNode): readonly CourseNode[] {
  if (node.list !== true) return node.children;
  const items: CourseNode[] = [];
  for (let rest: CourseNode | undefined = node; rest !== undefined;) {
    const [item, next]: readonly (CourseNode | undefined)[] = rest.name === node.name ? rest.children : [rest];
    if (item !== undefined) items.push(item);
    rest = next;
  }
  return items;
}

export function showTree(root: CourseNode): string {
  const lines: string[] = [];
  const pending = [{ node: root, lead: "", margin: "" }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { node, lead, margin } = next;
    lines.push(`${lead}${node.name}${node.text === undefined ? "" : ` ${printable(node.text)}`}`);
    for (const [index, child] of branchesOf(node).toReversed().entries()) {
      const inner = margin.length < WIDEST_MARGIN ? margin + (index === 0 ? "   " : "│  ") : margin;
      pending.push({ node: child, lead: margin + (index === 0 ? "└─ " : "├─ "), margin: inner });
    }
  }
  return `${lines.join("\n")}\n`;
}

/** In pre-order, ten columns to a line. */
export function showCourseTree(root: CourseNode): string {
  const lines: string[] = [];
  let line = "";
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (const item of node.text === undefined ? [node.name] : [node.name, printablePage(node.text)]) {
      line += padToColumn(item, COURSE_COLUMN);
      if (line.length < COURSE_LINE) continue;
      lines.push(line);
      line = "";
    }
    pending.push(...node.children.toReversed());
  }
  return `${(line === "" ? lines : [...lines, line]).join("\n")}\n`;
}
