"""Sets the results out as the REGRESS manual shows them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from hpbasic.fitting.regress.analysis import Analysis, Value
from hpbasic.fitting.regress.records import READ, Variable
from hpbasic.fitting.statistics import FEWEST_FOR_RUNS, runs_test

_SIGMA_RULES = ("0", "1", "{c}", "{c} * {name}", "{c} * SQRT({name})")


class Grid(NamedTuple):
    """A table: its titles, and then its rows."""

    rows: Sequence[Sequence[str]]

    def lines(self) -> Iterator[str]:
        widths = [max(map(len, column)) + 2 for column in zip(*self.rows, strict=True)]
        for row in self.rows:
            yield "".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))[1:]


Part = Grid | list[str]  # A blank line follows each part.


def figure(value: float | Decimal | None) -> str:
    """Five decimals, or two from 1000 up. A very small or large number keeps five digits."""
    if value is None:
        return "Not Spec"
    size = abs(float(value))
    if size and not 1e-4 <= size < 1e9:
        return f"{float(value):.5e}"
    decimals = 4 - math.floor(math.log10(size)) if 0 < size < 0.01 else 5 if size < 1000 else 2
    text = f"{float(value):.{decimals}f}"
    return text.rstrip("0").ljust(text.index(".") + 6, "0") if decimals > 5 else text


def _fact(label: str, value: object, width: int = 42) -> str:
    return f"{label:{width}}: {value:>9}"


def preamble(analysis: Analysis, data_name: str, arithmetic: str) -> Iterator[Part]:
    """What the file asked for."""
    records, settings = analysis.records, analysis.settings
    yield [
        "PARAMETERS USED IN REGRESS ANALYSIS",
        f"INPUT PARMS FILE: {settings.file}",
        f"INPUT DATA FILE: {data_name}",
        f"RUN BY HPBASIC IN THE ARITHMETIC: {arithmetic}",
    ]
    lines = [
        _fact("STARTREC - First record used", records.first),
        _fact("N - Number of recs used to build model", len(records.fitted)),
    ]
    if records.held_back:
        lines.append(_fact("NEVL - Number of recs used for evaluation", len(records.held_back)))
    if records.skipped:
        lines.append(_fact("Records skipped for missing data", records.skipped))
    lines += [
        _fact("NO_DATA - Code for dependent variable", str(float(records.no_data))),
        _fact("NCOL - Number of data columns", records.columns),
        _fact("NY - Number of dependent variables", len(records.ys)),
    ]
    names = _response_names(analysis)
    for at, each in enumerate(records.ys, 1):
        if not records.predicts:
            lines.append(_fact(f"YCOL{at} - Column for dep var {names[at - 1]}", each.column))
    for at, each in enumerate(records.ys, 1):
        lines += _sigma_facts("Y", at, each._replace(name=names[at - 1]))
    lines.append(_fact("M - Number of independent variables", len(records.xs)))
    for at, each in enumerate(records.xs, 1):
        lines += [_fact(f"Column for {each.name}", each.column)] * bool(records.columns)
        lines += _sigma_facts("X", at, each)
    yield lines


def _response_names(analysis: Analysis) -> list[str]:
    names = [each.name for each in analysis.records.ys]
    return ["Y"] if names == ["Y1"] else names


def _sigma_facts(letter: str, index: int, variable: Variable) -> list[str]:
    name, kind = variable.name, variable.sigma_kind
    if kind == READ:
        return [_fact(f"S{letter}COL{index} - Column for sigma {name}", variable.sigma_column)]
    rule = _SIGMA_RULES[kind].format(c=variable.factor, name=name)
    return [
        _fact(f"S{letter}TYPE{index} - Sigma type for {name}", kind),
        f"      TYPE {kind}: SIGMA {name} = {rule}",
    ]


def results(analysis: Analysis) -> Iterator[Part]:
    """One analysis, in as much detail as DISPLAY asks for."""
    settings, records = analysis.settings, analysis.records
    display = settings.whole("DISPLAY", default=2, high=3)
    yield [f"{'Prediction ' * records.predicts}Analysis for Set {analysis.number}"]
    yield [
        f"Function {name}: {' '.join(settings.text('Y', at).split())}"
        for at, name in enumerate(_response_names(analysis), 1)
    ] + [
        f"Constant {settings.name('Q', index)}: {setting.text}"
        for (keyword, index), setting in settings.given.items()
        if keyword == "Q"
    ]
    if not records.predicts:
        yield [
            _fact("EPS - Convergence criterion", figure(_eps(analysis))),
            _fact("CAF - Convergence acceleration factor", f"{settings.positive('CAF'):.3f}"),
        ]
    if analysis.iterations and (display or settings.whole("DEBUG")):
        yield from _iterations(analysis)
    if analysis.error:
        yield [f"No results for {analysis.error}"]
        return
    if display >= 2:
        yield from _points(analysis, analysis.fitted, differences=display == 3)
    yield _unknowns(analysis)
    if settings.whole("PRINT_INVERSE"):
        yield ["Inverse of the C matrix"]
        yield _matrix(analysis, analysis.inverse)
    lines = [] if records.predicts else list(_summary(analysis))
    if settings.whole("CONDITION", high=1):
        lines.append(_fact("Condition Number", f"{analysis.condition:.5e}", 22))
    yield from [lines] * bool(lines)
    if records.held_back:
        yield ["Evaluation Data Set"]
        if display >= 2:
            yield from _points(analysis, analysis.held_back, differences=display == 3)
        yield list(_evaluation(analysis))
    if records.grid:
        yield ["Interpolation Table"]
        yield from _interpolation(analysis)


def _eps(analysis: Analysis) -> float:
    return float(analysis.settings.positive("EPS", default="0.001"))


def _matrix(analysis: Analysis, rows: Sequence[Sequence[float]], *more: str) -> Grid:
    names = [each.name for each in analysis.unknowns]
    body = [[name, *(f"{x:.5e}" for x in row)] for name, row in zip(names, rows, strict=True)]
    return Grid([["", *names, *more], *body])


def _iterations(analysis: Analysis) -> Iterator[Part]:
    """The table stops where REGRESS would. The fit itself goes on to the arithmetic's limit."""
    shown, eps = analysis.iterations[:1], _eps(analysis)
    for before, after in pairwise(analysis.iterations):
        pairs = zip(before.values, after.values, strict=True)
        if not analysis.error and all(abs(new - old) <= eps * abs(old) for old, new in pairs):
            break
        shown.append(after)
    titles = ["ITERATION", *(each.name for each in analysis.unknowns), "S/(N.D.F.)"]
    rows = [
        [str(at), *map(figure, each.values), figure(each.sum_of_squares / analysis.freedom)]
        for at, each in enumerate(shown)
    ]
    yield Grid([titles, *rows])
    following = [*analysis.iterations[1:], analysis.iterations[-1]]
    for at, (each, after) in enumerate(zip(shown, following, strict=False)):
        if each.normal:
            steps = [new - old for old, new in zip(each.values, after.values, strict=True)]
            yield [f"The matrix C and the vectors V and DEL_A at iteration {at}"]
            table = [[*row, step] for row, step in zip(each.normal, steps, strict=True)]
            yield _matrix(analysis, table, "V", "DEL_A")


