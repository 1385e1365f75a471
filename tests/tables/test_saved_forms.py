"""One table, saved in the ways that people and their programs save it."""

import codecs
import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

CLEAN = "Gap (µm),Load (N),Flow (l/min)\n5,1600.5,0.25\n6.5,500,1.75\n8,400.25,3\n"
NUMBERS = [[5, 1600.5, 0.25], [6.5, 500, 1.75], [8, 400.25, 3]]
HEADER, BODY = CLEAN.split("\n", 1)
READ = ["gap_um", "load_N", "flow_l_min"]
ITALIAN = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "UTF-16, big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "UTF-8 once opened as cp1252": CLEAN.encode().decode("cp1252"),
    "Greek mu": CLEAN.replace("µ", "\u03bc"),
    "separator line": "sep=;\n" + ITALIAN,
    "thousands points": ITALIAN.replace("1600", "1.600"),
    "thousands spaces": ITALIAN.replace("1600", "1\xa0600"),
    "thousands commas": CLEAN.replace("1600.5", '"1,600.5"'),
    "Fortran exponent": CLEAN.replace("1600.5", "1.6005D+03"),
    "row of units": "Gap,Load,Flow\nµm,N,l/min\n" + BODY,
    "details above": "Operator,AB\nSamples,3\n\n" + CLEAN,
    "comments": f"# rig 2\n{CLEAN}# end\n",
    "remark after a row": CLEAN.replace("1.75", "1.75  # twice"),
    "repeated header": CLEAN.replace("\n8,", f"\n{HEADER}\n8,"),
    "trailing separators": CLEAN.replace("\n", ",\n") + ",,,\n",
    "spaces after commas": CLEAN.replace(",", ", "),
    "single spaces": CLEAN.replace(",", " "),
    "underlined": f"{HEADER}\n-----,-----,-----\n{BODY}".replace(",", "   "),
    "Markdown": f"{HEADER}\n---,---:,:---\n{BODY}".replace(",", " | "),
}


@pytest.mark.parametrize("form", FORMS)
def test_form_reads_like_the_clean_table(imported, form):
    assert_allclose(imported(FORMS[form])[READ], NUMBERS, rtol=1e-12)


# Quarters print with at most two decimals, so no number could be one with a thousands mark.
quarters = st.integers(4, 7000).map(lambda count: count / 4)


@given(
    rows=st.lists(st.tuples(quarters, quarters, quarters), min_size=1, max_size=5),
    repeats=st.sampled_from([1, 320]),
    order=st.permutations(range(3)),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|."]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    case=st.sampled_from([str, str.lower, str.upper]),
    above=st.sampled_from([[], [[]], [["Pad 75x50, test 3"], []]]),
)
def test_any_mix_of_habits_gives_the_same_numbers(
    imported, rows, repeats, order, encoding, marks, line_end, quoting, case, above
):
    separator, decimal = marks
    names = case(HEADER).replace("\u039c", "µ").split(",")
    cells = [[f"{value:g}".replace(".", decimal) for value in row] for row in rows * repeats]
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator, lineterminator=line_end, quoting=quoting)
    writer.writerows(above + [[row[at] for at in order] for row in [names, *cells]])
    assert_allclose(imported(stream.getvalue().encode(encoding))[READ], rows * repeats, rtol=1e-12)


@pytest.mark.parametrize(("mark", "load"), [("point", 1.234), ("comma", 1234)])
def test_a_number_with_two_readings_needs_the_decimal_mark(imported, refusal, mark, load):
    text = "h (um);W (N)\n5;1.234\n6;987\n"
    assert "--decimal point or --decimal comma" in refusal(text)
    assert imported(text, "--decimal", mark)["load_N"].tolist() == [load, 987]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (HEADER, "no rows of numbers"),
        (bytes(range(256)), "not a text file"),
        (CLEAN.replace("6.5", "6,5"), "row 3: 4 cells where the table has 3"),
        (CLEAN.replace("500", "#DIV/0!"), "row 3, column 2 'Load (N)': '#DIV/0!'"),
        (CLEAN.replace("500", "500 N"), "with its unit in the header"),
        (CLEAN.replace("500", "1e999"), "infinite"),
        (CLEAN.replace("1600.5", '"1600.5'), "Close its quote"),
        (CLEAN.replace("\n8,", "\nSecond pad\n8,"), "row 4: 'Second pad' stands among the"),
        (CLEAN.replace(",", ";").replace("1.75", "1,750"), "could mark decimals or thousands"),
        (CLEAN + "% Gap (µm),Load (daN),Flow (l/min)\n9,30,4\n", "row 5: a second header"),
        (CLEAN.replace(",500", ",").replace(",", "   "), "write NaN for a missing value"),
        ("h (um)  W (N)  a  b\n5  600  1\n6  500  2\n", "row 1: 4 names above 3 columns"),
    ],
)
def test_a_damaged_table_is_refused_with_its_cause(refusal, content, cause):
    assert cause in refusal(content)


def test_a_cut_off_row_is_pointed_out(run_import):
    assert "row 4: fewer cells than the other rows" in run_import(CLEAN[:-7]).err
