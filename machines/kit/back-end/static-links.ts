import { originAt } from "../../../runtime/debug-info.js";
import type { Frame } from "../../../runtime/processor.js";
import type { Program } from "../../../runtime/program.js";

/**
 * Adds static links to the frames of nested CD25 functions. Only of a compiled program is it known where they lie:
 * `linkOf` reads one, given its frame's base.
 */
export function withStaticLinks(
  program: Program,
  frames: Frame[],
  linkOf: (base: number) => number | undefined,
): Frame[] {
  if (program.sourceMap?.routines.some(({ parent }) => parent !== undefined) !== true) return frames;
  return frames.map((frame) => {
    const nested = originAt(program, frame.position)?.routine?.parent !== undefined;
    return nested ? { ...frame, staticLink: linkOf(frame.base) } : frame;
  });
}
