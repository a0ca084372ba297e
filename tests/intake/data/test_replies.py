import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hpbasic
from hpbasic.devices.reply_source import InputRequest
from hpbasic.errors import HpBasicError, ProgramError, UsageError
from hpbasic.intake.text.encoding import MAX_BYTES
from tests.intake.data.asking import answer, keyboard_for
from tests.support import PROGRAMS, SHARED, needs_shared, paper


@pytest.mark.parametrize(
    "row",
    [
        "0.1,106.7",
        "0.1 106.7",
        "  0.1   106.7  ",
        "0.1\u00a0106.7",
        "0.1\t106.7",
        "0.1;106.7",
        "0.1, 106.7,,",
        "0.1,\t106.7",
        "0.1,106.7;",
        "0,1;106,7",
        "0,1; 106,7;;",
        "0,1\t106,7",
        "0,1 106,7",
        '"0.1","106.7",""',
        '"0,1","106,7"',
        '"0.1" "106.7"',
        "“0.1”,“106.7”",
        "1e-1,1.067D2",
        "1E−1,+1067d-1",
        "1,0E-01;1,067E+02",
        ".1,１０６.７",
        "| 0.1 | 106.7 |",
        "0.1|106.7",
        "'0.1','106.7'",
        "0.1000E 00 0.1067E 03",
        "--- -----\n0.1 106.7\n=========",
        "\n,,\n0.1\n \n106.7\n;;\n",
        "```csv\nsep=;\n0.1;106.7\n```",
    ],
)
def test_ways_to_write_a_pair(row):
    assert answer(row, "X,Y") == ([0.1, 106.7], [])


@pytest.mark.parametrize(
    ("data", "inputs", "values"),
    [
        ("0,5\n25;4,81\n", "C T,S", [0.5, 25, 4.81]),
        ("0,5\n25 4,81\n45 6,88\n", "C T,S T,S", [0.5, 25, 4.81, 45, 6.88]),
        ("0.5,\n25,4.81\n", "C T,S", [0.5, 25, 4.81]),
        ("1,234\n", "X,Y", [1, 234]),
        ("1,234;5,678\n", "X,Y", [1.234, 5.678]),
        ("1,234\t0,5\n", "X,Y", [1.234, 0.5]),
        ("1,234\t0.5\n", "X,Y", [1234, 0.5]),
        ('"1,234.5",2\n', "X,Y", [1234.5, 2]),
        ("1.234,5;1 000,25\n", "X,Y", [1234.5, 1000.25]),
        ("1.234,5.678\n", "X,Y", [1.234, 5.678]),
        ("1.234,5\n", "X,Y", [1.234, 5]),
        ("100 200\n", "X,Y", [100, 200]),
        ("100 200\n0,5 1,5\n", "X,Y X,Y", [100, 200, 0.5, 1.5]),
        ("1\n2,3\n4,\n", "A,B,C,D", [1, 2, 3, 4]),
        ("1,\n2,\n", "A,B", [1, 2]),
        ("1,2,\n3,4,5\n", "A,B C,D,E", [1, 2, 3, 4, 5]),
        ("2\nYES\n1 2\nNO \n", "N A$ X,Y A$", [2, "YES", 1, 2, "NO"]),
        ('"A,B",5,"C"\n', "A$,X,B$", ["A,B", 5, "C"]),
        ("Ada,5\nBob,6\n", "N$,X N$,X", ["Ada", 5, "Bob", 6]),
        ("Ada L\t5\n7\n", "N$,X Y", ["Ada L", 5, 7]),
        ("A,5\n6\n", "A$,X", ["A,5", 6]),
        ("Smith, J\nJones, K\n", "A$,B$", ["Smith, J", "Jones, K"]),
        (",1,2\n,3,4\n", "X,Y X,Y", [1, 2, 3, 4]),
        ("\tT\n\t1\t\t2\n\t3\t\t4\n", "T$ X,Y X,Y", ["T", 1, 2, 3, 4]),
        ('"A\nB",5\n"C\n\nD",6\n', "A$,X A$,X", ["A B", 5, "C  D", 6]),
        ('5" PIPE\n1,2\n6" PIPE\n', "A$ X,Y A$", ['5" PIPE', 1, 2, '6" PIPE']),
        ('5" PIPE\n1,2\n', "A$ X,Y", ['5" PIPE', 1, 2]),
        ("5,Ada\n", "X,N$", [5, "Ada"]),
    ],
)
def test_files(data, inputs, values):
    assert answer(data, inputs) == (values, [])


