/**
 * Reading and printing reals. A number is held exactly, as the fraction big_top / big_bottom. A real is built by its own
 * arithmetic, which is exact on powers of two, so the same text serves hardware and software.
 */

export const READ_REAL = `
/-- The real nearest to big_top / big_bottom. It is a little more than that if inexact.
func real_from_fraction(inexact : boolean) : real
  x : real, weight : real, half : real, bits : integer, odd : boolean
begin
  if (big_top[0].v == 0) return 0.0; end
  for (; natural_order(big_top, big_bottom) >= 0) natural_double(big_bottom, 0); bits += 1; end
  for (; natural_order(big_top, big_bottom) < 0 and bits > 0 - 1074) natural_double(big_top, 0); bits -= 1; end
  /-- Now the quotient is below 2, and its first bit is worth 2^bits.
  for (weight = 1.0; bits > 0) weight += weight; bits -= 1; end
  for (; bits < 0) weight *= 0.5; bits += 1; end
  for (; true)
    odd = natural_take(big_top, big_bottom);
    if (odd) x += weight; end
    if (big_top[0].v == 0) return x; end
    natural_double(big_top, 0);
    bits += 1;
    half = weight * 0.5;
    if (bits == Precision or half <= 0.0)
      bits = natural_order(big_top, big_bottom);
      if (bits > 0 or (bits == 0 and (odd or inexact))) x += weight; end
      return x;
    end
    weight = half;
  end
  return x;
end

func read_real() : real
  digit : integer, pointed : boolean, inexact : boolean
begin
  natural_set(big_top, 0);
  natural_set(big_bottom, 1);
  pointed = input_find_number();
  for (digit = input_range(48, 57); digit >= 0)
    if (big_top[0].v < MostLimbs and big_bottom[0].v < MostLimbs)
      natural_times_ten(big_top, digit);
      if (pointed) natural_times_ten(big_bottom, 0); end
    else
      inexact = inexact or digit > 0;
    end
    if (pointed == false) pointed = input_take(46); end
    digit = input_range(48, 57);
  end
  if (input_state[0].negative) return real_from_fraction(inexact) * (0.0 - 1.0); end
  return real_from_fraction(inexact);
end`;

/** `realBits` is how many bits a real takes. Those that it lacks, to be a double, are zeros. */
function takeApart(wordBits: number, realBits: number): string {
  const lowerWords = Array.from({ length: realBits / wordBits - 1 }, (_, index) => `real_word(x, ${index + 1})`);
  const leadingBits = wordBits - 12;
  return `
/-- Shifts count bits into big_top, from those of word after the first skip.
func decimal_append(word : integer, skip : integer, count : integer) : void
begin
  for (; skip > 0) word += word; skip -= 1; end
  for (; count > 0)
    if (word < 0) natural_double(big_top, 1); else natural_double(big_top, 0); end
    word += word;
    count -= 1;
  end
  return void;
end

/-- Makes big_top / big_bottom the size of x, and big_margin / big_bottom half the way to the double below it.
/-- The result is 0 if the double's last bit is 0, 1 if it is 1, and 2 if the double above is twice as far away.
func decimal_prepare(x : real) : integer
  exponent : integer, last : integer
begin
  exponent = bit_and(shift_right(real_word(x, 0), ${leadingBits}), 2047);
  if (exponent == 0) natural_set(big_top, 0); exponent = 1; else natural_set(big_top, 1); end
  decimal_append(real_word(x, 0), 12, ${leadingBits});
  ${lowerWords.map((word) => `decimal_append(${word}, 0, ${wordBits}); `).join("")}last = bit_and(big_top[1].v, 1);
  decimal_append(0, 0, ${65 - realBits});
  if (exponent > 1 and ${[`bit_and(real_word(x, 0), ${2n ** BigInt(leadingBits) - 1n})`, ...lowerWords].join(" == 0 and ")} == 0)
    natural_double(big_top, 0);
    exponent -= 1;
    last = 2;
  end
  natural_set(big_bottom, 1);
  natural_set(big_margin, 1);
  natural_shift(big_top, exponent - 1076);
  natural_shift(big_margin, exponent - 1076);
  natural_shift(big_bottom, 1076 - exponent);
  return last;
end`;
}

