"""HP 9830 BASIC, digit for digit."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hpbasic.api import Calculator as Calculator
    from hpbasic.api import Reply as Reply
    from hpbasic.api import Result as Result
    from hpbasic.api import run as run
    from hpbasic.errors import BasicError as BasicError
    from hpbasic.errors import HpBasicError as HpBasicError
    from hpbasic.errors import ProgramError as ProgramError
    from hpbasic.errors import UsageError as UsageError
    from hpbasic.fitting.interface import Fit as Fit
    from hpbasic.fitting.interface import fit as fit
    from hpbasic.lab.interface import Comparison as Comparison
    from hpbasic.lab.interface import Explanation as Explanation
    from hpbasic.lab.interface import Sweep as Sweep
    from hpbasic.lab.interface import compare as compare
    from hpbasic.lab.interface import explain as explain
    from hpbasic.lab.interface import sweep as sweep
    from hpbasic.version import __version__ as __version__


# Each name is imported when it is first used, so that a command pays only for what it needs.
_HOMES = {
    "run": "api",
    "Result": "api",
    "Calculator": "api",
    "Reply": "api",
    "BasicError": "errors",
    "HpBasicError": "errors",
    "ProgramError": "errors",
    "UsageError": "errors",
    "explain": "lab.interface",
    "compare": "lab.interface",
    "sweep": "lab.interface",
    "Explanation": "lab.interface",
    "Comparison": "lab.interface",
    "Sweep": "lab.interface",
    "fit": "fitting.interface",
    "Fit": "fitting.interface",
}
__all__ = [*_HOMES, "hp9830"]


def __getattr__(name: str) -> Any:
    if name == "hp9830":
        found = import_module("hpbasic.numerics.context").context_for(name)
    elif name == "__version__":
        found = import_module("hpbasic.version").__version__
    elif name in _HOMES:
        found = getattr(import_module(f"hpbasic.{_HOMES[name]}"), name)
    else:
        raise AttributeError(f"module 'hpbasic' has no attribute {name!r}")
    return globals().setdefault(name, found)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext hpbasic` gives IPython and Jupyter the `%%hpbasic` cell."""
    import_module("hpbasic.cli.notebook").register(shell)
