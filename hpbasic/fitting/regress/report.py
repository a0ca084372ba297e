"""The report of a parameter file, which is also what `hpbasic.fit` returns for one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from hpbasic.errors import ProgramError
from hpbasic.fitting.basic.running import Computer
from hpbasic.fitting.charts import Plotted, fit_chart
from hpbasic.fitting.regress.analysis import Analysis
from hpbasic.fitting.regress.layout import Grid, Part, preamble, results, variance_reduction
from hpbasic.fitting.regress.reader import read_parameters
from hpbasic.fitting.regress.records import Source
from hpbasic.lab.report.blocks import Block, Printout, TextBlock, visible
from hpbasic.lab.report.drawing import Chart
from hpbasic.lab.report.plots import stacked
from hpbasic.lab.report.report import Report, error_as_dict
from hpbasic.lab.report.text import Paint, unpainted


class Regression(Report):
    """A REGRESS parameter file that has been run. `sets` has each analysis, with its `parameters`.

    `error` is the first failure, if any. `program` is the BASIC program of the last analysis.
    """

    def __init__(self, name: str, arithmetic: str) -> None:
        super().__init__(name, None)
        self.arithmetic = arithmetic
        self._subtitle = f"A REGRESS analysis in {arithmetic} arithmetic"
        self.sets: list[Analysis] = []
        self.program, self.program_holds_data = "", True
        self._parts: list[Part] = []

    def run(self, text: str, data: Source | None, computer: Computer) -> None:
        """Run every analysis. A fault in the settings of any of them is found first."""
        file = read_parameters(text, self.title, data_is_inline=data is None)
        if data and file.data:
            self.warnings.append(f"The data in {self.title} are left unused, for {data.name}.")
        source = data or Source(self.title, file.data)
        self.sources = [("Parameters", self.title), ("Data", source.name)]
        first = file.analyses[0].whole("SET", default=1)
        sets = [
            Analysis(number, settings, source, computer)
            for number, settings in enumerate(file.analyses, first)
        ]
        self._parts += preamble(sets[0], source.name, self.arithmetic)
        for analysis in sets:
            analysis.run()
            self._parts += results(analysis)
            self.sets.append(analysis)
            self.error = self.error or analysis.error
            self.warnings = list(dict.fromkeys(self.warnings + analysis.warnings))
            self.program = analysis.program.text
            self.program_holds_data = not analysis.program.replies

    @property
    def converged(self) -> bool:
        return self.error is None

    def as_dict(self) -> dict[str, Any]:
        return {
            "sets": [_as_dict(analysis) for analysis in self.sets],
            "arithmetic": self.arithmetic,
            "warnings": self.warnings,
            "error": error_as_dict(self.error),
        }

    def text(self, width: int = 80, paint: Paint = unpainted) -> str:
        """The manual's layout, which does not depend on the width."""
        return "\n".join("".join(f"{line}\n" for line in _lines(part)) for part in self._parts)

    def _text_blocks(self) -> Iterator[TextBlock]:
        lines = self.text().splitlines() or [visible(str(self.error))]
        yield Printout([(line, ()) for line in lines])

    def _page_blocks(self) -> Iterator[Block]:
        yield from self._text_blocks()
        yield from self._charts()

    def _charts(self) -> Iterator[Chart]:
        for analysis in self.sets:
            for plotted in () if analysis.error else _plotted(analysis):
                yield fit_chart(f"{self.title}, set {analysis.number}", plotted)

    def _chart(self) -> Chart:
        if not (charts := list(self._charts())):
            raise self.error or ProgramError("there is nothing to draw")
        return stacked(*charts)


def _lines(part: Part) -> Iterator[str]:
    return map(visible, part.lines() if isinstance(part, Grid) else part)


def _as_dict(analysis: Analysis) -> dict[str, Any]:
    found = {
        "set": analysis.number,
        "converged": analysis.error is None,
        "rows": len(analysis.records.fitted),
        "skipped": analysis.records.skipped,
        "rss": None if analysis.error else analysis.sum_of_squares,
        "parameters": [each.as_dict() for each in analysis.parameters],
        "degrees_of_freedom": analysis.freedom,
        "error": error_as_dict(analysis.error),
    }
    if analysis.error:
        return found
    table = [
        {
            "response": response.name,
            "x": [float(x or 0) for x in each.point.values[: len(analysis.records.xs)]],
            "value": each.fitted,
            "error": each.sigma_of_fitted,
        }
        for response, values in zip(analysis.records.ys, analysis.grid, strict=True)
        for each in values
    ]
    reductions = [variance_reduction(values) for values in analysis.fitted]
    return found | {"variance_reduction": reductions, "interpolation": table}


def _plotted(analysis: Analysis) -> Iterator[Plotted]:
    """The curve joins the fitted values, and those of the interpolation table."""
    records = analysis.records
    for at, response in enumerate(records.ys):
        values = [
            (each.observed, each) for each in analysis.fitted[at] if each.observed is not None
        ]
        if not values:
            continue
        label, xs, curve = f"fitted {response.name}", [each.fitted for _, each in values], []
        if len(records.xs) == 1:
            label, xs = records.xs[0].name, [float(each.point.values[0] or 0) for _, each in values]
            known = analysis.fitted[at] + analysis.grid[at]
            curve = sorted((float(each.point.values[0] or 0), each.fitted) for each in known)
        residuals = [y - each.fitted for y, each in values]
        sigmas = [each.sigma for _, each in values if response.sigma_kind != 1]
        yield Plotted(label, response.name, xs, [y for y, _ in values], residuals, sigmas, curve)
