"""Tables as people and programs save them, read both as replies and as a whole."""

import pytest

from hpbasic.errors import ProgramError, UsageError
from hpbasic.intake.data.table import Column, read_table
from tests.intake.data.asking import answer
from tests.support import SHARED, needs_shared


def replies(text, columns="x,y"):
    """The pairs that a program gets if it asks for their count first."""
    [count], _ = answer(text, "N", replies="{rows}", columns=columns)
    values, warnings = answer(text, "N" + " X,Y" * int(count), replies="{rows}", columns=columns)
    return values[1:], warnings


def whole(text):
    table = read_table(text)
    places = [[column.name for column in table.columns].index(name) for name in "xy"]
    return [float(table.number(row, place)) for row in table.rows for place in places]


@pytest.mark.parametrize(
    "text",
    [
        '"x","y","g"\n"1",1.5,2,"A"\n"2",3,4,"B"',
        '"x" "y"\n"1" 1.5 2\n"2" 3 4',
        '"","x","y"\n"1",1.5,2\n"2",3,4',
        '"x";"y"\n"7";1,5;2\n"9";3;4',
        "x\ty\n1\t1.5\t2\n2\t3\t4",
        "     x  y\n0  1.5  2\n1  3.0  4",
        "x,y\nfirst,1.5,2\nsecond,3,4",
        ",x,y\n0,1.5,2\n1,3,4",
        "|n|x|y|z|\n|-|-|-|-|\n|a|1.5|2|9|\n||3|4|5|",
        "n | x | y\n--|---|--\na | 1.5 | 2\n | 3 | 4",
        "n\tx\ty\n\t1.5\t2\nb\t3\t4",
        "n    x  y\na  1.5  2\n     3  4",
        "n         x    y\nNew York  1.5  2\nRome      3    4",
        "x,y,note\n1.5,2,ok; redo\n3,4,fine",
        "x,y,note\n1.5,2,3;4\n3,4,5;6",
        "x,y,note\n1.5,2,a|b\n3,4,at 25 C and 3 bar for 4 h",
        "x;y;note\n1,5;2;a, 3, 4, 5\n3;4;b, c",
        "x\ty\tnote\n1.5\t2\ta;b,c\n3\t4\t1;2",
        "x y note\n1.5 2 ok\n3 4 redo at 5, or 6",
        'note,x,y\n"a, ""b""\nc",1.5,2\n"5, 6" ,3,4',
        'n,x,y\n",1.5,2\n",3,4',
        'a,b,x,y\nA,B,1.5,2\n",",3,4',
        "salt x y\nNaCl 1,5 2,0\nKCl 3,0 4,0",
        "Run 3, day 2\n\n# by hand\nx (s),y [m]\n1.5,2\n# 2,2\n3,4",
        "x,y\ns,m/s\n1.5,2\n3,4",
        "n,x,y,note\n,-,-,\na,1.5,2,ok\nb,3,4,ok",
        "x y\n(s) (mV)\n1.5 2\n3 4",
        "x (s) y (m)\n1.5 2\n3 4",
        "Sample,NaCl\nTemperature,25\nx,y\n1.5,2\n3,4",
        "2024-03-02\nx,y\n1.5,2\n3,4",
        ",,\n,Results,\n,x,y\n,1.5,2\n,3,4\n,,",
        "x,y\n1.5,2\nx,y\n3,4",
        "x,y\n1.5,2\n3,4\nSource: our own work, 1978",
        "sep=;\nx;y\n1,5;2\n3;4",
        "n,x,y\na,1.5,2\nb,3,4\nTotal,4.5,6",
        "n,x,y\na,1.5,2\nb,3,4\nMean:,2.25,3\nSD,1.06,1.41\nn,2,2",
        "n;x;y\na;1,5;2\nb;3;4\nSumme;;6",
        "n,x,y\na,1.5,2\nb,3,4\n,4.5,6",
        "n,x,y\na,1.5,2\nb,3,4\nNaCl total,4.5,6",
        "n,x,y\na,1.5,2\nSubtotal,1.5,2\nb,3,4\nSubtotal,3,4\nGrand total,4.5,6",
        "x,y\n1.5,2\n3,4\nTotal,6",
        "x,y,n\n1.5,2,\n3,4,\n2.25,3,mean",
        "n,x,y\n1,1.5,2\n2,3,4\n,4.5,6",
        "n,x,y\na,1.5,2\nb,3,4\nSum of all,4.5,6\nMean of all,2.25,3",
        "n,x,y\na,1.5,2\nb,3,4\nStd. Dev.,1.06,1.41",
        'x,y,n\n1.5,2,"see\n3,4,pipe 5"',
        "x y\n1.5 2\n3 4\nTotal 4.5 6",
        "n,x,y\nTotal N,1.5,2\nMax,3,4",
    ],
)
def test_two_points_in_many_tables(text):
    assert replies(text)[0] == whole(text) == [1.5, 2, 3, 4]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("x;y\n1;987\n2;1.234\n3;1.212.500", [1, 987, 2, 1234, 3, 1212500]),
        ("x;y\n1.5;1,234\n2.5;1,212,000", [1.5, 1234, 2.5, 1212000]),
        ("x;y\n0,5;987\n1;1.234", [0.5, 987, 1, 1234]),
        ("x;y\n1,234;1.234,5\n2;1.234", [1.234, 1234.5, 2, 1234]),
        ('x,y\n1.234,"1,234"\n0.5,"12,345.5"', [1.234, 1234, 0.5, 12345.5]),
        ("x\ty\n1\t1 234\n2\t1'234.5", [1, 1234, 2, 1234.5]),
        ("x y\n1 1\u202f234\n2 5", [1, 1234, 2, 5]),
        ("x,y,ip\n1.234,2,192.168.100.200\n0.5,3,", [1.234, 2, 0.5, 3]),
    ],
)
def test_grouped_thousands(text, values):
    assert replies(text)[0] == whole(text) == values


