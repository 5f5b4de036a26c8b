import { giveUp, reject } from "../../../compiler/text/report.js";
import type { Span } from "../../../compiler/text/source.js";
import { didYouMean } from "../../../compiler/text/suggest.js";
import { quote } from "../../../compiler/text/wording.js";
import { MAX_DEFINITION_DEPTH } from "./limits.js";

interface Entry<Value> {
  readonly span: Span;
  state: { readonly value: Value } | { readonly compute: () => Value } | "computing";
}

/** One scope of names. A mistake is rejected with the other place involved, or a suggestion. */
export class Symbols<Value = number> {
  private readonly entries = new Map<string, Entry<Value>>();
  private nesting = 0;

  has(name: string): boolean {
    return this.entries.has(name);
  }

  names(): IterableIterator<string> {
    return this.entries.keys();
  }

  define(name: string, span: Span, value: Value): void {
    this.add(name, { span, state: { value } });
  }

  /** For an equate that may use later names: it is worked out when first needed. */
  defineLazily(name: string, span: Span, compute: () => Value): void {
    this.add(name, { span, state: { compute } });
  }

  /** Moves a label that is already defined, as alignment and relaxation do. */
  update(name: string, value: Value): void {
    const entry = this.entries.get(name);
    if (entry !== undefined) entry.state = { value };
  }

  /** `span` is the use. */
  valueOf(name: string, span: Span): Value {
    const entry = this.entries.get(name);
    if (entry !== undefined) return this.force(name, entry);
    const help = didYouMean(name, this.names());
    return reject({ code: "undefined-symbol", message: `${quote(name)} is not defined`, span, help });
  }

  /** Works out every lazy definition. */
  toMap(): Map<string, Value> {
    return new Map(Array.from(this.entries, ([name, entry]) => [name, this.force(name, entry)]));
  }

  private add(name: string, entry: Entry<Value>): void {
    const first = this.entries.get(name);
    if (first !== undefined) {
      const notes = [{ span: first.span, message: "it is first defined here" }];
      reject({ code: "duplicate-symbol", message: `${quote(name)} is defined twice`, span: entry.span, notes });
    }
    this.entries.set(name, entry);
  }

  private force(name: string, entry: Entry<Value>): Value {
    const { state, span } = entry;
    if (state === "computing") {
      reject({ code: "circular-symbol", message: `${quote(name)} is defined in terms of itself`, span });
    }
    if ("value" in state) return state.value;
    if (this.nesting >= MAX_DEFINITION_DEPTH) {
      giveUp({ code: "limit", message: `more than ${MAX_DEFINITION_DEPTH} definitions wait on one another`, span });
    }
    entry.state = "computing";
    this.nesting++;
    try {
      const value = state.compute();
      entry.state = { value };
      return value;
    } catch (thrown) {
      entry.state = state;
      throw thrown;
    } finally {
      this.nesting--;
    }
  }
}
