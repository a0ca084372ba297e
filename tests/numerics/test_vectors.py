"""The firmware's recorded results, in all twelve digits and with their errors."""

import pytest

from hpbasic.numerics.registry import make_arithmetic
from tests.numerics import vectors
from tests.numerics.plain import MATRIX_WAYS, plain_outcome
from tests.support import CONFORMANCE

FOLDER = CONFORMANCE / "arithmetic"
SCALARS, MATRICES = sorted(FOLDER.glob("*.tsv")), sorted(FOLDER.glob("*.jsonl"))


def stem(path):
    return path.stem


def test_all_the_vectors_are_there():
    assert sum(len(list(vectors.read(path))) for path in SCALARS + MATRICES) == 22_320


@pytest.mark.parametrize("path", SCALARS, ids=stem)
def test_scalar_operations(path):
    arithmetic = make_arithmetic("hp9830")
    for operands, _, expected in vectors.read(path):
        assert vectors.outcome(arithmetic, path.stem, operands) == expected, operands


@pytest.mark.parametrize("way", MATRIX_WAYS)
@pytest.mark.parametrize("path", MATRICES, ids=stem)
def test_matrix_operations(path, way):
    arithmetic = MATRIX_WAYS[way]()
    for operands, more, expected in vectors.read(path):
        assert vectors.outcome(arithmetic, path.stem, operands, *more) == expected, operands


def test_numpy_scales_as_the_firmware_does():
    arithmetic = MATRIX_WAYS["numpy"]()
    for (factor, a), more, (result, errors) in vectors.read(FOLDER / "mat_scale.jsonl"):
        operands = [[[factor]], [[x for row in a for x in row]]]
        expected = [[x for row in result for x in row]], errors
        assert vectors.outcome(arithmetic, "mat_mul", operands, *more) == expected


@pytest.mark.parametrize("path", SCALARS + MATRICES, ids=stem)
@pytest.mark.untraced
def test_the_plain_model(path):
    for operands, more, expected in vectors.read(path):
        assert plain_outcome(path.stem, operands, *more) == expected, operands