def test_evidence_at_the_end_of_a_long_file_counts():
    text = "x\ty\n" + "1\t1.234\n" * 50_000 + "2\t1.212.500\n"
    assert answer(text, "X,Y")[0] == [1, 1234]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("x,y\n1,<0.5\n2,60", 2),
        ("x,y\n<0.5,<0.5\n2,60", 2),
        ("x,y\nlost,lost\n2,60", 2),
        ("x,y\nn.d.,bdl\n2,60", 2),
        ("n,x,y\na,lost,1\nb,2,60", 2),
        ("n x y\na lost 1\nb 2 60", 2),
        ('x,y\n1,2\n",4\n",6', 3),
        ("x;y\n1;987\n2;1.234", 3),
        ("x;y\n1;12\n2;1,200", 3),
        ("x,y\n1,2\n3,4\n\n4,6", 5),
        ("n,x,y\nblank,lost,broken\na,1,2", 2),
        ("x;y\n1;1.234\n2;2.345", 2),
        ("x\ty\n1\t987\n2\t1.234", 3),
        ("x,y\n1,987\n2,1,234", 3),
        ("x y\n1 987\n2 1 234", 3),
        ("n,x,y\na,1,2\nSmith, J,3,4", 3),
        ("x y z\n1 2 3\n4 6\n7 8 9", 3),
        ("n,x,y\na,1,2\nTotal,30,40\nb,5,6", 3),
        ("n,x,y\na,1.1,2.7\nb,3.4,4.2\nc,5.3,6.9\nYhteensä,9.8,13.8", 5),
        ("x,y\n1.1,2.7\n3.4,4.2\n5.3,6.9\n9.8,13.8", 5),
        ("x,y\n1.1,2.7\n3.4,4.2\n5.3,6.8\n3.267,4.567", 5),
    ],
)
@pytest.mark.parametrize("read", [replies, whole])
def test_a_doubtful_row_is_named(read, text, row):
    with pytest.raises(ProgramError, match=rf"row {row}\b"):
        read(text)


@pytest.mark.parametrize(
    "text", ["x,y\n1,2\n2,4\n3,6", "x,y\n1,1\n2,2\n3,3\n6,6", "x,y\n1,10\n3,30\n2,20"]
)
def test_points_that_add_up_by_chance_are_kept(text):
    assert len(replies(text)[0]) == len(whole(text)) == 2 * text.count("\n")


