"""The lines to blame for the error of one number."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from hpbasic.lab.shadow.ledger import Ledger, Spread
from hpbasic.lab.shadow.values import Shadowed, Source
from hpbasic.numerics.contract import Value
from hpbasic.numerics.decimal_contexts import rounding_to

NOTABLE_LOSS = 1.0  # digits; one rounding can cost up to this
_LEAST_SHARE = 0.01
_COARSELY = rounding_to(15)


class Share(NamedTuple):
    """The part of a number's error, from 0 to 1, that the roundings of one line have made."""

    line: int
    share: float


class Blame(NamedTuple):
    """`made_in` is largest share first, and `sources` has the main source of each of its lines.

    `gains` has the digits by which each line magnified the error. `lost_in` is the line that cost
    the most digits in either way, if that is a digit or more.
    """

    made_in: tuple[Share, ...] = ()
    sources: tuple[Source, ...] = ()
    gains: tuple[tuple[int, float], ...] = ()
    magnified_in: int | None = None
    lost_in: int | None = None
    spread: Spread | None = None  # of the line that magnified the error


def blame_for(x: Value, ledger: Ledger) -> Blame:
    """Errors of one line that cancel each other are not held against it."""
    if not isinstance(x, Shadowed) or not any(x.errors.values()):
        return Blame()
    largest = max(map(Decimal.copy_abs, x.errors.values()))
    by_line: dict[int, float] = {}
    sizes: dict[Source, float] = {}
    for source, error in x.errors.items():
        part = float(_COARSELY.divide(error, largest))
        by_line[source[0]] = by_line.get(source[0], 0.0) + part
        sizes[source] = abs(part)
    total = sum(map(abs, by_line.values())) or 1.0
    shares = sorted(
        (Share(line, abs(part) / total) for line, part in by_line.items()),
        key=lambda each: (-each.share, each.line),
    )
    made_in = tuple(each for each in shares if each.share >= _LEAST_SHARE) or tuple(shares[:1])
    main = {source[0]: source for source in sorted(sizes, key=sizes.__getitem__)}
    gains = tuple(sorted(x.gains.items(), key=lambda pair: -pair[1]))
    line, gain = gains[0] if gains else (0, 0.0)
    magnified_in = line if sum(x.gains.values()) >= NOTABLE_LOSS else None
    lost_by_rounding = ledger.most - x.digits - sum(x.gains.values())
    lost_in = None
    if ledger.most - x.digits >= NOTABLE_LOSS:
        lost_in = line if gain > max(lost_by_rounding, 0.0) else made_in[0].line
    spread = ledger.spread(line, gain) if magnified_in else None
    sources = tuple(main[each.line] for each in made_in)
    return Blame(made_in, sources, gains, magnified_in, lost_in, spread)