@pytest.mark.parametrize(
    ("row", "title"),
    [
        ("TITLE,,", "TITLE"),
        ("TITLE;;\t", "TITLE"),
        ('"NaCl, ""pure""",""', 'NaCl, "pure"'),
        ('NaCl, 25 °C; "run" 2', 'NaCl, 25 °C; "run" 2'),
        ("Проводимость 电导率", "Проводимость 电导率"),
        ("  Smith, J ", "  Smith, J "),
        ('""', ""),
        ('"NaCl"," pure"', "NaCl, pure"),
    ],
)
def test_a_string_is_taken_whole(row, title):
    assert answer(f"{row}\n1,2\n", "T$ X,Y") == ([title, 1, 2], [])


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("3,abc", "'abc' is not a number"),
        ("Total,9", "'Total' is not a number"),
        ("x,y", "'x' is not a number"),
        ("3,NaN", "'NaN' is not a number"),
        ("3,4 mS", "'4 mS' is not a number"),
        ("3,10²", "is not a number"),
        ("3,1.2.3", "is not a number"),
        ("3-4", "is not a number"),
        ("- 5,1", "is not a number"),
        (",4", "a cell is empty"),
        ("3,", "a cell is empty"),
        ("3", "'3' has no value for Y"),
        ("3,,4", "a cell is empty"),
        ("\t4", "a cell is empty"),
        ("1,234\t5", "1,234 may be 1.234 or 1234"),
        ("1,5 2", "ambiguous"),
        ("0,05,106,7", "ambiguous"),
    ],
)
def test_a_doubtful_row_is_an_error(row, problem):
    with pytest.raises(ProgramError, match=f"INPUT in line 70 .* data, row 2: .*{problem}"):
        answer(f"1,2\n{row}\n5,6\n", "X,Y X,Y X,Y")


@pytest.mark.parametrize(
    ("data", "inputs"),
    [
        ("1,2;3", "A,B,C"),
        ("1,2 3,4", "A,B,C,D"),
        ("0,5;1.234", "X,Y"),
        ("0,5;1\n1,2", "X,Y X,Y"),
        ("0.5,100 200", "X,Y"),
    ],
)
def test_two_readings_are_not_guessed_at(data, inputs):
    with pytest.raises(ProgramError, match="ambiguous"):
        answer(data, inputs)


@pytest.mark.parametrize("first", ["abc,2", "n/a,n/a", "#DIV/0!,#N/A", "1O,2O", "x 2"])
def test_a_bad_first_row_is_no_header(first):
    with pytest.raises(ProgramError, match="row 1"):
        answer(f"{first}\n3 4\n", "X,Y")


def test_headers_are_skipped_with_a_note():
    values, [note] = answer("Run 2 at 25 C\nx,y\n-,-\n1,2\n", "X,Y")
    assert values == [1, 2]
    assert note == "data, row 1: skipped the header 'Run 2 at 25 C' and 2 more rows"
    assert answer("2theta,1000/T\n1,2\n", "X,Y")[0] == [1, 2]
    with pytest.raises(ProgramError, match="no numbers follow"):
        answer("x,y\n", "X,Y")


def test_what_is_left_over_is_counted():
    values, [extra, unread] = answer("1,2,3\n4,5,6,7\n8,9\n\n10,11\n", "X,Y X,Y")
    assert values == [1, 2, 4, 5]
    assert extra.startswith("3 extra values on 2 rows ignored")
    assert unread == "2 rows of data left unread, from row 3 on"
    assert "decimal comma" in answer("1,5", "X")[1][0]
    assert answer("", "X", replies=["1", "2"])[1] == ["1 value of --reply left unread"]


def test_numbers_read_as_a_title():
    values, [warning] = answer("1,2\n3,4\n", "T$ X,Y")
    assert values == ["1,2", 3, 4]
    assert "no title" in warning


