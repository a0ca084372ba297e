"""What each statement and built-in function does, grouped by ROM.

Importing a module registers its behaviours with the compiler.
"""

from hpbasic.runtime.statements import (  # noqa: F401
    advanced,
    control,
    extended_io,
    functions,
    input,
    matrix,
    output,
    strings,
    variables,
)
