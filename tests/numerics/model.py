"""The arithmetic of HP 9830 BASIC, stated plainly: what the tuned code must compute.

A recoverable error (100 to 107) is appended to `errors` and work goes on with the substitute value,
as it does in the machine. Any other raises `Fatal`.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

UNIT = 10**11  # 1.0 as a twelve-digit fixed-point integer
TEN = 10**12  # 10.0: the first value that does not fit


class Num(NamedTuple):
    """The value m * 10**(e - 11), with UNIT <= abs(m) < TEN. The only zero is (0, 0)."""

    m: int
    e: int

    def __str__(self) -> str:
        digits = f"{abs(self.m):012}"
        return f"{'-' * (self.m < 0)}{digits[0]}.{digits[1:]}E{self.e:+03}"


class Fatal(Exception):
    """An error that CONT cannot resume; its one argument is the error number."""


errors: list[int] = []

ZERO = Num(0, 0)
ONE = Num(UNIT, 0)
LARGEST = Num(TEN - 1, 99)
PI = Num(314159265360, 0)
HALF_PI = Num(157079632680, 0)
TWO_PI = Num(628318530720, 0)
LN10 = Num(230258509300, 0)
PER_RADIAN = {"DEG": Num(572957795128, 1), "GRAD": Num(636619772365, 1)}

# ln(1 + 10**-j) and atan(10**-j), each times 10**(11 + j), for j = 0 to 5.
LOGS = (69314718056, 95310179804, 99503308532, 99950033308, 99995000333, 99999500003)
ATANS = (78539816340, 99668652491, 99996666867, 99999966667, 99999999667, 99999999997)


# ---- building blocks ----


def sign(n: int) -> int:
    return (n > 0) - (n < 0)


def rounded(n: int, places: int) -> int:
    """n / 10**places, with halves rounded away from zero."""
    scale: int = 10**places
    return sign(n) * ((abs(n) + scale // 2) // scale)


def chopped(n: int, e: int) -> Num:
    """n * 10**(e - 11), cut towards zero to twelve digits, whatever its exponent."""
    if n == 0:
        return ZERO
    extra = len(str(abs(n))) - 12
    digits = abs(n) // 10**extra if extra > 0 else abs(n) * 10**-extra
    return Num(sign(n) * digits, e + extra)


def number(n: int, e: int = 11) -> Num:
    """`chopped`, then held to the machine's range. With e left out, the integer n."""
    x = chopped(n, e)
    if x.e > 99:
        errors.append(100)
        return signed(LARGEST, n)
    if x.e < -99:
        errors.append(101)
        return ZERO
    return x


def signed(x: Num, like: int) -> Num:
    """The magnitude of x, negative if `like` is."""
    return Num(-abs(x.m) if like < 0 else abs(x.m), x.e)


def fixed(x: Num) -> int:
    """abs(x), below 10, rounded to eleven decimals; anything under 1E-11 becomes 0."""
    return rounded(abs(x.m), -x.e) if x.e > -12 else 0


def whole_and_rest(x: Num) -> tuple[int, Num]:
    """The exact integer part of abs(x), and the exact fraction with the sign of x."""
    if x.e >= 11:
        return abs(x.m) * 10 ** (x.e - 11), ZERO
    whole, rest = divmod(abs(x.m), 10 ** (11 - x.e))
    return whole, chopped(sign(x.m) * rest, x.e)


def parse(text: str) -> Num:
    """A literal, an INPUT reply or the argument of VAL: the first twelve significant digits."""
    found = re.match(r"([+-]?)(\d*)(?:\.(\d*))?(E[+-]?\d*)?", text.replace(" ", ""))
    assert found
    minus, whole, fraction, power = (part or "" for part in found.groups())
    if power and not power[-1].isdigit():
        raise Fatal(11)
    x = chopped(int(f"{minus}0{whole}{fraction}"), 11 - len(fraction))
    e = (x.e if x.m else -1 - len(fraction)) + int(power[1:] or 0)
    if abs(e) > 99:
        raise Fatal(11)
    return Num(x.m, e) if x.m else ZERO


# ---- the four operations and their near relatives ----


def neg(x: Num) -> Num:
    return Num(-x.m, x.e)


def absolute(x: Num) -> Num:
    return Num(abs(x.m), x.e)


