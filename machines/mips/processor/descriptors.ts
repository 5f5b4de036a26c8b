/** The table of open files behind syscalls 13 to 16. */
import { quote } from "../../../compiler/text/wording.js";
import type { Environment } from "../../../runtime/machine.js";

const FIRST_FILE = 3;
const MAX_DESCRIPTORS = 32;
const FLAGS = { read: 0, write: 1, append: 9 };
const NOTHING = new Uint8Array(0);

interface Descriptor {
  readonly path: string;
  /** What is left to read, in a file that is open for reading. */
  readonly unread?: Uint8Array;
  readonly writable?: boolean;
}

export class Descriptors {
  /** Replaced, never changed, so that the debugger can keep an old one. */
  table: ReadonlyMap<number, Descriptor> = new Map();

  constructor(
    private readonly environment: Environment,
    private readonly warn: (message: string) => void,
  ) {}

  /** Returns the descriptor, or -1. As in MARS, a file that fails to open still takes up its descriptor and name. */
  open(path: string, flags: number): number {
    const { environment } = this;
    const refuse = (cause: string): number => (this.warn(`cannot open ${quote(path)}: ${cause}`), -1);
    let number = FIRST_FILE;
    while (this.table.has(number)) number++;
    if (!Object.values(FLAGS).includes(flags)) return refuse("$a1 must be 0 to read, 1 to write or 9 to append");
    if ([...this.table.values()].some((each) => each.path === path)) return refuse("it was opened, and never closed");
    if (number >= MAX_DESCRIPTORS) return refuse("too many files are open");
    const result = environment.external(() =>
      flags === FLAGS.read
        ? environment.files.read(path)
        : environment.files.write(path, NOTHING, flags === FLAGS.append ? "append" : "replace"),
    );
    this.set(
      number,
      result instanceof Uint8Array ? { path, unread: result } : { path, writable: result === undefined },
    );
    return result !== undefined && "error" in result ? refuse(result.error) : number;
  }

  close(number: number): void {
    this.table = new Map([...this.table].filter(([each]) => each !== number));
  }

  read(number: number, count: number): Uint8Array | undefined {
    if (number === 0) return this.environment.console.readBytes(count);
    const file = this.table.get(number);
    if (file?.unread === undefined) return undefined;
    this.set(number, { ...file, unread: file.unread.subarray(count) });
    return file.unread.subarray(0, count);
  }

  /** Says whether it could. */
  write(number: number, bytes: Uint8Array): boolean {
    const { environment } = this;
    const file = this.table.get(number);
    if (number === 1) for (const byte of bytes) environment.console.writeByte(byte);
    else if (number === 2) environment.console.writeError(bytes);
    else if (file?.writable !== true) return false;
    else return environment.external(() => environment.files.write(file.path, bytes, "append")) === undefined;
    return true;
  }

  private set(number: number, file: Descriptor): void {
    this.table = new Map(this.table).set(number, file);
  }
}
