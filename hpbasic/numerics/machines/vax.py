"""The DEC VAX, which rounds each exact result to nearest, with halves going away from zero."""

from __future__ import annotations

from hpbasic.numerics.formats import NumberFormat

F_FLOATING = NumberFormat(
    "vax",
    "DEC VAX, F format",
    radix=2,
    places=24,
    min_exponent=-128,
    max_exponent=127,
    rounding="away",
    year=1977,
)
D_FLOATING = F_FLOATING._replace(name="vax:d", title="DEC VAX, D format", places=56)
