import { statSync } from "node:fs";

const POLL_MILLISECONDS = 300;

function stampOf(path: string): string {
  try {
    const { mtimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${size} ${ino}`;
  } catch {
    return "missing";
  }
}

/**
 * Calls `onChange` once a file has changed and then stayed still, so that one half saved is not read. It polls, since
 * editors save by renaming and shared folders send no events. The result stops it.
 */
export function watchFiles(paths: () => readonly string[], onChange: () => void): () => void {
  const stamps = new Map<string, string>();
  let unsettled = false;
  const poll = (): void => {
    let changed = false;
    for (const path of paths()) {
      const stamp = stampOf(path);
      changed ||= (stamps.get(path) ?? stamp) !== stamp;
      stamps.set(path, stamp);
    }
    if (unsettled && !changed) onChange();
    unsettled = changed;
  };
  poll();
  const timer = setInterval(poll, POLL_MILLISECONDS);
  return () => clearInterval(timer);
}
