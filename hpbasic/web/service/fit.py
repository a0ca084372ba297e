"""Fit a formula to the table on the page."""

from __future__ import annotations

from typing import Any

from hpbasic.fitting import interface
from hpbasic.web.service.reports import report_as_dict
from hpbasic.web.service.work import Progress


def fit(fields: dict[str, str], arithmetic: str, progress: Progress) -> dict[str, Any]:
    """The report, with the BASIC that did the fit as work that the editor can open."""
    report = interface.fit(
        fields["formula"],
        fields["table"],
        start=fields["guesses"].strip(),
        sigma=fields["sigma"].strip(),
        bounds=fields["bounds"].strip(),
        arithmetic=arithmetic,
        progress=progress,
        data_name="the table",
    )
    work = {
        "name": "fit.bas",
        "program": report.program,
        "arithmetic": arithmetic,
        "keepGoing": "1",
    }
    return report_as_dict(report) | {"work": work}
