"""What each statement and built-in function does, grouped by ROM.

Importing a module registers its behaviours with the compiler.
"""

from hpbasic.runtime.statements import (  # noqa: F401
    advanced,
    cassette,
    control,
    extended_io,
    functions,
    input,
    matrix,
    output,
    plotter,
    strings,
    variables,
)
