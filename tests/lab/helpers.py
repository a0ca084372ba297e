import hpbasic
from tests.support import PROGRAMS

LESSONS = PROGRAMS / "lessons"


def program(*statements):
    """The statements as lines 10, 20, ..., and an END."""
    return "".join(f"{10 * n} {text}\n" for n, text in enumerate([*statements, "END"], 1))


def explained(*statements, **options):
    return hpbasic.explain(program(*statements), **options)


def words(report):
    """A report's text without its line breaks."""
    return " ".join(str(report).split())


# 1/3*3 is 0.999999999999 on the machine, so Z is 0 where it should be 1.
Z_SHOULD_BE_1 = "Z=INT(1/3*3)"
# T is 0 where it should be 1E-12.
T_IS_LOST = "T=1+1E-12-1"
