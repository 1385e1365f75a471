"""Long plain tables take a faster way, which must read and refuse as the careful one does."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from aeropad.physics.gas import Gas
from aeropad.tables import delimited
from aeropad.tables.formats import read_table
from aeropad.tables.options import Options

LINES = ["Title", "", "h (um),W (N)", *(f"{5 + row / 7!r},{900 - row}.5" for row in range(400))]


def with_row_350(line, separator=","):
    return "\n".join([*LINES[:349], line, *LINES[350:]]).replace(",", separator)


@pytest.mark.parametrize(("separator", "mark"), [",.", ";,", "\t.", "\t,", ("   ", ".")])
def test_both_ways_give_the_same_numbers_and_rows(tmp_path, monkeypatch, separator, mark):
    path = tmp_path / "long.txt"
    path.write_text("\n".join(LINES).replace(",", separator).replace(".", mark) + "\n\n")
    fast = read_table(path, Options(Gas()))
    monkeypatch.setattr(delimited, "read_plain_body", lambda *_: None)
    careful = read_table(path, Options(Gas()))
    assert isinstance(fast.columns[0], np.ndarray)
    assert fast.headers == careful.headers
    assert_array_equal(fast.rows, careful.rows)
    assert_array_equal([*map(fast.numbers, (0, 1))], [*map(careful.numbers, (0, 1))])


@pytest.mark.parametrize(
    ("line", "separator", "cause"),
    [
        ("9,1,2", ",", "row 350: 3 cells"),
        ("9", "  ", "row 350: 1 cells"),
        ("9,1-2", ",", "row 350, column 2 'W (N)': '1-2'"),
        ("-9,100", ",", "row 350: gap -9 µm is not positive"),
        (",100", ",", "row 350: the gap is missing"),
    ],
)
def test_a_fault_far_down_is_named_by_its_row(refusal, line, separator, cause):
    assert cause in refusal(with_row_350(line, separator))


def test_a_blank_line_far_down_keeps_the_row_numbers(refusal):
    assert "row 351: gap -9" in refusal(with_row_350("\n-9,100"))


def test_a_decimal_mark_is_not_guessed_but_may_show_far_down(imported, refusal):
    text = "h (um);W (N)\n" + "5;1,234\n" * 400
    assert "--decimal" in refusal(text)
    assert imported(text + "6;0,125\n")["load_N"].tolist() == [1.234] * 400 + [0.125]
