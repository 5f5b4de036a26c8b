/** CD25's operators, from the loosest to the tightest. Every level groups to the left. */
const LEVELS = [":= += -= *= /=", "and or xor", "not", "== != < <= > >=", "+ -", "* / %", "^"];

const PRIORITIES = new Map(LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index + 1])));

/** From 1. A bracket has 0, so that no operator moves it off the delimiter list. */
export function priorityOf(symbol: string): number {
  return PRIORITIES.get(symbol) ?? 0;
}