def test_running_out():
    with pytest.raises(ProgramError, match="line 70 wants Y, but data ran out after 2 replies"):
        answer("1,2\n3\n", "X,Y X,Y")


TABLE = "Salts\nname,Molar mass,x,y\nNaCl,58.4,1,2\n\nKCl,,3,4\n"


@pytest.mark.parametrize("columns", [["4", "3"], [4, 3], ["Y", "x"], ["y", 3]])
def test_columns(columns):
    values, _ = answer(TABLE, "T$ N X,Y X,Y", replies=["A, B", "{rows}"], columns=columns)
    assert values == ["A, B", 2, 2, 1, 4, 3]
    assert answer(TABLE, "T$ X,Y", columns=columns)[0] == ["Salts", 2, 1]


def test_columns_of_text():
    assert answer(TABLE, "N$,X N$,X", columns=["name", "x"])[0] == ["NaCl", 1, "KCl", 3]
    assert answer(TABLE, "N$ N$", columns=["name"])[0] == ["NaCl", "KCl"]
    assert answer(TABLE, "T$ X X", columns=["y"])[0] == ["Salts", 2, 4]


@pytest.mark.parametrize(
    ("columns", "error", "problem"),
    [
        (["x", "z"], UsageError, "names 'x' and 'z'; it has 'name,Molar mass,x,y'"),
        (["0"], UsageError, "numbers from 1"),
        (["3", "5"], ProgramError, "has no column 5"),
        (["x", "molar_mass"], ProgramError, "row 5: a cell is empty"),
    ],
)
def test_wrong_columns(columns, error, problem):
    with pytest.raises(error, match=problem):
        answer(TABLE, "X,Y X,Y", columns=columns)


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("# n x y", ["y", "x"]),
        ("n Dichte\u0301 \u00b5", ["\u03bc", "dicht\u00e9"]),
        ("run no  x  y", ["y", "x"]),
        ("n  T (K)  k (1/s)", ["k (1/s)", "T (K)"]),
    ],
)
def test_names_over_columns_that_blanks_part(header, names):
    assert answer(f"{header}\n1  2  3\n", "X,Y", columns=names)[0] == [3, 2]


@pytest.mark.parametrize("table", ["x y\n1 2 3", "x,y\n1,2,3", "run no x y\n1 2 3"])
def test_names_that_may_stand_over_other_columns(table):
    with pytest.raises(UsageError, match=r"names, but .* has 3 values"):
        answer(table, "X", columns=["x"])


@pytest.mark.parametrize("table", ["a,b\n1,2\n4,5,6", "1,2\n4,5,6"])
def test_uneven_rows_under_columns_get_a_warning(table):
    assert "1 row of uneven length, first '4" in answer(table, "X,Y X,Y", columns=[1, 2])[1][-1]


def test_a_cell_that_is_missing_between_blanks_is_an_error():
    with pytest.raises(ProgramError, match="row 2: '4   6' has 2 cells, but the table has 3"):
        answer("1 2 3\n4   6", "X,Y X,Y", columns=[1, 2])


@pytest.mark.parametrize("table", ["a,b,c\n,1,2\n,3,4", ",1,2\n0,3,4", ",1\n,2"])
def test_an_empty_column_may_be_lost_data(table):
    with pytest.raises(ProgramError, match="a cell is empty"):
        answer(table, "X,Y")


def test_a_name_that_two_columns_have():
    with pytest.raises(UsageError, match="several columns 'x'"):
        answer("x,x\n1,2\n", "X", columns=["x"])


def test_strict_types_rows_as_they_stand():
    warnings = []
    keyboard = keyboard_for(lambda: "1 2\n\nx,,\n", warnings, strict=True, replies=["0;1"])
    typed = [keyboard.reply(InputRequest(1, ("X",), "")) for _ in range(3)]
    keyboard.finish()
    assert (typed, warnings) == (["0;1", "1 2", ""], [])
    with pytest.raises(UsageError, match="--strict"):
        keyboard_for(str, strict=True, columns=[1])


