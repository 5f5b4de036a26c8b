import { type Key as InkKey, useInput } from "ink";

/** A character as typed, or a name: `up`, `enter`, `backTab`, `ctrl-c` and the like. */
export type Key = string;

const NAMES: readonly (readonly [keyof InkKey, Key])[] = [
  ["upArrow", "up"],
  ["downArrow", "down"],
  ["leftArrow", "left"],
  ["rightArrow", "right"],
  ["pageUp", "pageUp"],
  ["pageDown", "pageDown"],
  ["home", "home"],
  ["end", "end"],
  ["return", "enter"],
  ["escape", "escape"],
  ["backspace", "backspace"],
  // Ink calls the usual backspace key this.
  ["delete", "backspace"],
];

const CONTROLS: Readonly<Record<string, Key>> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
};

function nameOf(character: string): Key {
  const code = character.charCodeAt(0);
  return CONTROLS[character] ?? (code < 0x20 ? `ctrl-${String.fromCharCode(code + 0x60)}` : character);
}

/** Keys that are typed fast or pasted reach Ink's handler as one string. */
function keysOf(input: string, key: InkKey): Key[] {
  if (key.tab) return [key.shift ? "backTab" : "tab"];
  const named = NAMES.find(([flag]) => key[flag] === true);
  if (named !== undefined) return [named[1]];
  if (key.ctrl) return [`ctrl-${input}`];
  const keys = Array.from(input.replaceAll("\r\n", "\r"), nameOf);
  return key.meta ? ["escape", ...keys] : keys;
}

export function isCharacter(key: Key): boolean {
  return Array.from(key).length === 1;
}

/** Hears of keys one at a time. */
export function useKeys(onKey: (key: Key) => void): void {
  useInput((input, key) => {
    for (const each of keysOf(input, key)) onKey(each);
  });
}
