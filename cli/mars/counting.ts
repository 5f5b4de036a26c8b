import { type Region, within } from "../../machines/mips/layouts.js";
import { MipsProcessor } from "../../machines/mips/processor/index.js";
import type { MipsProgram } from "../../machines/mips/program.js";
import type { Environment } from "../../runtime/machine.js";

/** MARS's `ic` is no count of steps: it counts fetches from user text, but not the same address twice running. */
export class CountingProcessor extends MipsProcessor {
  fetches = 0;
  private lastFetch = 0;
  private readonly text: Region;

  constructor(program: MipsProgram, environment: Environment) {
    super(program, environment);
    this.text = program.settings.layout.text;
  }

  noteFetch(): void {
    const { position } = this;
    if (!within(this.text, position) || position === this.lastFetch) return;
    this.lastFetch = position;
    this.fetches++;
  }

  override execute(budget: number): boolean {
    for (let done = 0; done < budget; done++) {
      this.noteFetch();
      if (super.execute(1)) return true;
    }
    return false;
  }
}
