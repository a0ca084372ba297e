"""A damaged image of any format gives a result or a clear error, and never a traceback."""

import pytest

from tests.devices.formats.mutations import statuses


@pytest.mark.untraced
@pytest.mark.parametrize("kind", ["text", "disc"])
def test_mutations_give_a_result_or_a_clear_error(tmp_path, kind):
    assert {status for seed in range(20) for status in statuses(seed, tmp_path, kind)} == {0, 1, 2}
