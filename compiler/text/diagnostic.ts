import type { Span } from "./source.js";

/** `target` is a limit of the chosen machine, `load` a fault in an object file, `run` a warning from a simulator. */
export type Phase = "lexical" | "syntax" | "semantic" | "target" | "assembly" | "load" | "run";

/** Another place that a diagnostic involves. */
export interface Note {
  readonly span: Span;
  readonly message: string;
}

/** One mistake, before anyone has said how grave it is or which stage found it. */
export interface Problem {
  /** Stable, so that scripts can rely on it while the wording improves. */
  readonly code: string;
  /** The cause, in the user's terms: lower case, no full stop. */
  readonly message: string;
  readonly span?: Span | undefined;
  readonly notes?: readonly Note[] | undefined;
  /** The cure. */
  readonly help?: string | undefined;
}

export interface Diagnostic extends Problem {
  readonly severity: "error" | "warning";
  readonly phase: Phase;
}

/** What a stage returns. `value` is absent exactly when there is an error among the diagnostics. */
export interface Outcome<Value> {
  readonly value?: Value | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

export function rejected(phase: Phase, problem: Problem): Outcome<never> {
  return { diagnostics: [{ ...problem, severity: "error", phase }] };
}

/** Files keep the order in which they are first mentioned; a diagnostic with no place comes last. */
export function inSourceOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const files = [...new Set(diagnostics.map(({ span }) => span?.source))];
  const rank = ({ span }: Diagnostic): number => (span === undefined ? files.length : files.indexOf(span.source));
  return diagnostics.toSorted((a, b) => rank(a) - rank(b) || (a.span?.start ?? 0) - (b.span?.start ?? 0));
}

/** Feeds one stage's value to the next, keeping the diagnostics of both. */
export function andThen<From, To>(first: Outcome<From>, next: (value: From) => Outcome<To>): Outcome<To> {
  if (first.value === undefined) return { diagnostics: first.diagnostics };
  const second = next(first.value);
  return { value: second.value, diagnostics: inSourceOrder([...first.diagnostics, ...second.diagnostics]) };
}