def test_the_source_is_left_alone_until_it_is_needed():
    keyboard = keyboard_for(pytest.fail, replies=["1 2"])
    assert keyboard.reply(InputRequest(1, ("X", "Y"), "")) == ["1", "2"]
    keyboard.finish()


def test_a_pipe_that_stays_open():
    reading, writing = os.pipe()
    with open(reading, "rb") as stream, open(writing, "wb", buffering=0) as pipe:
        warnings = []
        keyboard = keyboard_for(lambda: stream, warnings)
        for sent, value in ((b"1\r\n2", "1"), (b"5\n3\n", "25")):
            pipe.write(sent)
            assert keyboard.reply(InputRequest(1, ("X",), "")) == [value]
        keyboard.finish()
    assert warnings == ["at least 1 row of data left unread, from row 3 on"]


def test_limits_and_failures(tmp_path):
    with pytest.raises(UsageError, match="too large"):
        answer(b"1" * (MAX_BYTES + 1), "X")
    with pytest.raises(UsageError, match="too large"):
        answer((b"1" * 9999 + b"\n") * 1000, "X", replies=["{rows}"])
    with open(tmp_path / "out", "wb") as stream, pytest.raises(UsageError, match="cannot read"):
        keyboard_for(lambda: stream).reply(InputRequest(1, ("X",), ""))


@given(
    st.lists(st.tuples(*[st.decimals(-999, 999, places=2)] * 2), min_size=2, max_size=5),
    st.sampled_from([",.", ";.", "\t.", " .", ";,", "\t,", " ,"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["", '"']),
    st.booleans(),
)
def test_any_way_of_saving_a_table(pairs, marks, encoding, end, quote, padded):
    separator, point = marks
    rows = [("µ", "y"), *([str(value).replace(".", point) for value in pair] for pair in pairs)]
    text = "".join(
        separator.join(quote + cell + quote for cell in row) + separator * padded + end
        for row in rows
    )
    values, _ = answer(text.encode(encoding), "X,Y " * len(pairs))
    assert values == [float(value) for pair in pairs for value in pair]


@given(st.text('012,.;\t "\nEx-|', max_size=25), st.sampled_from(["X,Y X", "T$ X", "A$,X,B$"]))
def test_any_text_is_read_or_refused(text, inputs):
    try:
        values, _ = answer(text, inputs)
    except HpBasicError as error:
        assert "INPUT in line 7" in str(error)
    else:
        assert len(values) == len(inputs.replace(",", " ").split())


def test_program_1_reads_a_german_spreadsheet():
    title, *rows = (PROGRAMS / "data.txt").read_text().splitlines()
    saved = [f"{title};", "c;Λ", *(row.replace(",", ";").replace(".", ",") for row in rows)]
    typed = hpbasic.run(PROGRAMS / "program1.bas", PROGRAMS / "data.txt", strict=True)
    assert hpbasic.run(PROGRAMS / "program1.bas", "\r\n".join(saved)).printer == typed.printer


@needs_shared
def test_a_published_table_needs_no_editing():
    result = hpbasic.run(
        SHARED / "listings" / "program1.bas",
        SHARED / "data" / "conductivity" / "nacl_25c.csv",
        replies=["NACL AT 25 C"],
        columns=[1, 2],
    )
    assert paper(result.printer) == paper((SHARED / "listings" / "program1.out").read_text())
    assert "2 rows of the input left unread" in result.warnings[-1]


def test_an_accent_saved_apart_from_its_letter_is_one_character_with_it():
    result = hpbasic.run("10 DIM A$[9]\n20 INPUT A$\n30 END", "Cafe\u0301\n")
    assert result["A$"] == "Caf\u00e9"


@pytest.mark.parametrize(("reply", "problem"), [("x", "not a number"), ("1,234\t5", "ambiguous")])
def test_a_faulty_reply_names_its_option(reply, problem):
    with pytest.raises(ProgramError, match=f"cannot read --last-reply: .*{problem}"):
        answer("", "X,Y", last_replies=reply)


def test_a_row_of_unclosed_quotes_is_refused():
    with pytest.raises(ProgramError, match="not a number"):
        answer("“" * 20_000, "X")