def add(x: Num, y: Num) -> Num:
    """Round the operand of lower exponent to the other's last place, add, chop a carry."""
    if x.m == 0 or y.m == 0:
        return x if x.m else y
    if x.e < y.e:
        x, y = y, x
    gap = x.e - y.e
    return x if gap >= 12 else number(x.m + rounded(y.m, gap), x.e)


def sub(x: Num, y: Num) -> Num:
    return add(x, neg(y))


def mul(x: Num, y: Num) -> Num:
    """A product of 24 digits is rounded; one of 23 digits is chopped."""
    product = x.m * y.m
    if abs(product) >= UNIT * TEN:
        return number(rounded(product, 12), x.e + y.e + 1)
    return number(product, x.e + y.e - 11)


def div(x: Num, y: Num) -> Num:
    """Chop; but a quotient of mantissas that is below 1 and exact loses its twelfth digit."""
    if y.m == 0:
        errors.append(103)
        return signed(LARGEST, x.m)
    quotient, remainder = divmod(abs(x.m) * TEN, abs(y.m))
    if remainder == 0:  # harmless from 1 upwards, where this digit is the thirteenth
        quotient -= quotient % 10
    return number(sign(x.m * y.m) * quotient, x.e - y.e - 1)


def compare(x: Num, y: Num) -> int:
    """-1, 0 or 1. All six relations test this sign, so they share the flaws of subtraction."""
    return sign(sub(x, y).m)


def floor(x: Num) -> Num:
    """INT."""
    whole, rest = whole_and_rest(x)
    return number(sign(x.m) * whole - (rest.m < 0))


# ---- narrower variables ----


def to_full(x: Num) -> Num:
    return x