def _xs(analysis: Analysis, value: Value) -> list[str]:
    return [figure(x) for x in value.point.values[: len(analysis.records.xs)]]


def _measured(values: list[Value]) -> list[tuple[float, Value]]:
    return [(each.observed, each) for each in values if each.observed is not None]


def _points(analysis: Analysis, table: list[list[Value]], *, differences: bool) -> Iterator[Grid]:
    relative = analysis.settings.letter("REL_ERROR", "YN", "N") == "Y"
    several, xs = len(table) > 1, [each.name for each in analysis.records.xs]
    for at, (name, values) in enumerate(zip(_response_names(analysis), table, strict=True), 1):
        last = "Y-YCALC" if differences else "YCALC" if name == "Y" else "CALC_VALUE"
        first = ["REC", "Y-INDEX"] if several else ["POINT"]
        rows = [
            [str(each.point.number), *[str(at)] * several, *_xs(analysis, each)]
            + [figure(x) for x in (y, each.sigma, y - each.fitted if differences else each.fitted)]
            + [figure((y - each.fitted) / each.sigma) if each.sigma else "-"] * relative
            for y, each in _measured(values)
        ]
        if rows:
            yield Grid([[*first, *xs, name, f"SIG{name}", last, *["REL_ERROR"] * relative], *rows])


def _unknowns(analysis: Analysis) -> Grid:
    has_aliases, has_priors = bool(analysis.settings.aliases["A"]), analysis.priors > 0
    titles = ["K", "A0(K)", "SIGA0(K)", "AMIN(K)", "AMAX(K)", "A(K)", "SIGA(K)"]
    if has_aliases:
        titles = ["ALIAS", "INIT_VALUE", "SIG_BAYES", "MINIMUM", "MAXIMUM", "VALUE", "SIGMA"]
    rows = [[*titles[:-1], "PRED_SA(K)" if analysis.records.predicts else titles[-1]]]
    for each, value, error in zip(analysis.unknowns, analysis.values, analysis.errors, strict=True):
        numbers = map(figure, (each.start, each.prior, each.low, each.high, value))
        label = each.name if has_aliases else str(each.number)
        rows.append([label, *numbers, "At Limit" if error is None else figure(error)])
    return Grid(rows if has_priors else [row[:2] + row[3:] for row in rows])


def variance_reduction(values: list[Value]) -> float | None:
    """The share of the variance of y, in per cent, that the model explains."""
    pairs = _measured(values)
    mean = math.fsum(y for y, _ in pairs) / max(len(pairs), 1)
    total = math.fsum((y - mean) ** 2 for y, _ in pairs)
    return (
        100 * (1 - math.fsum((y - each.fitted) ** 2 for y, each in pairs) / total)
        if total
        else None
    )


