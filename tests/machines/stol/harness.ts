import { stolTarget } from "../../../machines/stol/target.js";
import { harnessFor } from "../../support/assembly.js";

export const { attempt, build, problems, run } = harnessFor(stolTarget);
