/**
 * Integer arithmetic, printing and reading. Much of it works on negative numbers, because every positive number has
 * a negative twin and the smallest negative number has no positive one.
 */
import type { Abilities } from "./abilities.js";

const MULTIPLY = `
func integer_multiply(a : integer, b : integer) : integer
  product : integer, negative : boolean
begin
  if (a > 0) a = 0 - a; else negative = true; end
  if (b > 0) b = 0 - b; else negative = negative xor true; end
  /-- The loop goes round once for each bit of b, so let b be the shorter.
  if (b < a) product = a; a = b; b = product; product = 0; end
  b = 0 - b;
  if (b < 0) fail_overflow(); end
  for (; b > 0)
    if (bit_and(b, 1) != 0)
      product += a;
      if (product >= 0) fail_overflow(); end
    end
    b = shift_right(b, 1);
    a += a;
    if (a >= 0) if (b > 0) fail_overflow(); end end
  end
  if (negative) return product; end
  if (product == Smallest) fail_overflow(); end
  return 0 - product;
end`;

/** Long division of -|a| by -|b|. It leaves the negated remainder in a. */
const longDivision = (shiftIn: string, count: string): string => `
  if (b == 0) fail_divide(); end
  if (a > 0) a = 0 - a; else negative = negative xor true; end
  if (b > 0) b = 0 - b; end
  for (; b >= HalfSmallest and b + b >= a) b += b; places += 1; end
  repeat ()
    ${shiftIn}if (a <= b) a -= b;${count} end
    b = shift_right(b, 1);
    places -= 1;
  until places < 0;`;

const DIVIDE = `
func integer_divide(a : integer, b : integer) : integer
  quotient : integer, places : integer, negative : boolean
begin
  if (b < 0) negative = true; end${longDivision("quotient += quotient; ", " quotient += 1;")}
  if (negative) return 0 - quotient; end
  if (quotient < 0) fail_overflow(); end
  return quotient;
end

func integer_remainder(a : integer, b : integer) : integer
  places : integer, negative : boolean
begin${longDivision("", "")}
  if (negative) return a; end
  return 0 - a;
end`;

const POWER = `
func integer_power(base : integer, exponent : integer) : integer
  result : integer
begin
  if (exponent < 0) fail_exponent(); end
  for (result = 1; exponent > 0)
    if (bit_and(exponent, 1) != 0) result *= base; end
    exponent = shift_right(exponent, 1);
    if (exponent > 0) base *= base; end
  end
  return result;
end`;

/** By repeated subtraction, which needs neither a divide nor a table. */
function printInteger(wordBits: number): string {
  const places = String(2n ** BigInt(wordBits - 1)).length - 1;
  const units = Array.from({ length: places }, (_, index) => `0 - 1${"0".repeat(places - index)}`);
  return `
func print_digit(rest : integer, unit : integer) : integer
  digit : integer
begin
  for (digit = 48; rest <= unit) rest -= unit; digit += 1; end
  put_byte(digit);
  return rest;
end

func print_bare(n : integer) : void
  rest : integer
begin
  if (n < 0) put_byte(45); else n = 0 - n; end
  rest = n;
${units.map((unit) => `  if (n <= ${unit}) rest = print_digit(rest, ${unit}); end`).join("\n")}
  put_byte(48 - rest);
  return void;
end

func print_integer(n : integer) : void
begin
  put_byte(32);
  print_bare(n);
  return void;
end`;
}

export function integerRoutines({ wordBits, multiplies, divides, prints }: Abilities): string {
  return [multiplies ? "" : MULTIPLY, divides ? "" : DIVIDE, POWER, prints === true ? "" : printInteger(wordBits)].join(
    "\n",
  );
}

/** The rules are those of `runtime/number-stream.ts`. */
export const INPUT = `
/-- The next byte, left unread. It is kept with 2 added, so that 0 can mean that none is kept.
func input_peek() : integer
begin
  if (input_state[0].ahead == 0) input_state[0].ahead = get_byte() + 2; end
  return input_state[0].ahead - 2;
end

/-- Reads the next byte if it is this one.
func input_take(byte : integer) : boolean
begin
  if (input_peek() != byte) return false; end
  input_state[0].ahead = 0;
  return true;
end

/-- Reads the next byte if it is from low to high, and says how far above low it is. Otherwise -1.
func input_range(low : integer, high : integer) : integer
  byte : integer
begin
  byte = input_peek();
  if (byte < low or byte > high) return 0 - 1; end
  input_state[0].ahead = 0;
  return byte - low;
end

func input_letter() : boolean
begin
  if (input_range(65, 90) >= 0) return true; end
  return (input_range(97, 122) >= 0);
end

/-- Reads up to the first digit of the next number, and says whether its point came before that.
func input_find_number() : boolean
  pointed : boolean, byte : integer
begin
  for (; true)
    if (input_letter())
      /-- The rest of a word: letters, digits, points and hyphens.
      for (; input_letter() or input_range(48, 57) >= 0 or input_range(45, 46) >= 0) byte = 0; end
    end
    input_state[0].negative = input_take(45);
    pointed = input_take(46);
    byte = input_peek();
    if (byte >= 48 and byte <= 57) return pointed; end
    if (byte < 0) fail_input(); end
    if (pointed == false and input_state[0].negative == false) input_state[0].ahead = 0; end
  end
  return false;
end

func read_integer() : integer
  n : integer, digit : integer, pointed : boolean
begin
  pointed = input_find_number();
  if (pointed == false)
    for (digit = input_range(48, 57); digit >= 0)
      if (n < SmallestTens) fail_overflow(); end
      n += n;
      n = n + n + n + n + n - digit;
      if (n > 0) fail_overflow(); end
      digit = input_range(48, 57);
    end
    pointed = input_take(46);
  end
  for (; pointed) pointed = input_range(48, 57) >= 0; end
  if (input_state[0].negative) return n; end
  if (n == Smallest) fail_overflow(); end
  return 0 - n;
end`;
