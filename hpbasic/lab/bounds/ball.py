"""A number that knows how far from the true value it may be."""

from __future__ import annotations

from decimal import ROUND_UP, Decimal
from typing import Literal, TypeAlias

from hpbasic.numerics.decimal_contexts import rounding_to

# How a true value is known. docs/lab.md says what each word promises.
Basis: TypeAlias = Literal["proved", "agreed", "unknown"]
_STRONGEST_FIRST: tuple[Basis, ...] = ("proved", "agreed", "unknown")

ZERO, ONE, HALF = Decimal(0), Decimal(1), Decimal("0.5")
LARGEST_EXPONENT = 999_999
UNBOUNDED = Decimal("1E100000000")  # the radius of a ball whose bound says nothing any more
MARGIN = Decimal("1E10")  # a drift is an estimate, and is taken to be this many times too small

UPWARDS = rounding_to(9, ROUND_UP)  # for radii, which must never be too small
# For errors that have a sign. These can cancel, so they need more digits than a radius.
ROUGHLY = rounding_to(38)


class Ball:
    """The true value is certain to lie within `radius` of `mid`.

    A radius only grows, even where errors cancel, so a long and stable loop makes it useless.
    `drift` estimates the error instead. Each rounding adds a random amount of its own size to it,
    and later operations pass that on with its sign, as they would a real error.
    """

    __slots__ = ("drift", "mid", "radius")

    def __init__(self, mid: Decimal, radius: Decimal = ZERO, drift: Decimal = ZERO) -> None:
        self.mid = mid
        self.radius = radius
        self.drift = drift

    @property
    def width(self) -> Decimal:
        """How far the true value is estimated to be from `mid`, at the very most."""
        return min(self.radius, UPWARDS.multiply(self.drift.copy_abs(), MARGIN))


# Nothing is known of this value, nor of anything that is computed from it.
LOST = Ball(ZERO, UNBOUNDED, UNBOUNDED)


class Undecided(Exception):
    """A ball is too wide to tell on which side of a boundary its true value lies."""


def as_ball(x: Ball | int) -> Ball:
    """A plain int is exact."""
    return x if isinstance(x, Ball) else Ball(Decimal(x))


def weakest(*bases: Basis) -> Basis:
    """The basis of a statement that rests on all of these."""
    return max(bases, key=_STRONGEST_FIRST.index, default="proved")
