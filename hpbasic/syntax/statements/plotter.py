"""Statements of the Plotter ROM."""

from __future__ import annotations

from hpbasic.syntax.statements.vocabulary import Vocabulary
from hpbasic.syntax.tree.expressions import (
    Expression,
    Item,
    LineReference,
)
from hpbasic.syntax.tree.node import Statement

_ONE = "arguments+expression"
_TWO = f"{_ONE} ',' {_ONE}"
_AXIS = f"{_ONE} [',' {_ONE} [',' {_TWO}]]"


class Scale(Statement):
    keyword = "SCALE"
    rule = f"'SCALE ' {_TWO} ',' {_TWO}"
    form = "SCALE xmin,xmax,ymin,ymax"
    help = "sets the units of the sheet"
    arguments: tuple[Expression, ...]


class Plot(Statement):
    keyword = "PLOT"
    rule = f"'PLOT ' {_TWO} [',' {_ONE}]"
    form = "PLOT x,y[,pen]"
    help = "moves the pen to a point"
    arguments: tuple[Expression, ...]


class Iplot(Statement):
    keyword = "IPLOT"
    rule = f"'IPLOT ' {_TWO} [',' {_ONE}]"
    form = "IPLOT dx,dy[,pen]"
    help = "moves the pen by an amount"
    arguments: tuple[Expression, ...]


class Offset(Statement):
    keyword = "OFFSET"
    rule = f"'OFFSET ' {_TWO}"
    form = "OFFSET x,y"
    help = "moves the origin"
    arguments: tuple[Expression, ...]


class Xaxis(Statement):
    keyword = "XAXIS"
    rule = f"'XAXIS ' {_AXIS}"
    form = "XAXIS y[,tic[,start,end]]"
    help = "draws a horizontal axis, with marks"
    arguments: tuple[Expression, ...]


class Yaxis(Statement):
    keyword = "YAXIS"
    rule = f"'YAXIS ' {_AXIS}"
    form = "YAXIS x[,tic[,start,end]]"
    help = "draws a vertical axis, with marks"
    arguments: tuple[Expression, ...]


class Cplot(Statement):
    keyword = "CPLOT"
    rule = f"'CPLOT ' {_TWO}"
    form = "CPLOT cells,lines"
    help = "moves the raised pen by character cells and lines"
    arguments: tuple[Expression, ...]


class Pen(Statement):
    keyword = "PEN"
    rule = "'PEN '"
    form = "PEN"
    help = "raises the pen"


class Letter(Statement):
    keyword = "LETTER"
    rule = "'LETTER '"
    form = "LETTER"
    help = "letters each key as it is pressed"


class Label(Statement):
    keyword = "LABEL"
    rule = (
        "'LABEL ' '(' ('*' | format:line) [',' settings+expression ',' settings+expression ',' "
        "settings+expression [',' settings+expression]] ')' (items:items | $!6)"
    )
    form = "LABEL (line|*[,height,aspect,angle[,paper]])[item,...]"
    help = "letters on the sheet what WRITE would print"
    format: LineReference | None
    settings: tuple[Expression, ...]
    items: tuple[Item, ...]


VOCABULARY = Vocabulary(
    statements=(Scale, Plot, Iplot, Offset, Xaxis, Yaxis, Cplot, Pen, Letter, Label),
)
