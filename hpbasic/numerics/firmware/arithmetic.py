"""The `hp9830` arithmetic, which hands large matrices to numpy once that pays."""

from __future__ import annotations

import sys

from hpbasic.numerics.contract import Matrix, Precision, Value
from hpbasic.numerics.firmware.functions import FirmwareFunctions
from hpbasic.numerics.imports import import_whole
from hpbasic.numerics.matrices import Tableau

_SMALLEST_PIVOT = (1e11, -48)

# numpy makes one pass over the result for each term of a product, or each pivot. It is faster
# when the result has this many elements.
_NUMPY_ELEMENTS = 150
# This many multiplications made the scalar way take a third as long as importing it.
_NUMPY_IMPORT = 50_000


class FirmwareArithmetic(FirmwareFunctions):
    """The 9830's whole arithmetic, digit for digit."""

    def __init__(self) -> None:
        super().__init__()
        self._large_work = 0
        self._numpy_is_missing = False

    def is_singular(self, pivot: Value) -> bool:
        return self.compare(self.absolute(pivot), _SMALLEST_PIVOT) < 0

    def mat_multiply(self, a: Matrix, b: Matrix, precision: Precision, /) -> Matrix:
        if self._numpy_pays(len(a) * len(b[0]), passes=len(b)) and self._load_numpy():
            from hpbasic.numerics.firmware import numpy_kernels

            if product := numpy_kernels.product(a, b, precision):
                return product
        return super().mat_multiply(a, b, precision)

    def tableau(self, a: Matrix, precision: Precision) -> Tableau:
        if self._numpy_pays(len(a) ** 2, passes=len(a)) and self._load_numpy():
            from hpbasic.numerics.firmware import numpy_kernels

            return numpy_kernels.ArrayTableau(self, a, precision)
        return super().tableau(a, precision)

    def _numpy_pays(self, elements: int, passes: int) -> bool:
        """Later work is unknown, so work done so far stands in for it."""
        if elements < _NUMPY_ELEMENTS:
            return False
        self._large_work += elements * passes
        return self._large_work >= _NUMPY_IMPORT or "numpy" in sys.modules

    def _load_numpy(self) -> bool:
        """Whether numpy can be used. The scalar kernels give the same digits without it."""
        if not self._numpy_is_missing:
            try:
                import_whole("hpbasic.numerics.firmware.numpy_kernels")
            except ImportError:
                self._numpy_is_missing = True
        return not self._numpy_is_missing
