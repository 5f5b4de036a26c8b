import fc from "fast-check";
import stringWidth from "string-width";
import { expect, test } from "vitest";
import { draftOf, editDraft, textOfDraft } from "../../../cli/screen/line-editor.js";
import { scrollTo } from "../../../cli/screen/panes.js";
import { breakUp, expandTabs, fit, type Line, run, wrap } from "../../../cli/screen/text.js";

const plain = (line: Line) => line.map(({ text }) => text).join("");
const pieces = fc.constantFrom(
  "a",
  " ",
  "\t",
  "\x1b[1m",
  "\r",
  "\u009b",
  "\u202e",
  "\u200d",
  "語",
  "😀",
  "e\u0301",
  "─",
);
const texts = fc.array(pieces).map((parts) => parts.join(""));

test("any text fits any width exactly, with no control character left", () => {
  const property = fc.property(texts, texts, fc.nat(20), (first, second, width) => {
    const fitted = plain(fit([run(first), run(second, "strong")], width));
    expect(stringWidth(fitted)).toBe(width);
    expect(fitted).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  });
  fc.assert(property, { seed: 1 });
});

test("lines are broken without loss", () => {
  expect(breakUp([run("ab語cd")], 3).map(plain)).toEqual(["ab", "語c", "d"]);
  expect(wrap("one two seventeen", 7).map(plain)).toEqual(["one two", "sevente", "en"]);
  expect(expandTabs("a\tbcde\tf", 1)).toBe("a  bcde    f");
});

test("a line is edited at its caret", () => {
  const keys = ["left", "left", "backspace", "X", "end", "!", "up", "home", "😀", "right", "backspace"];
  expect(textOfDraft(keys.reduce(editDraft, draftOf("abcd")))).toBe("😀Xcd!");
});

test("a pane scrolls only when it must", () => {
  expect([15, 18, 9, 500, 999].map((wanted) => scrollTo(wanted, 10, 10, 1000))).toEqual([10, 11, 7, 497, 990]);
});
