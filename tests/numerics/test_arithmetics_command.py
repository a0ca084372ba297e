"""`hpbasic arithmetics`."""

from hpbasic.cli.main import main
from hpbasic.numerics.registry import named_formats


def test_the_table_lists_every_arithmetic_in_80_columns(capsys):
    assert main(["arithmetics"]) == 0
    lines = capsys.readouterr().out.splitlines()
    rows = {line.split()[0]: " ".join(line.split()[1:]) for line in lines if line}
    assert {*named_formats(), "binary:N", "decimal:N"} <= set(rows)
    assert rows["vax"] == "DEC VAX, F format 1977 24 bits 6 2.9E-39 to 1.7E38 away"
    assert max(map(len, lines)) <= 80
