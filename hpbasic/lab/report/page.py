"""A report as HTML that needs nothing else: no script, no font, no picture from elsewhere."""

from __future__ import annotations

import html
from base64 import b64encode
from collections.abc import Iterable, Sequence
from importlib.resources import files

from hpbasic.lab.report.blocks import (
    Bar,
    Block,
    Cell,
    Facts,
    Figures,
    Findings,
    Heading,
    ListedLine,
    Mark,
    Marked,
    Paragraph,
    Picture,
    Printout,
    ShadedListing,
    Table,
    exact_row,
    visible,
    width_of,
)
from hpbasic.lab.report.drawing import Chart
from hpbasic.version import __version__

_PAGE = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<style>
body {{ margin: 0; background: #fdfcf9; }}
@media screen and (prefers-color-scheme: dark) {{ body {{ background: #15181d; }} }}
@media print {{ body {{ background: none; }} }}
@page {{ margin: 16mm; }}
</style>
</head>
<body>
{article}</body>
</html>
"""


def set_as_page(title: str, subtitle: str, blocks: Iterable[Block]) -> str:
    """A whole HTML document."""
    return _PAGE.format(title=_safe(title), article=set_as_article(title, subtitle, blocks))


def set_as_article(title: str, subtitle: str, blocks: Iterable[Block]) -> str:
    """Its style reaches nothing outside it, so it can stand in a notebook."""
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    header = f"<header><p>{_safe(subtitle)}</p><h1>{_safe(title)}</h1></header>"
    footer = f"<footer>Made with hpbasic {__version__}.</footer>"
    body = "\n".join([header, *map(_element, blocks), footer])
    # Jupyter would take what lies between two dollar signs for mathematics.
    classes = "hpbasic-lab tex2jax_ignore mathjax_ignore"
    return f'<style>\n{style}</style>\n<article class="{classes}">\n{body}\n</article>\n'


def _safe(text: str) -> str:
    return html.escape(visible(text))


def _element(block: Block) -> str:
    match block:
        case Heading(text):
            return f"<h2>{_safe(text)}</h2>"
        case Paragraph(text, kind):
            return f'<p class="{kind}">{_safe(text)}</p>'
        case Findings(items):
            entries = (
                f"<li>{_safe(item.sentence)}"
                + "".join(f"<code>{_safe(each)}</code>" for each in item.evidence)
                + "</li>\n"
                for item in items
            )
            return f'<ul class="findings">\n{"".join(entries)}</ul>'
        case Printout(rows):
            # A browser drops a line end that comes straight after the tag.
            paper = "".join(_paper_row(*row) for row in rows)
            widest = max((width_of(row.rstrip()) for row, _ in rows), default=0)
            return f'<pre class="paper" style="--columns:{max(widest, 30) + 2}">\n{paper}</pre>'
        case ShadedListing(lines):
            return f'<div class="listing">\n{"".join(map(_listed_line, lines))}</div>'
        case Facts(facts):
            pairs = (f"<dt>{_safe(name)}</dt><dd>{_safe(fact)}</dd>" for name, fact in facts)
            return f'<dl class="facts">{"".join(pairs)}</dl>'
        case Figures(pictures, small):
            kind = "pictures small" if small else "pictures"
            return f'<div class="{kind}">\n{"".join(map(_picture, pictures))}</div>'
        case Chart(narrow=Chart() as narrow):
            return (
                f'<figure class="wide">{block.svg(inline=True)}</figure>'
                f'<figure class="narrow">{narrow.svg(inline=True)}</figure>'
            )
        case Chart():
            return f"<figure>{block.svg(inline=True)}</figure>"
        case _:
            return _table(block)


def _picture(picture: Picture) -> str:
    source = f"data:image/png;base64,{b64encode(picture.png).decode()}"
    return (
        f'<figure class="picture{" doubtful" * picture.doubtful}">'
        f'<img alt="{_safe(picture.alt)}" src="{source}">'
        f"<figcaption><code>{_safe(picture.caption)}</code></figcaption></figure>\n"
    )


def _paper_row(row: str, marks: Sequence[Mark]) -> str:
    if not marks:
        return f"{_safe(row.rstrip(' '))}\n"
    text, pieces, done = row.rstrip(" "), [], 0
    for mark in marks:
        start, end = mark.column + mark.span[0], mark.column + mark.span[1]
        text = text.ljust(end)
        kind = ' class="unknown"' * mark.is_unknown
        wrong = f'<mark{kind} title="{_safe(mark.remark)}">{_safe(text[start:end])}</mark>'
        pieces += [_safe(text[done:start]), wrong]
        done = end
    below = _safe(exact_row(visible(row), marks))
    return f'{"".join(pieces)}{_safe(text[done:])}\n<span class="exact">{below}</span>\n'


def _listed_line(line: ListedLine) -> str:
    shade = f' style="--lost:{line.share:.2f}"' if line.lost else ""
    lost = f"−{line.lost:.1f}" if line.lost else ""
    remark = f"<small>{_safe(line.remark)}</small>" if line.remark else ""
    return f"<div{shade}><b>{lost}</b><code>{_safe(line.text)}</code>{remark}</div>\n"


def _table(table: Table) -> str:
    head = "".join(f'<th class="{kind}">{_safe(title)}</th>' for title, kind in table.columns)
    # A phone has no room for a wide table, so there each row becomes a card of labelled cells.
    is_wide = len(table.columns) > 4 or sum(kind == "code" for _, kind in table.columns) > 1
    labels = [f' data-label="{_safe(title)}"' * is_wide for title, _ in table.columns]
    rows = (
        "".join(
            f'<td class="{column.kind}"{label}>{_cell(cell)}</td>'
            for cell, column, label in zip(row, table.columns, labels, strict=True)
        )
        for row in table.rows
    )
    body = "".join(f"<tr>{row}</tr>\n" for row in rows)
    kind = "table cards" if is_wide else "table"
    return f'<div class="{kind}"><table>\n<thead><tr>{head}</tr></thead>\n{body}</table></div>'


def _cell(cell: Cell) -> str:
    if isinstance(cell, Bar):
        kind = "bar special" if cell.stands_out else "bar"
        return f'<span class="{kind}" style="--share:{cell.share:.3f}"></span>'
    if not isinstance(cell, Marked):
        return _safe(cell)
    start, end = cell.span or (0, 0)
    text = cell.text.ljust(end)
    wrong = f"<mark>{_safe(text[start:end])}</mark>" if cell.span else ""
    remark = f"<small>{_safe(cell.remark)}</small>" if cell.remark else ""
    return f"{_safe(text[:start])}{wrong}{_safe(text[end:])}{remark}"