/** The shortest digits that tell a real from its neighbours, after Steele and White (1990). */
const SHORTEST_DIGITS = `
/-- Puts the count of x's digits in decimal_digits[0] and the digits after it. The result is the power of ten that
/-- the first stands for. Each unit of slack doubles the error allowed.
func decimal_convert(x : real, slack : integer) : integer
  last : integer, power : integer, count : integer, digit : integer, order : integer, down : boolean, up : boolean
begin
  last = decimal_prepare(x);
  decimal_digits[0].v = 0;
  if (big_top[0].v == 0) return 0; end
  natural_shift(big_margin, slack);
  for (; natural_order(big_top, big_bottom) >= 0) natural_times_ten(big_bottom, 0); power += 1; end
  repeat ()
    repeat ()
      natural_times_ten(big_top, 0);
      natural_times_ten(big_margin, 0);
      for (digit = 0; natural_take(big_top, big_bottom)) digit += 1; end
      if (count == 0) power -= 1; end
    until count > 0 or digit > 0;
    count += 1;
    decimal_digits[count].v = digit;
    /-- Would stopping here, or at the next digit up, be near enough? A tie reads back as the even neighbour.
    order = natural_order(big_top, big_margin);
    down = order < 0 or (order == 0 and last != 1);
    natural_set(big_sum, 0);
    natural_add(big_sum, big_top);
    natural_add(big_sum, big_margin);
    if (last == 2) natural_add(big_sum, big_margin); end
    order = natural_order(big_sum, big_bottom);
    up = order > 0 or (order == 0 and last != 1);
  until down or up and count >= 2;
  if (down and up)
    natural_double(big_top, 0);
    order = natural_order(big_top, big_bottom);
    up = order > 0 or (order == 0 and bit_and(digit, 1) == 1);
  end
  if (up)
    for (; count > 1 and decimal_digits[count].v == 9) count -= 1; end
    decimal_digits[count].v += 1;
    if (decimal_digits[1].v == 10) decimal_digits[1].v = 1; power += 1; end
  end
  decimal_digits[0].v = count;
  return power;
end

/-- Prints the digits numbered first to last, with zeros for those that there are not.
func decimal_print(first : integer, last : integer) : void
begin
  for (; first <= last)
    if (first < 1 or first > decimal_digits[0].v) put_byte(48); else put_byte(48 + decimal_digits[first].v); end
    first += 1;
  end
  return void;
end`;

/**
 * A real with fewer bits than a double prints in full if it is exactly a short decimal. Any other has been cut short,
 * and gets the fewest digits that come within two units of its last bit.
 */
const NARROW = `
  if (big_top[0].v != 0) power = decimal_convert(x, 55 - Precision); end`;

/** In the forms of `runtime/real-text.ts`. */
export function printReal(wordBits: number, realBits: number): string {
  const infinity = 0x7ffn << BigInt(wordBits - 12);
  return `${takeApart(wordBits, realBits)}
${SHORTEST_DIGITS}

func print_real(x : real) : void
  power : integer, point : integer, count : integer
begin
  if (bit_and(real_word(x, 0), Largest) > ${infinity}) Out << " NaN"; return void; end
  put_byte(32);
  if (real_word(x, 0) < 0) put_byte(45); end
  if (bit_and(real_word(x, 0), Largest) == ${infinity}) Out << "Infinity"; return void; end
  power = decimal_convert(x, 0);${realBits === 64 ? "" : NARROW}
  if (power >= 0 - 3 and power < 7) point = power + 1; power = 0; else point = 1; end
  if (point < 1) put_byte(48); else decimal_print(1, point); end
  put_byte(46);
  for (count = decimal_digits[0].v; count > 1 and decimal_digits[count].v == 0) count -= 1; end
  if (count <= point) count = point + 1; end
  decimal_print(point + 1, count);
  if (power != 0) put_byte(69); print_bare(power); end
  return void;
end`;
}
