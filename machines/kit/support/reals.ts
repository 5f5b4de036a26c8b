/** Software reals: IEEE doubles, correctly rounded, so that they give the very results that SM25's hardware gives. */
import { Mantissas } from "./mantissa.js";

/** What every machine takes from the library, whoever does its arithmetic. */
export const REAL_BASICS = `
func real_equal(x : real, y : real) : boolean
begin
  x -= y;
  return (x < 0.000001 and x > 0.0 - 0.000001);
end

func real_unequal(x : real, y : real) : boolean
begin
  return (real_equal(x, y) == false);
end

func real_power(base : real, exponent : integer) : real
  result : real
begin
  if (exponent < 0) fail_exponent(); end
  for (result = 1.0; exponent > 0) result *= base; exponent -= 1; end
  return result;
end`;

/** Kinds of real, as `real_kind` numbers them. */
const [ZERO, FINITE, INFINITE, NAN] = [0, 1, 2, 3];

function forms(m: Mantissas): string {
  const { top, base, half } = m;
  return `
func real_kind(x : real) : integer
  exponent : integer, ${m.declare("m")}
begin
  exponent = ${m.exponent("x")};
  if (exponent > 0 and exponent < 2047) return ${FINITE}; end
  ${m.fraction("m", "x")}
  if (${m.isZero("m")})
    if (exponent == 0) return ${ZERO}; end
    return ${INFINITE};
  end
  if (exponent == 0) return ${FINITE}; end
  return ${NAN};
end

/-- Zero, an infinity or NaN.
func real_special(negative : boolean, kind : integer) : real
  first : integer
begin
  if (kind == ${INFINITE}) first = ${m.leading(0x7ff0)}; end
  if (kind == ${NAN}) first = ${m.leading(0x7ff8)}; end
  if (negative) first += Smallest; end
  return ${m.withFirstWord("first")};
end

/-- The real nearest to m * 2^(exponent - 1023 - 55). A tie goes to the even one.
func real_round(negative : boolean, exponent : integer, ${m.declare("m")}) : real
  x : real
begin
  if (${m.isZero("m")}) return real_special(negative, ${ZERO}); end
  for (; ${top("m")} >= ${base} or exponent < 1) ${m.halve("m")} exponent += 1; end
  for (; ${top("m")} < ${half} and exponent > 1) ${m.double("m")} exponent -= 1; end
  m0 += 3 + bit_and(shift_right(m0, 3), 1); ${m.carry("m")}
  if (${top("m")} >= ${base}) ${m.halve("m")} exponent += 1; end
  if (exponent >= 2047) return real_special(negative, ${INFINITE}); end
  if (${top("m")} < ${half}) exponent = 0; end
  x = ${m.pack("exponent", "m")};
  if (negative) return ${m.withFirstWord("real_word(x, 0) + Smallest", "x")}; end
  return x;
end

func real_from_integer(n : integer) : real
  ${m.declare("m")}
begin
  if (n == Smallest) ${top("m")} = 0 - HalfSmallest; return real_round(true, ${1023 + m.limbBits}, ${m.list("m")}); end
  if (n < 0) ${top("m")} = 0 - n; else ${top("m")} = n; end
  return real_round(n < 0, ${1022 + m.limbBits}, ${m.list("m")});
end`;
}