def to_split(x: Num) -> Num:
    if x.e > 63:
        errors.append(106)
        return signed(Num(999999 * 10**6, 63), x.m)
    if x.e < -64:
        errors.append(107)
        return ZERO
    return signed(Num(abs(x.m) // 10**6 * 10**6, x.e), x.m)


def nearest(x: Num) -> int:
    """The nearest integer, halves away from zero."""
    return rounded(x.m, 11 - x.e) if x.e < 11 else x.m * 10 ** (x.e - 11)


def to_integer(x: Num) -> Num:
    n = nearest(x)
    if abs(n) > 32767:
        errors.append(105)
        n = sign(n) * 32767
    return number(n)


# ---- square root, logarithm, exponential, power ----


def sqr(x: Num) -> Num:
    """The schoolbook root of x/2: each digit counts subtractions of (root so far + half a step)."""
    if x.m < 0:
        raise Fatal(52)
    if x.m == 0:
        return ZERO
    rest = rounded(5 * x.m, 1 if x.e % 2 else 2)
    root = 0  # eleven digits; the twelfth is too fine to join the subtrahend
    for place in range(10, -2, -1):
        step = 10**place if place >= 0 else 0
        digit = 0
        while digit < 9 and rest > root + step // 2:
            rest -= root + step // 2
            root += step
            digit += 1
        if rest == root + step // 2:  # comes out even: stop here
            return number(10 * (root + step // 2 * 2), x.e // 2)
        rest = rest * 10 % TEN
    return number(10 * root + digit, x.e // 2)


def weighted_sum(digits: list[int], table: tuple[int, ...], first: int = 0) -> int:
    """Sum of digits[i] * f(10**-(first + i)) in units of 10**-(11 + first), f being tabulated.

    Past the end of the table, f(t) is taken to be t.
    """
    return sum(
        digit * (rounded(table[first + i], i) if first + i < 6 else 10 ** (11 - i))
        for i, digit in enumerate(digits)
    )


def pseudo_divide(rest: int, table: tuple[int, ...]) -> tuple[list[int], int]:
    """Take each entry from `rest` as often as leaves something over, times ten between entries."""
    digits = []
    for entry in table:
        digit = max(rest - 1, 0) // entry
        digits.append(digit)
        rest = (rest - digit * entry) * 10
    return digits, rest


def reduced(x: Num, period: Num) -> tuple[int, Num]:
    """How many whole periods abs(x) holds, and what is left, with the sign of x."""
    whole, rest = whole_and_rest(div(x, period))
    return whole, mul(rest, period)


def log(x: Num) -> Num:
    """Push the mantissa up towards 10 with factors 1 + 10**-j, and add up their logarithms."""
    if x.m < 0:
        raise Fatal(51)
    if x.m == 0:
        errors.append(102)
        return neg(LARGEST)
    z, digits = x.m, [0] * 12
    for j in range(12):
        while digits[j] < 9 and z + z // 10**j < TEN:
            z += z // 10**j
            digits[j] += 1
    return sub(mul(number(x.e + 1), LN10), number(weighted_sum(digits, LOGS), 0))


def lgt(x: Num) -> Num:
    return div(log(x), LN10) if x.m else log(x)


def exp(x: Num) -> Num:
    """Split abs(x) into n ln 10 and logarithms of factors 1 + 10**-j, and multiply those out."""
    decades, rest = reduced(x, LN10) if x.e < 3 else (100, ZERO)
    if decades > 99:
        errors.append(100 if x.m > 0 else 101)
        return LARGEST if x.m > 0 else ZERO
    digits, left = pseudo_divide(fixed(rest), LOGS)
    digits += [int(digit) for digit in f"{left:012}"[:6]]
    z = UNIT
    for j, digit in enumerate(digits):
        for _ in range(digit):
            z += rounded(z, j)
    result = Num(z, decades)
    return div(ONE, result) if x.m < 0 else result


def power(x: Num, y: Num) -> Num:
    if x.m == 0:
        if y.m == 0:
            raise Fatal(53)
        if y.m < 0:
            errors.append(104)
        return LARGEST if y.m < 0 else ZERO
    n, rest = whole_and_rest(y)
    if rest.m == 0 and n <= 32767:
        result = ONE
        while n:
            if n % 2:
                result = mul(result, x)
            n //= 2
            if n:
                x = mul(x, x)
        return div(ONE, result) if y.m < 0 else result
    if x.m < 0 and rest.m:
        raise Fatal(54)
    result = exp(mul(log(absolute(x)), y))
    odd = (y.m if y.e > 11 else n) % 2
    return neg(result) if x.m < 0 and odd else result


# ---- trigonometry ----


def radians(x: Num, unit: str) -> Num:
    return x if unit == "RAD" else div(x, PER_RADIAN[unit])


def rotate(angle: int, first: int) -> tuple[Num, Num]:
    """A vector (x, y * 10**first) that makes the angle `angle` * 10**-(11 + first)."""
    digits, y = pseudo_divide(angle, ATANS[first:])
    x = UNIT
    for j in range(5, first - 1, -1):
        y = rounded(y, 1)
        carry = 0
        for _ in range(digits[j - first]):
            turn = rounded(y, 2 * j)
            x, y, carry = (x - turn) % TEN, (y + x + carry) % TEN, int(0 < turn <= x)
    return chopped(x, 0), chopped(y, 0)


def tangent(x: Num) -> tuple[Num | None, int]:
    """The tangent of x radians (None at a pole), and the quadrant, 0 to 3, of abs(x)."""
    r = reduced(x, TWO_PI)[1] if x.e >= 0 else x
    if r.m == 0:
        return ZERO, 0
    if r.e < 0:
        quadrant, angle, invert, way = 0, absolute(r), False, sign(x.m)
    else:  # work with the distance up to the next multiple of pi/2
        quadrant = (abs(r.m) - 1) // HALF_PI.m
        angle = chopped((quadrant + 1) * HALF_PI.m - abs(r.m), 0)
        invert = quadrant % 2 == 0
        way = sign(x.m) if invert else -sign(x.m)
        if angle.m == 0:
            return None if invert else ZERO, quadrant
    first, digits = (0, angle.m) if angle.e == 0 else (-1 - angle.e, rounded(angle.m, 1))
    if first >= 6:  # tan t = t; a carry out of the rounding is lost, so 9.99999999995 becomes 1
        t = Num(chopped(digits, 0).m, angle.e)
        return signed(div(ONE, t) if invert else t, way), quadrant
    across, up = rotate(digits, first)
    t = div(across, up) if invert else div(up, across)
    return number(way * t.m, t.e + (first if invert else -first)), quadrant


def tan(x: Num, unit: str = "RAD") -> Num:
    t, _ = tangent(radians(x, unit))
    return signed(LARGEST, x.m) if t is None else t


def sin(x: Num, unit: str = "RAD") -> Num:
    t, quadrant = tangent(radians(x, unit))
    s = ONE if t is None else div(t, sqr(add(mul(t, t) if t.e >= -8 else ZERO, ONE)))
    if s.e >= 0 and s.m:
        s = ONE
    return signed(s, x.m if quadrant < 2 else -x.m)


def cos(x: Num, unit: str = "RAD") -> Num:
    x = radians(x, unit)
    return ONE if x.e >= 11 else sin(add(x, HALF_PI))


def small_arctangent(t: Num) -> int:
    """atan(abs(t)) for 0 < abs(t) <= 1, in units of the last place of t."""
    first = -t.e
    x, y, digits = UNIT, abs(t.m), [0] * 12
    for i in range(12):
        while y >= x:
            x, y = x + (rounded(y, 2 * (first + i)) if first + i < 6 else 0), y - x
            digits[i] += 1
        if y < UNIT:
            y *= 10
        else:
            x //= 10
    return weighted_sum(digits, ATANS, first)


def atn(x: Num, unit: str = "RAD") -> Num:
    if x.m == 0:
        return ZERO
    if x.e < 0:
        angle = chopped(small_arctangent(x), x.e)
    elif x.e >= 12:
        angle = HALF_PI
    else:
        t = div(ONE, x)
        angle = chopped(HALF_PI.m - fixed(Num(small_arctangent(t), t.e)), 0)
    if unit != "RAD":
        angle = mul(angle, Num(PER_RADIAN[unit].m + 1, 1))
    return signed(angle, x.m)


# ---- random numbers ----

FIRST_SEED = HALF_PI


def rnd(argument: Num, state: Num = FIRST_SEED) -> Num:
    """The next random number, which is also the next state."""
    if argument.m < 0:
        state = argument
    for _ in range(2):
        state = mul(number(29), state)
        if state == neg(LARGEST):  # an overflowing seed jams the generator
            break
        state = sub(state, floor(state))
    return state


# ---- matrices ----

Matrix = list[list[Num]]
Store = Callable[[Num], Num]  # to_full, to_split or to_integer: the precision of the target
SMALLEST_PIVOT = Num(UNIT, -48)


def mat_scale(k: Num, a: Matrix, store: Store = to_full) -> Matrix:
    return [[store(mul(k, x)) for x in row] for row in a]


def mat_mul(a: Matrix, b: Matrix, store: Store = to_full) -> Matrix:
    def dot(row: list[Num], column: tuple[Num, ...]) -> Num:
        total = ZERO
        for x, y in zip(row, column, strict=True):
            total = store(add(total, mul(x, y)))
        return total

    return [[dot(row, column) for column in zip(*b, strict=True)] for row in a]


def gauss_jordan(source: Matrix, store: Store) -> tuple[Matrix | None, Num]:
    """The inverse (None if singular) and the determinant, in place, with partial pivoting."""
    a = [[store(x) for x in row] for row in source]
    n, determinant, swaps = len(a), ONE, []
    for k in range(n):
        p = k
        for i in range(k + 1, n):
            if compare(absolute(a[p][k]), absolute(a[i][k])) < 0:
                p = i
        if p != k:  # negating one of the two rows keeps the determinant's sign
            a[k], a[p] = a[p], [neg(x) for x in a[k]]
            swaps.append((k, p))
        pivot = a[k][k]
        if compare(absolute(pivot), SMALLEST_PIVOT) < 0:
            return None, ZERO
        others = [i for i in range(n) if i != k]
        for i in others:
            a[i][k] = store(neg(div(a[i][k], pivot)))
        for i in others:
            for j in others:
                a[i][j] = store(add(mul(a[i][k], a[k][j]), a[i][j]))
        for j in others:
            a[k][j] = store(div(a[k][j], pivot))
        determinant = mul(determinant, pivot)
        a[k][k] = store(div(ONE, pivot))
    for k, p in reversed(swaps):
        for row in a:
            row[k], row[p] = neg(row[p]), row[k]
    return a, determinant


def mat_inv(a: Matrix, store: Store = to_full) -> Matrix:
    inverse, _ = gauss_jordan(a, store)
    if inverse is None:
        raise Fatal(68)
    return inverse


def det(a: Matrix, store: Store = to_full) -> Num:
    """DET; here `store` is the precision of the argument."""
    return gauss_jordan(a, store)[1]
