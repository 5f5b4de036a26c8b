/** One line of text being typed. */
import { isCharacter, type Key } from "./keys.js";
import { fit, type Line, run, slice, widthOf } from "./text.js";

/** The text on either side of the caret. */
export interface Draft {
  readonly before: string;
  readonly after: string;
}

export function draftOf(text: string): Draft {
  return { before: text, after: "" };
}

export function textOfDraft({ before, after }: Draft): string {
  return before + after;
}

/** A key that does not edit leaves it as it is. */
export function editDraft(draft: Draft, key: Key): Draft {
  const { before, after } = draft;
  const previous = /.$/su.exec(before)?.[0] ?? "";
  const next = /^./su.exec(after)?.[0] ?? "";
  const shorter = before.slice(0, before.length - previous.length);
  switch (key) {
    case "backspace":
      return { before: shorter, after };
    case "left":
      return { before: shorter, after: previous + after };
    case "right":
      return { before: before + next, after: after.slice(next.length) };
    case "home":
    case "ctrl-a":
      return { before: "", after: before + after };
    case "end":
    case "ctrl-e":
      return draftOf(before + after);
    case "ctrl-u":
      return { before: "", after };
    case "ctrl-k":
      return draftOf(before);
    case "ctrl-w":
      return { before: before.trimEnd().replace(/\S*$/, ""), after };
    default:
      return isCharacter(key) ? { before: before + key, after } : draft;
  }
}

/** Scrolled so that the caret is in sight. */
export function drawDraft({ before, after }: Draft, width: number): Line {
  const caret = /^./su.exec(after)?.[0] ?? " ";
  const start = [run(before), run(caret, "cursor")];
  return fit(slice([...start, run(after.slice(caret.length))], Math.max(0, widthOf(start) + 1 - width)), width);
}
