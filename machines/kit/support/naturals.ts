/**
 * Whole numbers of thousands of bits, with which reals are read and printed exactly. Element 0 of a `Natural` counts
 * its limbs, and they follow, the least significant first. The last limb is never zero.
 */

/** Ten times a limb, and a carry, must fit in an integer. */
const limbBits = (wordBits: number): number => wordBits - 5;

/** Enough for the 1,075 decimal places on which the rounding of a double can depend. */
export function naturalSize(wordBits: number): number {
  return Math.ceil(3700 / limbBits(wordBits));
}

export function naturals(wordBits: number): string {
  const bits = limbBits(wordBits);
  const base = 2n ** BigInt(bits);
  return `
func natural_set(a : Natural, n : integer) : void
begin
  a[0].v = 0;
  natural_extend(a, n);
  return void;
end

func natural_extend(a : Natural, limb : integer) : void
begin
  if (limb != 0) a[0].v += 1; a[a[0].v].v = limb; end
  return void;
end

/-- a = 2a + carry
func natural_double(a : Natural, carry : integer) : void
  i : integer, limb : integer
begin
  for (i = 1; i <= a[0].v)
    limb = shift_left(a[i].v, 1) + carry;
    carry = 0;
    if (limb >= ${base}) limb -= ${base}; carry = 1; end
    a[i].v = limb;
    i += 1;
  end
  natural_extend(a, carry);
  return void;
end

/-- Doubles a so many times, a limb at a time while it can.
func natural_shift(a : Natural, times : integer) : void
  i : integer
begin
  for (; times >= ${bits} and a[0].v > 0)
    for (i = a[0].v; i > 0) a[i + 1].v = a[i].v; i -= 1; end
    a[1].v = 0;
    a[0].v += 1;
    times -= ${bits};
  end
  for (; times > 0) natural_double(a, 0); times -= 1; end
  return void;
end

/-- a = 10a + carry
func natural_times_ten(a : Natural, carry : integer) : void
  i : integer, limb : integer
begin
  for (i = 1; i <= a[0].v)
    limb = shift_left(a[i].v, 1);
    limb += shift_left(limb, 2) + carry;
    carry = shift_right(limb, ${bits});
    a[i].v = bit_and(limb, ${base - 1n});
    i += 1;
  end
  natural_extend(a, carry);
  return void;
end

func natural_add(a : Natural, const b : Natural) : void
  i : integer, limb : integer, carry : integer
begin
  for (i = 1; i <= a[0].v or i <= b[0].v)
    limb = carry;
    if (i <= a[0].v) limb += a[i].v; end
    if (i <= b[0].v) limb += b[i].v; end
    carry = 0;
    if (limb >= ${base}) limb -= ${base}; carry = 1; end
    a[i].v = limb;
    i += 1;
  end
  a[0].v = i - 1;
  natural_extend(a, carry);
  return void;
end

/-- Negative, zero or positive as a is below, at or above b.
func natural_order(const a : Natural, const b : Natural) : integer
  i : integer, difference : integer
begin
  for (i = a[0].v, difference = i - b[0].v; difference == 0 and i > 0)
    difference = a[i].v - b[i].v;
    i -= 1;
  end
  return difference;
end

/-- Takes b from a, and says so, unless b is the larger.
func natural_take(a : Natural, const b : Natural) : boolean
  i : integer, limb : integer, borrow : integer, length : integer
begin
  if (natural_order(a, b) < 0) return false; end
  for (i = 1; i <= a[0].v)
    limb = a[i].v - borrow;
    if (i <= b[0].v) limb -= b[i].v; end
    borrow = 0;
    if (limb < 0) limb += ${base}; borrow = 1; end
    if (limb != 0) length = i; end
    a[i].v = limb;
    i += 1;
  end
  a[0].v = length;
  return true;
end`;
}
