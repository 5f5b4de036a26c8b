/** The state of the full-screen debugger, and the running of its commands. It knows nothing of Ink. */
import { UsageError } from "../../../runtime/fault.js";
import type { Draft } from "../../screen/line-editor.js";
import type { Size } from "../../screen/terminal.js";
import type { Remark } from "../arrivals.js";
import type { Reply, Work } from "../commands.js";
import { perform } from "../interpreter.js";
import { reload, type Reopen } from "../reload.js";
import type { Session } from "../session.js";
import { helpLines } from "./help.js";
import type { PaneName } from "./layout.js";

/** A command works this long before the screen and the keyboard get a turn. */
const TURN_MILLISECONDS = 25;
const REDRAW_MILLISECONDS = 250;
/** Steps a second. Past the rate of drawing, each frame takes several. */
export const SPEEDS = [1, 2, 4, 8, 16, 50, 200, 1000, 10_000];
const FRAMES_A_SECOND = 16;

export class Controller {
  size: Size = { columns: 80, rows: 24 };
  remarks: readonly Remark[] = [];
  /** Said once, when the commands in hand are done. */
  greeting: string | undefined;
  /** A report that covers the panes until it is dismissed. */
  overlay: { readonly title: string; readonly lines: readonly string[]; top: number } | undefined;
  prompt: { readonly kind: "command" | "input"; draft: Draft; recalled: number } | undefined;
  readonly history: string[] = [];
  /** The digits typed before a key. */
  count = "";
  /** The pane that the arrows move in; `row` is absent until they have. */
  focus: { readonly pane: PaneName; row?: number | undefined; shift: number } | undefined;
  /** Each pane's first row when it was last drawn. */
  readonly tops = new Map<PaneName, number>();
  /** The most rows that an instruction's account has needed. */
  accountRows = 1;
  speed = 2;
  /** What play repeats: the last of `i`, `s` and `n` to be pressed. */
  playing: { readonly command: string; timer?: NodeJS.Timeout } | undefined;
  playCommand = "instruction";
  /** Called whenever the commands in hand are done. */
  onIdle: (() => void) | undefined;

  private job: { readonly work: Work; readonly command: string } | undefined;
  private queue: string[] = [];
  private reloading = false;
  /** When the command in hand began, or was last shown to be running. */
  private shownAt = 0;

  constructor(
    public session: Session,
    private readonly host: { redraw(): void; quit(error?: unknown): void; reopen?: Reopen | undefined },
  ) {}

  get busy(): boolean {
    return this.job !== undefined || this.reloading;
  }

  say(text: string, tone: Remark["tone"] = "news"): void {
    this.remarks = [{ text, tone }];
  }

  /** Runs commands in turn, until one is refused. */
  run(...commands: string[]): void {
    this.queue.push(...commands);
    if (this.busy) return;
    this.shownAt = performance.now();
    this.work();
  }

  /** Stops play, or whatever is running, wherever it has got to. */
  pause(): void {
    clearTimeout(this.playing?.timer);
    this.playing = undefined;
    this.queue = [];
    if (this.job === undefined) return;
    this.job.work.return({});
    this.job = undefined;
    this.accept("", { remarks: [{ text: "Paused.", tone: "news" }], moved: "cutShort" });
  }

  play(): void {
    const playing = (this.playing = { command: this.playCommand } as NonNullable<typeof this.playing>);
    const tick = (): void => {
      const rate = SPEEDS[this.speed] ?? 1;
      const steps = Math.ceil(rate / FRAMES_A_SECOND);
      playing.timer = setTimeout(tick, (1000 * steps) / rate);
      if (!this.busy) this.run(`${playing.command} ${steps}`);
    };
    tick();
  }

  quit(): void {
    this.pause();
    this.host.quit();
  }

  /** At once, unless a command is running, which is shown only now and then. */
  redraw(): void {
    if (this.busy && performance.now() - this.shownAt < REDRAW_MILLISECONDS) return;
    this.host.redraw();
    // Drawing is done by the time this runs, so a slow terminal cannot starve the program.
    setImmediate(() => (this.shownAt = performance.now()));
  }

  private work(): void {
    const deadline = performance.now() + TURN_MILLISECONDS;
    try {
      while (!this.reloading && performance.now() < deadline) {
        const command = this.job?.command ?? this.queue.shift();
        if (command === undefined) break;
        const next = (this.job ??= { command, work: perform(this.session, command) }).work.next();
        if (next.done !== true) continue;
        this.job = undefined;
        this.accept(command, next.value);
      }
    } catch (thrown) {
      this.job = undefined;
      this.pause();
      if (!(thrown instanceof UsageError)) return this.host.quit(thrown);
      this.say(thrown.message, "error");
    }
    this.carryOn();
  }

  private carryOn(): void {
    const next = this.job === undefined && !this.reloading ? this.queue.shift() : undefined;
    if (next !== undefined) this.job = { command: next, work: perform(this.session, next) };
    const { job } = this;
    if (job !== undefined) setImmediate(() => this.job === job && this.work());
    if (!this.busy && this.greeting !== undefined) {
      this.remarks = [...this.remarks.filter(({ tone }) => tone === "error"), { text: this.greeting, tone: "news" }];
      this.greeting = undefined;
    }
    if (!this.busy) this.onIdle?.();
    this.redraw();
  }

  private accept(command: string, { remarks = [], report, moved, request }: Reply): void {
    this.remarks = remarks;
    if (report?.length === 1) this.say(report[0] ?? "");
    else if (report !== undefined) this.overlay = { title: command, lines: report, top: 0 };
    if (moved !== undefined) this.arrive(moved);
    if (request === "help") this.overlay = { title: "Help", lines: helpLines(), top: 0 };
    if (request === "quit") this.quit();
    if (request === "reload") this.reload().catch((thrown: unknown) => this.host.quit(thrown));
  }

  private arrive(moved: NonNullable<Reply["moved"]>): void {
    this.overlay = undefined;
    if (this.focus !== undefined) this.focus = { pane: this.focus.pane, shift: 0 };
    if (moved === "cutShort") {
      clearTimeout(this.playing?.timer);
      this.playing = undefined;
    }
    const draft = { before: "", after: "" };
    if (this.session.control.wantsInput) this.prompt = { kind: "input", draft, recalled: 0 };
    else if (this.prompt?.kind === "input") this.prompt = undefined;
  }

  private async reload(): Promise<void> {
    this.reloading = true;
    const { session, remark } = await reload(this.session, this.host.reopen);
    this.reloading = false;
    if (session !== this.session) {
      this.session = session;
      this.focus = undefined;
      this.arrive("cutShort");
    }
    this.remarks = [remark];
    this.work();
  }
}
