"""The machine's arithmetic with no plain ints, which turns the interpreter's short cuts off."""

from hpbasic.numerics.matrices import MatrixKernels
from hpbasic.numerics.registry import make_arithmetic

GIVE_VALUES = (
    "add subtract multiply divide power negate absolute floor sqr log lgt exp sin cos tan atn rnd "
    "to_split to_integer"
)
GIVE_OTHERS = "to_decimal to_exact nearest truncate signum compare is_singular"


class Box:
    def __init__(self, value):
        self.value = value


def opened(operation):
    return lambda *given: operation(*(x.value if isinstance(x, Box) else x for x in given))


def boxed(operation):
    return lambda *given: Box(opened(operation)(*given))


class BoxedArithmetic(MatrixKernels):
    def __init__(self):
        inner = make_arithmetic("hp9830")
        inner.on_fault = lambda number: self.on_fault(number)
        self.name, self.digits, self.format = inner.name, inner.digits, inner.format
        for name in ("zero", "one", "pi", "first_seed"):
            setattr(self, name, Box(getattr(inner, name)))
        for name in ("parse", "from_int", *GIVE_VALUES.split()):
            setattr(self, name, boxed(getattr(inner, name)))
        for name in GIVE_OTHERS.split():
            setattr(self, name, opened(getattr(inner, name)))
