import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# These prove BASIC programs and pages, not branches of Python.
UNTRACED_FOLDERS = ("benchmarks", "differential", "docs", "programs")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Coverage slows the interpreter eightfold, and pytest-cov's no_cover fails under xdist."""
    folder = item.path.relative_to(Path(__file__).parent).parts[0]
    if not (item.get_closest_marker("untraced") or folder in UNTRACED_FOLDERS):
        return (yield)
    tracer = sys.gettrace()
    sys.settrace(None)
    try:
        return (yield)
    finally:
        sys.settrace(tracer)


@pytest.fixture(autouse=True, scope="session")
def own_environment(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        # Hundreds of tests start hpbasic, and each would otherwise compile all of it afresh.
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
        # The REPL's history and copies of unsaved lines stay out of the real home.
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        yield