def test_readings_that_resemble_a_summary_are_kept():
    doubling = [f"{2**n / 1000:.3f}" for n in range(11)]
    assert answer("\n".join(doubling), "X " * 11)[0][-1] == 1.024
    assert len(whole("x,y\n10.1,20.2\n10.3,20.5\n10.2,20.2\n10.2,20.3")) == 8


def test_an_experiment_that_ends_at_its_centre_is_kept_with_a_warning():
    text = "x,y\n10,105.5\n30,305.5\n15,155.5\n25,255.5\n20,205.5"
    table = read_table(text)
    assert len(table.rows) == 5
    assert "row 6: '20,205.5' equals the means" in table.warnings[0]
    assert "equals the means" in replies(text)[1][-1]


@pytest.mark.parametrize(
    ("text", "count", "warning"),
    [
        ("x,y\n1,2\n3,4\n5,6\n9,12", 4, "row 5: '9,12' equals the sums"),
        ("x,y\n10.5,2.25\n3.25,4.5\n13.75,6.75", 3, "row 4: '13.75,6.75' equals the sums"),
        ("0,1\n1.5,2.0\n3.5,4.25", 3, "row 1: '0,1' may only number the columns"),
    ],
)
def test_a_row_that_may_be_no_data_is_kept_with_a_warning(text, count, warning):
    table = read_table(text)
    assert len(table.rows) == count
    assert warning in table.warnings[0]
    assert warning in answer(text, "X,Y " * count)[1][-1]


@pytest.mark.parametrize("text", ["1,2\n2,4\n3,6", "0,1\n0.5,1.65\n1,2.72"])
def test_plain_little_tables_get_no_such_warning(text):
    assert read_table(text).warnings == ()


def test_what_is_left_out_is_reported():
    text = "n,x,y\na,1,2\nb,3,4\nTotal,4,6"
    warning = "data, row 4: left out the summary row 'Total,4,6'"
    assert replies(text)[1][1:] == [warning]
    assert read_table(text, "data").warnings == (warning,)


def test_a_program_that_reads_labels_gets_its_end_marker():
    assert answer("A,1\nB,2\nTOTAL,0", "N$,X " * 3)[0] == ["A", 1, "B", 2, "TOTAL", 0]


def test_thousands_that_rest_on_other_columns_get_a_warning():
    values, warnings = answer("0,5;1.234\n0,7;2.345", "X,Y X,Y")
    assert values == [0.5, 1234, 0.7, 2345]
    assert warnings == ["data: 1.234 was read as 1234, because other numbers have a decimal comma"]


@pytest.mark.parametrize(
    "text",
    [
        '"x","y"\n"1",1.5,2\n"2",3,4',
        ",x,y\n0,1.5,2\n5,3,4",
        "x\ty\n1\t1.5\t2\n2\t3\t4",
        "x y\na 1.5 2\nb 3 4",
    ],
)
def test_row_names_are_skipped_without_any_option(text):
    values, warnings = answer(text, "X,Y X,Y")
    assert values == [1.5, 2, 3, 4]
    assert "only labels the rows" in warnings[-1]


def test_row_names_under_a_header_that_became_the_title():
    assert answer('"","x","y"\n"1",1.5,2\n"2",3,4', "T$ X,Y X,Y")[0][1:] == [1.5, 2, 3, 4]


@pytest.mark.parametrize(
    "text",
    [
        "x y\n1 1.5 2\n2 3 4",
        "x,y\n7,1.5,2\n9,3,4",
        "x,y\n1,5,2,5\n3,5,4,5",
        "x,y\n1,1,234\n2,2,345",
        "1,1,234\n2,987",
        "1 2 3\n4 6\n7 8 9",
        "x,y\n1\n2,3",
        "x,y\n1,\n2,",
    ],
)
def test_cells_that_may_have_slipped_are_refused_without_any_option(text):
    with pytest.raises(ProgramError, match=r"row [12]"):
        answer(text, "X,Y X,Y")


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Wert\n1,5\n2,25", ()),
        ("Wert\n1,5\n2,25", [1]),
        ("1,5\n2,25", ()),
        ("1,5\n2\n2,25", [1]),
        ("987\n1,234", ()),
        ("1 234\n2 345", ()),
    ],
)
def test_one_column_with_marks_in_its_numbers_is_not_split(text, columns):
    with pytest.raises(ProgramError, match="one number or"):
        answer(text, "X X", columns=columns)


