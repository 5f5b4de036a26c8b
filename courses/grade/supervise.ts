/** Runs another program within limits of time and output, and leaves none of its processes behind. */
import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";

export interface Supervision {
  readonly folder: string;
  readonly environment: NodeJS.ProcessEnv;
  readonly seconds: number;
  readonly signal: AbortSignal;
}

export interface Finished {
  readonly ending: "exited" | "killed" | "timeout" | "flood" | "unstarted";
  /** The exit status, the signal that killed it, or why it did not start. */
  readonly status: number | string;
  /** The start of what it wrote, to both streams. */
  readonly said: string;
}

export const MAX_COMPILER_OUTPUT = 1 << 22;
const KEPT_BYTES = 1 << 16;
/** How long to wait for the last output, which a process that could not be killed may hold back for ever. */
const DRAIN_SECONDS = 0.2;
const TICK_MILLISECONDS = 50;
const MARK = "MARKSTACK_RUN";

function killQuietly(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

/** A process that has left its group still has the mark in its environment, where Linux lets us see it. */
function carriersOf(mark: string): number[] {
  const carries = (pid: string): boolean => {
    try {
      return readFileSync(`/proc/${pid}/environ`).includes(`${MARK}=${mark}`);
    } catch {
      return false;
    }
  };
  return existsSync("/proc/self/environ")
    ? readdirSync("/proc")
        .filter((name) => /^\d+$/.test(name) && carries(name))
        .map(Number)
    : [];
}

function killTree(pid: number | undefined, mark: string): void {
  if (pid === undefined) return;
  if (process.platform === "win32") return void spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
  killQuietly(-pid);
  carriersOf(mark).forEach(killQuietly);
}

/**
 * Calls `expire` after some seconds, and gives the way to cancel that. It counts ticks and does not read the clock:
 * while this process runs another case's module it can neither drain a pipe nor see an exit, so that time is free.
 */
function countDown(seconds: number, expire: () => void): () => void {
  let left = seconds * 1000;
  const ticker = setInterval(() => {
    if (left <= 0) expire();
    left -= TICK_MILLISECONDS;
  }, TICK_MILLISECONDS);
  return () => clearInterval(ticker);
}

function start(
  [program = "", ...words]: readonly string[],
  { folder, environment, seconds, signal }: Supervision,
): Promise<Finished> {
  const mark = randomUUID();
  const env = { ...environment, [MARK]: mark };
  const child = spawn(program, words, {
    cwd: folder,
    env,
    detached: process.platform !== "win32",
    stdio: ["ignore", "pipe", "pipe"],
  });
  const kept: Buffer[] = [];
  let total = 0;
  let stoppedFor: Finished["ending"] | undefined;
  const stop = (): void => killTree(child.pid, mark);
  const stopFor = (reason: Finished["ending"]): void => {
    if (stoppedFor === undefined) stop();
    stoppedFor ??= reason;
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (piece: Buffer) => {
      if (total < KEPT_BYTES) kept.push(piece);
      if ((total += piece.length) > MAX_COMPILER_OUTPUT) stopFor("flood");
    });
  }
  let cancelTimer = countDown(seconds, () => stopFor("timeout"));
  signal.addEventListener("abort", stop);
  process.on("exit", stop);

  return new Promise((resolve) => {
    const finish = (ending: Finished["ending"], status: Finished["status"]): void => {
      cancelTimer();
      signal.removeEventListener("abort", stop);
      process.off("exit", stop);
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      resolve({ ending: stoppedFor ?? ending, status, said: Buffer.concat(kept).toString() });
    };
    child.on("error", (error: NodeJS.ErrnoException) => finish("unstarted", error.code ?? error.message));
    child.on("exit", (status, killer) => {
      const done = (): void => finish(killer === null ? "exited" : "killed", killer ?? status ?? 0);
      stop();
      cancelTimer();
      cancelTimer = countDown(DRAIN_SECONDS, done);
      child.on("close", done);
    });
  });
}

export async function supervise(words: readonly string[], supervision: Supervision): Promise<Finished> {
  try {
    return await start(words, supervision);
  } catch (thrown) {
    // Node reports the usual failures to start by an event, and throws the rest.
    const { code, message } = thrown as NodeJS.ErrnoException;
    return { ending: "unstarted", status: code ?? message, said: "" };
  }
}
