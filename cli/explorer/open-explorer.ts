/** The way in to the live explorer, for `markstack polish` and for lessons. */
import type { About } from "../../machines/kit/target.js";
import type { MachineOptions } from "../../runtime/machine.js";

export interface Opening {
  readonly expression?: string | undefined;
  /** Such as "W=1". */
  readonly values?: readonly string[] | undefined;
  readonly machine?: About | undefined;
  /** For that machine. */
  readonly options?: MachineOptions | undefined;
  /** Shown until the first key, to say what to look at. */
  readonly greeting?: string | undefined;
}

/** Takes over the terminal until the user quits, and then leaves it as it was. */
export async function openExplorer(opening: Opening = {}): Promise<void> {
  const { exploreOnScreen } = await import("./app.js");
  await exploreOnScreen(opening);
}
