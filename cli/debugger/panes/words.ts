import type { Word } from "../../../runtime/processor.js";
import type { Style } from "../../screen/colours.js";

const COLOURS: Record<NonNullable<Word["category"]>, Style> = {
  number: "green",
  boolean: "teal",
  reference: "blue",
  descriptor: "orange",
  control: "purple",
  code: "pink",
  undefined: "faint",
};

export function colourOf(word: Pick<Word, "category"> | undefined): Style | undefined {
  return word?.category && COLOURS[word.category];
}

/** A word's text, less its tag if it starts with that, since the tag has a column of its own. */
export function untagged({ tag, text }: Pick<Word, "tag" | "text">): string {
  return tag !== undefined && `${text} `.startsWith(`${tag} `) ? text.slice(tag.length + 1) : text;
}