def _rms(values: list[Value], *, in_sigmas: bool = False) -> str:
    misses = [
        (y - each.fitted) / (each.sigma or 1 if in_sigmas else 1) for y, each in _measured(values)
    ]
    return figure(math.hypot(*misses) / math.sqrt(len(misses) or 1))


def _line(label: str, value: str) -> str:
    return _fact(label, value, 22)


def _responses(table: list[list[Value]]) -> list[tuple[int, list[Value]]]:
    return [(at, values) for at, values in enumerate(table, 1) if _measured(values)]


def _reductions(analysis: Analysis, table: list[list[Value]]) -> Iterator[str]:
    found = {at: variance_reduction(values) for at, values in _responses(table)}
    known = {at: each for at, each in found.items() if each is not None}
    average = f"{sum(known.values()) / len(known):.2f}" if known else "undefined"
    yield f"{'Variance Reduction:':23} {average:>9}" + " (Average)" * (len(known) > 1)
    if len(known) > 1:
        for at, each in known.items():
            yield f"{'  VR: ' + analysis.records.ys[at - 1].name:23} {each:9.2f}"


def _scatter(analysis: Analysis, table: list[list[Value]]) -> Iterator[str]:
    responses = _responses(table)
    several = len(responses) > 1
    everything = [each for _, values in responses for each in values]
    yield _line("RMS (Y - Ycalc)", _rms(everything)) + " (all data)" * several
    for at, values in responses:
        if several:
            yield _line(f"  RMS(Y{at}-Ycalc)", _rms(values))
        if analysis.records.ys[at - 1].sigma_kind != 1:
            label = f"  RMS((Y{at}-Ycalc)/Sy)" if several else "RMS ((Y-Ycalc)/Sy)"
            yield _line(label, _rms(values, in_sigmas=True))


def _summary(analysis: Analysis) -> Iterator[str]:
    yield from _reductions(analysis, analysis.fitted)
    yield _line("S/(N+NBAYES-P)" if analysis.priors else "S/(N - P)", figure(analysis.variance))
    yield from _scatter(analysis, analysis.fitted)
    xs = [point.values[0] or 0 for point in analysis.records.fitted]
    if len(xs) < FEWEST_FOR_RUNS:
        yield f"Runs Test: Number of points must be >= {FEWEST_FOR_RUNS} to perform test."
    elif len(analysis.records.xs) > 1 or xs not in (sorted(xs), sorted(xs, reverse=True)):
        yield "Runs Test: It needs one independent variable, in rising or falling order."
    else:
        for at, values in _responses(analysis.fitted):
            yield f"Runs Test for {_response_names(analysis)[at - 1]}: {_runs(values)}"


def _runs(values: list[Value]) -> str:
    rounding = 1e-9 * max(abs(each.fitted) for each in values)
    misses = [y - each.fitted for y, each in _measured(values)]
    runs = runs_test(misses) if max(map(abs, misses)) > rounding else None
    if runs is None:
        return "Too few residuals differ from zero."
    verdict = "pass as random" if runs.is_random else "are NOT random"
    return f"{runs.runs} runs, lower limit {runs.limit}. The residuals {verdict}."


def _evaluation(analysis: Analysis) -> Iterator[str]:
    yield from _reductions(analysis, analysis.held_back)
    yield from _scatter(analysis, analysis.held_back)
    for at, values in _responses(analysis.held_back):
        signs = [(y > 0, each.fitted > 0) for y, each in _measured(values)]
        same = sum(one == other for one, other in signs)
        name = f" of {analysis.records.ys[at - 1].name}" * (len(analysis.held_back) > 1)
        yield _line(f"Fraction Same Sign{name}", f"{same / len(signs):.3f}")
        count, (above, called) = len(signs), map(sum, zip(*signs, strict=True))
        if 0 < above < count:
            # Fisher's exact test: the chance of so many positive pairs if the signs are unrelated.
            both = sum(one and other for one, other in signs)
            ways = (
                math.comb(above, hits) * math.comb(count - above, called - hits)
                for hits in range(both, min(above, called) + 1)
            )
            yield _line("  Chance of it by luck", figure(sum(ways) / math.comb(count, called)))


def _interpolation(analysis: Analysis) -> Iterator[Part]:
    several, xs = len(analysis.grid) > 1, [each.name for each in analysis.records.xs]
    last = "PRED_SIGY" if analysis.records.predicts else "SIGYCALC"
    for at, values in enumerate(analysis.grid, 1):
        rows = [
            [
                str(each.point.number),
                *[str(at)] * several,
                *_xs(analysis, each),
                figure(each.fitted),
                figure(each.sigma_of_fitted),
            ]
            for each in values
        ]
        yield Grid([["POINT", *["Y-INDEX"] * several, *xs, "YCALC", last], *rows])
