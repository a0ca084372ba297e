"""The plain model behind the arithmetic contract, and the two ways that the tuned code does MAT."""

from decimal import Decimal

from hpbasic.errors import BasicError
from hpbasic.numerics.firmware.arithmetic import FirmwareArithmetic
from tests.numerics import model, vectors

STORES = {"full": model.to_full, "split": model.to_split, "integer": model.to_integer}
RENAMED = {
    "subtract": model.sub, "multiply": model.mul, "divide": model.div, "negate": model.neg,
    "from_int": lambda n: model.number(int(n)),
    "signum": lambda x: model.sign(x.m),
    "to_decimal": lambda x: Decimal(str(x)),
    "mat_multiply": lambda a, b, precision: model.mat_mul(a, b, STORES[precision]),
    "mat_scale": lambda k, a, precision: model.mat_scale(k, a, STORES[precision]),
    "mat_invert": lambda a, precision: model.mat_inv(a, STORES[precision]),
    "determinant": lambda a, precision: model.det(a, STORES[precision]),
}  # fmt: skip


class PlainArithmetic:
    zero, first_seed = model.ZERO, model.FIRST_SEED

    def __getattr__(self, name):
        function = RENAMED.get(name) or getattr(model, name)

        def call(*arguments):
            model.errors.clear()
            try:
                return function(*arguments)
            except model.Fatal as fatal:
                raise BasicError(*fatal.args) from None
            finally:
                for number in model.errors:
                    self.on_fault(number)

        return call


def plain_outcome(name, operands, *more):
    return vectors.outcome(PlainArithmetic(), name, operands, *more)


class ScalarOnly(FirmwareArithmetic):
    def _numpy_pays(self, elements, passes):
        return False


class NumpyAlways(FirmwareArithmetic):
    def _numpy_pays(self, elements, passes):
        return True


MATRIX_WAYS = {"scalar": ScalarOnly, "numpy": NumpyAlways}
