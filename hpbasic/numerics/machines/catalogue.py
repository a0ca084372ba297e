"""The list of the period's machines. A new machine needs its own file and an entry here."""

from __future__ import annotations

from hpbasic.numerics.formats import NumberFormat
from hpbasic.numerics.machines import applesoft, cdc6600, cray1, gwbasic, ibm360, vax
from hpbasic.numerics.machines.base import PeriodArithmetic

MACHINES: dict[NumberFormat, type[PeriodArithmetic]] = {
    ibm360.SHORT: ibm360.Ibm360,
    ibm360.LONG: ibm360.Ibm360,
    vax.F_FLOATING: PeriodArithmetic,
    vax.D_FLOATING: PeriodArithmetic,
    gwbasic.FORMAT: gwbasic.GwBasic,
    applesoft.FORMAT: applesoft.Applesoft,
    cdc6600.FORMAT: cdc6600.Cdc6600,
    cray1.FORMAT: cray1.Cray1,
}
