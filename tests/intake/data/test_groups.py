"""`--group`, `--last-reply`, and the advice when the data run out."""

import pytest

from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import ProgramError, UsageError
from tests.intake.data.asking import answer, keyboard_for

LONG = "c,t,s\n0.5,25,4\n0.50,45,6\n1,25,8\n1,45,9\n"
NESTED = "C T,S T,S C T,S T,S"
VALUES = [0.5, 25, 4, 45, 6, 1, 25, 8, 45, 9]


@pytest.mark.parametrize("options", [{"group": "c"}, {"group": 1, "columns": "t,s"}])
def test_a_group_is_given_once(options):
    assert answer(LONG, NESTED, **options)[0] == VALUES
    assert answer(f"Brine\n{LONG}", f"T$ {NESTED}", **options)[0] == ["Brine", *VALUES]


def test_a_group_under_a_merged_cell_or_a_ditto_mark():
    assert answer('t,c,s\n25,0.5,4\n45,,6\n25,1,8\n45,",9', NESTED, group="c")[0] == VALUES


def test_groups_with_names():
    table = "salt,x\nNaCl,1\nNaCl,2\nKCl,3\nKCl,4"
    assert answer(table, "N$ X X N$ X X", group="salt")[0] == ["NaCl", 1, 2, "KCl", 3, 4]
    with_title = answer(f"Salts\n{table}", "T$ N$ X X N$ X X", group="salt")[0]
    assert with_title == ["Salts", "NaCl", 1, 2, "KCl", 3, 4]


@pytest.mark.parametrize(
    ("inputs", "problem"),
    [
        ("C T,S T,S T,S", "row 4: .* starts a new group, but .* more than the 2 rows"),
        ("C T,S C", "row 3: .* is still in the group '0.5'"),
    ],
)
def test_a_group_of_the_wrong_size_is_an_error(inputs, problem):
    with pytest.raises(ProgramError, match=problem):
        answer(LONG, inputs, group="c")


def test_a_group_that_the_table_lacks():
    with pytest.raises(UsageError, match="names 'z'"):
        answer(LONG, "C", group="z")
    with pytest.raises(ProgramError, match="has no column 4"):
        answer(LONG, "C", group=4)


def test_last_replies_follow_the_data():
    values, warnings = answer(
        "a,1,2\nb,3,4\nTotal,4,6",
        "X,Y X,Y X,Y N A$",
        columns=[2, 3],
        last_replies=["0,0", "{rows}", "NO", "MORE"],
    )
    assert values == [1, 2, 3, 4, 0, 0, 2, "NO"]
    assert "1 value of --last-reply left unread" in warnings


def test_strict_types_first_and_last_replies():
    keyboard = keyboard_for(lambda: "1 2\n3\n", strict=True, replies="{rows}", last_replies="0;0")
    typed = [keyboard.reply(InputRequest(1, ("X",), "")) for _ in range(4)]
    assert typed == ["2", "1 2", "3", "0;0"]


@pytest.mark.parametrize(
    ("data", "inputs", "options", "advice"),
    [
        ("1,2\n3,4", "X,Y X,Y X,Y", {}, "with --last-reply"),
        ("1,2\n3,4", "T$ X,Y X,Y", {}, "give the title with --reply"),
        ("", "X", {}, "a reply with --reply"),
        ("1,2", "X,Y X,Y X,Y", {"last_replies": "0,0"}, "went on after the last reply"),
        (LONG.replace("0.50", "0.5"), NESTED, {}, "use --group 1"),
        ("1,2,3\n4,5,6", "X,Y X,Y X,Y", {}, "--columns chooses"),
    ],
)
def test_the_advice_when_data_run_out(data, inputs, options, advice):
    with pytest.raises(ProgramError, match="ran out") as caught:
        answer(data, inputs, **options)
    assert advice in caught.value.hint
