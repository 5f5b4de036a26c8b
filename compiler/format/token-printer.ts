/**
 * Hands out a program's tokens in order, each with the comments that stand before it. The layout is chosen by the
 * tree, but every word comes from here, so none can be lost, and a comment stays between the same two tokens.
 */
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Scanned } from "../syntax/lexer.js";
import { endOf, SPELLINGS, type Token } from "../syntax/tokens.js";

const { hardline, join, line, lineSuffix, literalline } = builders;

/** What separates a token from the one before. `line` keeps one empty line if there was any; `paragraph` makes one. */
export type Gap = "none" | "space" | "breakable" | "line" | "paragraph";

export interface TokenPrinter {
  /** The next token, after its comments and the gap. */
  take(gap: Gap): Doc;
  /** The next few, all after the same gap. */
  takeMany(count: number, gap: Gap): Doc;
  /** The comments and the gap alone, so that they can stay outside a group. Take the token with `none` then. */
  open(gap: Gap): Doc;
  /** Only the comments before the next token, for when they are indented otherwise than it is. */
  comments(): Doc;
}

const PLAIN_GAPS: Record<Gap, Doc> = {
  none: "",
  space: " ",
  breakable: line,
  line: hardline,
  paragraph: [hardline, hardline],
};

export function createTokenPrinter({ source, tokens, comments }: Scanned): TokenPrinter {
  let [nextToken, nextComment] = [0, 0];
  let last: Token | undefined;
  let afterComment = false;

  function separator(next: Token, gap: Gap, isComment: boolean): Doc {
    if (last === undefined) return "";
    const newlines = source.text.slice(endOf(last), next.startOffset).split("\n").length - 1;
    const startsLine = gap === "line" || gap === "paragraph";
    if (newlines === 0 && (isComment || (afterComment && !startsLine))) return " ";
    if (!isComment && !afterComment && !startsLine) return PLAIN_GAPS[gap];
    return PLAIN_GAPS[gap === "paragraph" || (gap === "line" && newlines > 1) ? "paragraph" : "line"];
  }

  /** Returns the comments, and the gap that is still owed after them. */
  function printComments(wanted: Gap): [Doc[], Gap] {
    const printed: Doc[] = [];
    let gap = wanted;
    const limit = tokens[nextToken]?.startOffset ?? Infinity;
    for (
      let comment = comments[nextComment];
      comment && comment.startOffset < limit;
      comment = comments[++nextComment]
    ) {
      const before = separator(comment, gap, true);
      const text = join(literalline, comment.image.trimEnd().split("\n"));
      // A remark at the end of a line must not make the line break.
      printed.push(before === " " && comment.image.startsWith("/--") ? lineSuffix([before, text]) : [before, text]);
      // The empty line goes above the comment that introduces a function.
      if (before !== " " && gap === "paragraph") gap = "line";
      [last, afterComment] = [comment, true];
    }
    return [printed, gap];
  }

  function open(wanted: Gap): Doc {
    const [printed, gap] = printComments(wanted);
    const token = tokens[nextToken];
    if (token !== undefined) printed.push(separator(token, gap, false));
    afterComment = false;
    return printed;
  }

  function take(gap: Gap): Doc {
    const before = open(gap);
    last = tokens[nextToken++];
    return last === undefined ? before : [before, SPELLINGS.get(last.tokenType) ?? last.image];
  }

  return {
    take,
    takeMany: (count, gap) => Array.from({ length: count }, () => take(gap)),
    open,
    comments: () => printComments("line")[0],
  };
}
