import type { Diagnostic, Outcome } from "../../compiler/text/diagnostic.js";
import { showPlace } from "../../compiler/text/frame.js";
import { count } from "../../compiler/text/wording.js";
import { UsageError } from "../../runtime/fault.js";
import type { Remark } from "./arrivals.js";
import { toggleBreakpoint, toggleWatchpoint } from "./commands.js";
import { type Debuggee, Session } from "./session.js";

/** Reads and translates the program's files again. */
export type Reopen = () => Promise<Outcome<Debuggee>>;

function showFailure(diagnostics: readonly Diagnostic[]): string {
  const [first, ...rest] = diagnostics.filter(({ severity }) => severity === "error");
  const place = first?.span === undefined ? "" : `${showPlace(first.span)}: `;
  return `${place}${first?.message ?? ""}${rest.length > 0 ? ` (and ${count(rest.length, "more error")})` : ""}`;
}

/** Sets the old session's marks on the new one, and returns those that no longer make sense. */
function carryMarks(from: Session, to: Session): string[] {
  return from.marks.flatMap((mark) => {
    try {
      ("breakpoint" in mark ? toggleBreakpoint : toggleWatchpoint)(to, mark.text);
      return [];
    } catch (thrown) {
      if (thrown instanceof UsageError) return [mark.text];
      throw thrown;
    }
  });
}

/** A fresh session on the files as they are now; or, if they no longer translate, the old one and the reason. */
export async function reload(old: Session, reopen: Reopen | undefined): Promise<{ session: Session; remark: Remark }> {
  try {
    if (reopen === undefined) throw new UsageError("this program did not come from a file");
    const { value, diagnostics } = await reopen();
    if (value === undefined) throw new UsageError(showFailure(diagnostics));
    const session = new Session(value);
    const lost = carryMarks(old, session);
    const text = `Reloaded ${session.name}.${lost.length > 0 ? ` Could not set again: ${lost.join(", ")}.` : ""}`;
    return { session, remark: { text, tone: "news" } };
  } catch (thrown) {
    if (!(thrown instanceof UsageError)) throw thrown;
    return { session: old, remark: { text: `Not reloaded: ${thrown.message}`, tone: "error" } };
  }
}
