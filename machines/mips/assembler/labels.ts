import { reject } from "../../../compiler/text/report.js";
import { didYouMean } from "../../../compiler/text/suggest.js";
import { quote } from "../../../compiler/text/wording.js";
import { Symbols } from "../../kit/assembler/symbols.js";
import { floatNumber, registerNumber } from "../registers.js";
import { missingDollar, rejectRegister } from "./hints.js";
import type { Token } from "./tokens.js";

/** The labels of one file, in front of those that all files share. */
export class Labels {
  readonly own = new Symbols();
  private readonly byAddress = new Map<number, string[]>();
  private readonly exported = new Map<string, Token>();

  /** `files` will hold every file's labels. */
  constructor(
    private readonly globals: Symbols,
    private readonly files: readonly Labels[],
  ) {}

  define({ text, span }: Token, address: number): void {
    if ((registerNumber(text) ?? floatNumber(text)) !== undefined) {
      reject({ code: "bad-label", message: `${quote(text)} is a register, so it cannot be a label`, span });
    }
    this.own.define(text, span, address);
    this.namesAt(address).push(text);
  }

  /** Alignment takes along every label that is at the old address. */
  move(from: number, to: number): void {
    for (const name of this.byAddress.get(from) ?? []) {
      this.own.update(name, to);
      this.namesAt(to).push(name);
    }
    this.byAddress.delete(from);
  }

  export(name: Token): void {
    this.exported.set(name.text, name);
  }

  /** Once the file has been read, makes its `.globl` labels known to the others. */
  publish(attempt: (work: () => void) => void): void {
    for (const { text, span } of this.exported.values()) {
      attempt(() => {
        if (!this.own.has(text)) {
          const help = didYouMean(text, this.own.names()) ?? "only the file that defines a label needs .globl";
          reject({ code: "undefined-symbol", message: `${quote(text)} is not defined in this file`, span, help });
        }
        this.globals.define(text, span, this.own.valueOf(text, span));
      });
    }
  }

  has({ text }: Token): boolean {
    return this.own.has(text) || this.globals.has(text);
  }

  addressOf(name: Token): number {
    const { text, span } = name;
    if (this.has(name)) return (this.own.has(text) ? this.own : this.globals).valueOf(text, span);
    if (text.startsWith("$")) rejectRegister(name);
    const help = this.files.some(({ own }) => own.has(text))
      ? `another file defines it; add '.globl ${text}' there`
      : (missingDollar(text) ?? didYouMean(text, this.own.names()) ?? didYouMean(text, this.globals.names()));
    return reject({ code: "undefined-symbol", message: `${quote(text)} is not defined`, span, help });
  }

  private namesAt(address: number): string[] {
    const names = this.byAddress.get(address) ?? [];
    this.byAddress.set(address, names);
    return names;
  }
}