function arithmetic(m: Mantissas): string {
  const { top, half } = m;
  const locals = `negative : boolean, ea : integer, eb : integer, ${m.declare("a")}, ${m.declare("b")}`;
  const signsDiffer = "real_word(x, 0) < 0 xor real_word(y, 0) < 0";
  /** The very smallest reals have no hidden bit. */
  const unpack = (n: string, x: string): string =>
    `${m.fraction(n, x)}\n  if (e${n} == 0) e${n} = 1; else ${top(n)} += ${half}; end`;
  const normalised = (n: string, x: string): string =>
    `e${n} = ${m.exponent(x)};\n  ${unpack(n, x)}\n  for (; ${top(n)} < ${half}) ${m.double(n)} e${n} -= 1; end`;
  return `
func real_add(x : real, y : real) : real
  ${locals}
begin
  ea = ${m.exponent("x")};
  eb = ${m.exponent("y")};
  if (eb > ea) return real_add(y, x); end
  if (eb == 2047) if (real_kind(y) == ${NAN} or (${signsDiffer})) return real_special(false, ${NAN}); end end
  if (ea == 2047 or ea - eb > 58) return x; end
  ${unpack("a", "x")}
  ${unpack("b", "y")}
  for (; eb < ea) ${m.halve("b")} eb += 1; end
  negative = real_word(x, 0) < 0;
  if (${signsDiffer})
    ${m.subtract("a", "b")}
    if (${top("a")} < 0) ${m.negate("a")} negative = negative xor true; end
    if (${m.isZero("a")}) negative = false; end
  else
    ${m.add("a", "b")}
  end
  return real_round(negative, ea, ${m.list("a")});
end

func real_subtract(x : real, y : real) : real
begin
  return x + ${m.withFirstWord("real_word(y, 0) + Smallest", "y")};
end

func real_multiply(x : real, y : real) : real
  ${locals}, ${m.declare("p")}
begin
  negative = ${signsDiffer};
  ea = real_kind(x);
  eb = real_kind(y);
  if (ea == ${NAN} or eb == ${NAN}) return real_special(false, ${NAN}); end
  if (ea == ${INFINITE} or eb == ${INFINITE})
    if (ea == ${ZERO} or eb == ${ZERO}) return real_special(false, ${NAN}); end
    return real_special(negative, ${INFINITE});
  end
  if (ea == ${ZERO} or eb == ${ZERO}) return real_special(negative, ${ZERO}); end
  ${normalised("a", "x")}
  ${normalised("b", "y")}
  /-- Add and shift, from the lowest bit of b. Until the first 1 bit there is nothing to shift.
  for (; b0 == 0) ${m.dropLimb("b")} end
  repeat ()
    ${m.halve("p")}
    if (bit_and(b0, 1) != 0) ${m.add("p", "a")} end
    ${m.halve("b", false)}
  until ${m.isZero("b")};
  return real_round(negative, ea + eb - 1023, ${m.list("p")});
end

func real_divide(x : real, y : real) : real
  ${locals}, ${m.declare("q")}, places : integer
begin
  negative = ${signsDiffer};
  ea = real_kind(x);
  eb = real_kind(y);
  if (ea == ${NAN} or eb == ${NAN} or (ea == eb and ea != ${FINITE})) return real_special(false, ${NAN}); end
  if (ea == ${INFINITE} or eb == ${ZERO}) return real_special(negative, ${INFINITE}); end
  if (ea == ${ZERO} or eb == ${INFINITE}) return real_special(negative, ${ZERO}); end
  ${normalised("a", "x")}
  ${normalised("b", "y")}
  for (places = 57; places > 0)
    ${m.double("q")}
    ${m.subtract("a", "b")}
    if (${top("a")} < 0) ${m.add("a", "b")} else q0 += 1; end
    ${m.double("a")}
    places -= 1;
  end
  if (not ${m.isZero("a")}) q0 = bit_or(q0, 1); end
  return real_round(negative, ea - eb + 1022, ${m.list("q")});
end`;
}

function relations(wordBits: number): string {
  // Adding the smallest integer turns an unsigned order into a signed one.
  const lowerWords = Array.from({ length: 64 / wordBits - 1 }, (_, index) => {
    const [x, y] = [`real_word(x, ${index + 1})`, `real_word(y, ${index + 1})`];
    return `\n  if (a == b) a = ${x} + Smallest; b = ${y} + Smallest; end`;
  });
  return `
/-- -1, 0 or 1 as x is below, at or above y; 2 if either is NaN.
func real_order(x : real, y : real) : integer
  a : integer, b : integer
begin
  a = real_kind(x);
  b = real_kind(y);
  if (a == ${NAN} or b == ${NAN}) return 2; end
  if (a == ${ZERO} and b == ${ZERO}) return 0; end
  a = real_word(x, 0);
  b = real_word(y, 0);
  if (a < 0 and b >= 0) return 0 - 1; end
  if (a >= 0 and b < 0) return 1; end${lowerWords.join("")}
  if (a == b) return 0; end
  if (a < b xor real_word(x, 0) < 0) return 0 - 1; end
  return 1;
end

func real_less(x : real, y : real) : boolean begin return (real_order(x, y) < 0); end
func real_at_most(x : real, y : real) : boolean begin return (real_order(x, y) <= 0); end
func real_greater(x : real, y : real) : boolean begin return (real_order(y, x) < 0); end
func real_at_least(x : real, y : real) : boolean begin return (real_order(y, x) <= 0); end`;
}

export function softwareReals(wordBits: number): string {
  const mantissas = new Mantissas(wordBits);
  return [forms(mantissas), arithmetic(mantissas), relations(wordBits)].join("\n");
}
