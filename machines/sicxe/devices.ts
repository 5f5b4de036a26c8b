/** The 256 devices. Unless the user binds one to a file, it is the console. */
import { quote } from "../../compiler/text/wording.js";
import { END_OF_INPUT } from "../../runtime/console.js";
import { Fault, UsageError } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import { upperHex } from "./sections.js";

const STANDARD_ERROR = 2;

interface BoundFile {
  readonly path: string;
  /** As last read from the host. */
  readonly contents?: Uint8Array | undefined;
  readonly consumed: number;
  /** The first write empties a file, unless the program has read from it. */
  readonly used: boolean;
}

function parseBinding(binding: string): [number, BoundFile] {
  const [, id, path] = /^(?:0x)?([\da-f]{1,2})=(.+)$/is.exec(binding) ?? [];
  if (id !== undefined && path !== undefined) return [parseInt(id, 16), { path, consumed: 0, used: false }];
  throw new UsageError(`--device takes a hexadecimal id and a file, such as F1=input.txt, not ${quote(binding)}`);
}

function failure(action: "read" | "write", id: number, path: string, error: string): Fault {
  return new Fault("input", `device ${upperHex(id, 2)} cannot ${action} ${path}: ${error}`);
}

export class Devices {
  private files: Map<number, BoundFile>;

  constructor(private readonly environment: Environment) {
    const { device = [] } = environment.options;
    this.files = new Map((typeof device === "object" ? device : [String(device)]).map(parseBinding));
  }

  /** The end of the input reads as 0. */
  read(id: number): number {
    const { environment } = this;
    const file = this.files.get(id);
    if (file === undefined) {
      const byte = environment.console.readByte();
      return byte === END_OF_INPUT ? 0 : byte;
    }
    const contents = file.contents ?? environment.external(() => environment.userFiles.read(file.path));
    if ("error" in contents) throw failure("read", id, file.path, contents.error);
    this.files.set(id, { ...file, contents, consumed: Math.min(file.consumed + 1, contents.length), used: true });
    return contents[file.consumed] ?? 0;
  }

  write(id: number, byte: number): void {
    const { environment } = this;
    const file = this.files.get(id);
    if (file !== undefined) {
      const mode = file.used ? "append" : "replace";
      const refusal = environment.external(() => environment.userFiles.write(file.path, Uint8Array.of(byte), mode));
      if (refusal !== undefined) throw failure("write", id, file.path, refusal.error);
      this.files.set(id, { ...file, contents: undefined, used: true });
    } else if (id === STANDARD_ERROR) environment.console.writeError(Uint8Array.of(byte));
    else environment.console.writeByte(byte);
  }

  save(): () => void {
    const files = new Map(this.files);
    return () => (this.files = new Map(files));
  }
}
