import { didYouMean } from "../compiler/text/suggest.js";
import { quote } from "../compiler/text/wording.js";
import { UsageError } from "../runtime/fault.js";
import type { About } from "./kit/target.js";
import * as listed from "./list.js";

/** What CD25 is compiled for unless the user says otherwise. */
export const DEFAULT_MACHINE: About = listed.sm25;

/** The default first, then the rest by name. */
export const MACHINES: readonly About[] = [
  DEFAULT_MACHINE,
  ...Object.values(listed)
    .filter((about) => about !== DEFAULT_MACHINE)
    .sort((a, b) => (a.id < b.id ? -1 : 1)),
];

export function findMachine(id: string): About {
  const about = MACHINES.find((each) => each.id === id.toLowerCase());
  if (about !== undefined) return about;
  const ids = MACHINES.map((each) => each.id);
  throw new UsageError(`there is no machine ${quote(id)}; ${didYouMean(id, ids) ?? `choose from ${ids.join(", ")}`}`);
}
