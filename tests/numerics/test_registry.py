"""Choosing an arithmetic by a name or a context, and the data of its format."""

import re
import sys
from decimal import Decimal

import mpmath
import numpy as np
import pytest

import hpbasic
from hpbasic.errors import BasicError, UsageError
from hpbasic.numerics.context import context_for
from hpbasic.numerics.faults import range_hint
from hpbasic.numerics.registry import arithmetic_name, expand_names, format_of, make_arithmetic


def test_contexts_stand_for_arithmetics():
    with mpmath.workprec(48):
        clone = mpmath.mp.clone()
        assert make_arithmetic(mpmath.mp).name == "binary:48"
    contexts = [clone, mpmath.mp, mpmath.fp, hpbasic.hp9830, context_for("vax:d")]
    assert expand_names(contexts) == ["binary:48", "binary:53", "double", "hp9830", "vax:d"]
    clone.rounding = "f"
    assert context_for(clone) is context_for("binary:48:down")


def test_mpmath_at_48_bits_prints_as_binary_48():
    program = "10 FLOAT 11\n20 PRINT (1+1E-13)-1\n30 END"
    with mpmath.workprec(48):
        printed = hpbasic.run(program, arithmetic=mpmath.mp).printer
        assert printed == hpbasic.run(program, arithmetic="binary:48").printer
        assert printed.strip() == f"{float(1 + mpmath.mpf('1e-13') - 1):.11E}"


def test_contexts_that_no_arithmetic_matches_are_refused():
    outward, narrow = mpmath.mp.clone(), mpmath.mp.clone()
    outward.rounding, narrow.prec = "u", 3
    for context, cause in [
        (outward, "rounding mode 'u'"),
        (narrow, "5 to 4096 bits"),
        (mpmath.iv, "context of real numbers"),
        (48, "a name such as"),
    ]:
        with pytest.raises(UsageError, match=cause):
            make_arithmetic(context)


def test_names_have_one_spelling():
    names = ["VAX:D", " decimal:03:even", "binary:24:Chop"]
    assert list(map(arithmetic_name, names)) == ["vax:d", "decimal:3", "binary:24:chop"]


def test_period_is_nine_machines_and_no_single_arithmetic():
    names = expand_names(["vax", "period", "double"])
    assert (names[:3], names[-1], len(names)) == (["vax", "hp9830", "ibm360"], "double", 10)
    with pytest.raises(UsageError, match="only compare and sweep"):
        make_arithmetic("period")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("apple2", "applesoft"), ("Apple II", "applesoft"), ("single", "float32"),
        ("ibm", "ibm360 or ibm360:long"), ("GW-BASIC", "gwbasic"), ("cray", "cray1"),
        ("dubble", "double"), ("binary48", "binary:48"), ("binary32", "float32"),
        ("decimal", "decimal:12"), ("dec:3:truncate", "decimal:3:chop"),
        ("decimal:3:xyz", "decimal:3:chop or decimal:3:up"), ("vax:f", "vax or vax:d"),
    ],
)  # fmt: skip
def test_an_unknown_name_gets_suggestions(typed, meant):
    with pytest.raises(UsageError, match=re.escape(f"(did you mean {meant}?)")):
        make_arithmetic(typed)


@pytest.mark.parametrize("typed", ["zzz", "binary:4", "binary4", "decimal:0:up", ""])
def test_no_suggestion_is_better_than_a_useless_one(typed):
    with pytest.raises(UsageError) as caught:
        make_arithmetic(typed)
    assert "did you mean" not in str(caught.value)


@pytest.mark.parametrize("name", ["float16", "float32", "double"])
def test_ieee_formats_are_as_numpy_describes_them(name):
    ours, theirs = format_of(name), np.finfo(name)
    assert (ours.digits, ours.bits) == (theirs.precision, theirs.nmant + 1)
    assert list(map(float, (ours.epsilon, ours.smallest, ours.largest))) == [
        theirs.eps,
        theirs.smallest_subnormal,
        theirs.max,
    ]


@pytest.mark.parametrize(
    ("name", "ends"),
    [
        ("ibm360", "5.4E-79 7.2E+75"),
        ("applesoft", "2.9E-39 1.7E+38"),
        ("cdc6600", "1.6E-294 1.3E+322"),
        ("cray1", "4.6E-2467 5.5E+2465"),
    ],
)
def test_the_machines_ranges(name, ends):
    assert f"{format_of(name).smallest:.1E} {format_of(name).largest:.1E}" == ends


def test_hints_name_the_end_of_the_range():
    assert range_hint(format_of("hp9830"), too_large=True) == "numbers go up to 9.99999999999E99"
    assert range_hint(format_of("hp9830"), too_large=False) == "numbers go down to 1E-99"
    assert range_hint(format_of("float16"), too_large=True) == "in float16, numbers go up to 65504"
    with pytest.raises(BasicError) as caught:
        make_arithmetic("double").parse("1E400")
    limit = Decimal(caught.value.hint.split()[-1])
    assert 0.9999 < float(limit) / sys.float_info.max <= 1


@pytest.mark.parametrize("statement", ["X=1E99", "IF 1<1E-50 THEN 40", "PRINT 2*(1E99+1)"])
def test_a_literal_beyond_a_narrow_range_fails_only_when_its_line_is_reached(statement):
    result = hpbasic.run(f"10 PRINT 7\n20 {statement}\n30 Y=1E98\n40 END", arithmetic="vax")
    assert (result.printer.split(), result.error.number, result.error.line) == (["7"], 11, 20)
    assert "in vax, numbers go" in result.error.hint