@pytest.mark.parametrize("text", ["sep=;\nWert\n1,5\n2,05", "Wert\n0,15E1\n2,05", "1,5;\n2,05;"])
def test_one_column_whose_decimal_commas_are_plain(text):
    assert answer(text, "X X")[0] == [1.5, 2.05]


def test_the_only_column_chosen_by_name():
    assert answer("Wert\n1,5\n2\n2,25", "X X X", columns="wert")[0] == [1.5, 2, 2.25]


@pytest.mark.parametrize("text", ["s,x,y\na,1,2,ok\nb,3,4,", "x\ty\tg\n1\t5\t2\tA\n2\t3\t4\tB"])
def test_a_short_header_may_lack_its_first_name_or_its_last(text):
    with pytest.raises(UsageError, match="has 3 names"):
        replies(text)
    with pytest.raises(ProgramError, match="row 2"):
        answer(text, "X,Y")


def test_a_count_of_no_rows_gets_a_warning():
    assert answer("", "N", replies="{rows}") == ([0], ["data has no rows of data, so {rows} is 0"])


def test_words_are_not_counted_as_no_rows():
    with pytest.raises(ProgramError, match="no numbers follow"):
        replies("one\ntwo", columns=())


def test_the_first_of_two_columns_of_whole_numbers():
    assert answer("1,5\n2,25", "X X", columns=[1])[0] == [1, 2]
    assert answer("a,b\n1,5\n2,25", "X X")[0] == [1, 2]


def test_a_header_may_follow_a_count():
    assert answer("2\nx,y\n1,2\n3,4", "N X,Y X,Y")[0] == [2, 1, 2, 3, 4]


def test_years_as_names():
    table = read_table("country,2019,2020\nPeru,1.5,2\nChad,3,4")
    assert [column.name for column in table.columns] == ["country", "2019", "2020"]
    assert [row.number for row in table.rows] == [2, 3]


def test_a_whole_table():
    table = read_table("# run 3\ntime (s),n,when\n0.10,NA,May\n\n1700000000.173,,June\n", "f.csv")
    assert table.has_header
    assert table.columns[:2] == (Column("time (s)", "time", "s"), Column("n", "n", ""))
    assert [str(row.cells[0].value) for row in table.rows] == ["0.10", "1700000000.173"]
    assert [table.number(row, 1) for row in table.rows] == [None, None]
    with pytest.raises(ProgramError, match=r"f\.csv, row 5, column 'when': 'June' is not a number"):
        table.number(table.rows[1], 2)


def test_a_whole_table_without_a_header():
    table = read_table("My three points\n1 2\n3 1E99999999999999999999\n")
    assert (table.has_header, table.columns) == (False, (Column(), Column()))
    assert "taken for a title" in table.warnings[0]
    with pytest.raises(ProgramError, match="row 3, column 2: the exponent"):
        table.number(table.rows[1], 1)


@pytest.mark.parametrize("title", ["# CO2 (2018), with 0.2% noise", "Run A, dry"])
@pytest.mark.parametrize("header", ["T (months),V (ppm)", "T,V"])
def test_a_title_that_is_as_wide_as_the_header(title, header):
    assert [column.name for column in read_table(f"{title}\n{header}\n1,2").columns] == ["T", "V"]


def test_a_row_of_units_is_kept():
    assert read_table("t,v\ns,[m/s]\n1,2").columns == (
        Column("t", "t", "s"),
        Column("v", "v", "m/s"),
    )


@pytest.mark.parametrize(
    ("text", "problem"), [("\n", "is empty"), ("x,y\na,b", "holds no numbers")]
)
def test_a_table_needs_numbers(text, problem):
    with pytest.raises(ProgramError, match=problem):
        read_table(text)


@needs_shared
def test_published_files_with_long_preambles():
    for path in (SHARED / "data").glob("nist-*/*.dat"):
        table = read_table(path)
        rows = [row.split() for row in path.read_text().splitlines()[60:] if row.strip()]
        assert [[cell.text for cell in row.cells] for row in table.rows] == rows, path.name
        assert table.columns[0].name == "y", path.name
