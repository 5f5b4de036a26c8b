import { Session, type Debuggee } from "../../../cli/debugger/session.js";
import { openFiles } from "../../../machines/open.js";
import { COMPILED_FOR } from "../../support/targets.js";

export const FACTORIAL = `CD25 Factorial
types cell is v : integer end  row is array [3] of cell end
arrays a : row
func fact(n : integer) : integer
begin
  if (n <= 1) return 1; end
  return n * fact(n - 1);
end
main
  i : integer, x : real
begin
  repeat (i = 0)
    a[i].v = fact(i + 2);
    Out << a[i].v << Line;
    i += 1;
  until i == 3;
  Out << 7 / (i - 3);
end CD25 Factorial
`;

export const DOUBLER = `CD25 Doubler
main n : integer
begin
  Out << "number?";
  In >> n;
  Out << 2 * n << Line;
end CD25 Doubler
`;

export const ENDLESS = `CD25 Endless
main n : integer
begin
  repeat (n = 0)
    n = 1 - n;
  until false;
end CD25 Endless
`;

/** Without the plainer models, which the debugger sees as it sees the fuller ones. */
export const DEBUGGED = COMPILED_FOR.filter(({ modelOf }) => modelOf === undefined);

const translated = new Map<string, Debuggee>();

export async function debuggeeOf(text: string, target = "sm25", name = "test.cd"): Promise<Debuggee> {
  const known = translated.get(target + text);
  if (known !== undefined) return known;
  const { value, diagnostics } = await openFiles([{ name, bytes: new TextEncoder().encode(text) }], { target });
  if (value === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  const debuggee = { name, machine: value.target, program: value.program };
  translated.set(target + text, debuggee);
  return debuggee;
}

export async function sessionOf(...given: Parameters<typeof debuggeeOf>): Promise<Session> {
  return new Session(await debuggeeOf(...given));
}
