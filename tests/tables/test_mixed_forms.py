"""A table in random mixes of awkward forms gives the clean map or a message, never another."""

import csv
import io
import warnings
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from table_files import workbook

from aeropad.analyses.importing import read_table
from aeropad.errors import AeropadWarning, InputError

NAMES = ["hole_diameter", "supply_pressure", "gap", "load", "mass_flow"]
# In mm, bar gauge, µm, N and l/min.
ROWS = np.array(
    [
        [0.5, 4, 6, 880.5, 1.25],
        [0.5, 4, 10, 760.5, 4.5],
        [0.5, 4, 14, 610.5, 9.25],
        [0.5, 5, 6, 1105.5, 1.75],
        [0.5, 5, 10, 950.5, 6.25],
        [0.5, 5, 14, 765.5, 12.5],
    ]
)
CLEAN = ROWS * [1e-3, 1e5, 1e-6, 1, 1.204 / 60_000] + [0, 101_325, 0, 0, 0]
# For each column its names, and its units with the number that each shows for 1 of the above.
SPELLINGS = [
    (["Hole diameter", "ds", "Diametro foro"], {"mm": 1, "µm": 1000, "in.": 1 / 25.4}),
    (
        ["Supply pressure", "Ps", "Pressure"],
        {"barg": 1, "kPa gauge": 100, "kgf/cm² G": 1 / 0.980665, "N/mm² rel": 0.1},
    ),
    (["Gap", "h", "Film thickness"], {"um": 1, "m": 1e-6, "µin": 1 / 0.0254}),
    (["Load", "W", "Load capacity"], {"N": 1, "daN": 0.1, "kgf": 1 / 9.80665}),
    (
        ["Flow", "Q", "Air consumption"],
        {"L·min⁻¹": 1, "Ncc/min": 1000, "l/min (ANR)": 1, "kg s^-1": 1.204 / 60_000},
    ),
]
# With these a file may be refused or warned of. With none, it must read in silence.
TRAPS = ["summary", "second header", "rival", "qualified", "multiplier", "repeat", "odd mark"]
HARMLESS = ["title", "run column", "commented row", "footnote", "side note", "header again", "wide"]


@dataclass
class Column:
    name: str
    unit: str
    values: list


@st.composite
def columns(draw, forms):
    made = []
    for (names, units), values in zip(SPELLINGS, ROWS.T, strict=True):
        unit = draw(st.sampled_from(list(units)))
        made.append(Column(draw(st.sampled_from(names)), unit, (values * units[unit]).tolist()))
    if "wide" in forms:
        diameter, _, gap, *results = made
        made = [Column(one.name, one.unit, one.values[:3]) for one in (diameter, gap)] + [
            Column(f"{one.name} at {supply} barg", one.unit, one.values[start : start + 3])
            for supply, start in ((4, 0), (5, 3))
            for one in results
        ]
    made = list(draw(st.permutations(made)))
    one = draw(st.sampled_from(made))
    wrong = [0.8 * value for value in one.values]
    if "rival" in forms:
        made.insert(0, Column(draw(st.sampled_from(["X1", "h0", "F", "P0"])), one.unit, wrong))
    if "qualified" in forms:
        qualifier = draw(st.sampled_from(["(recess)", "std dev", "(corrected)", "2"]))
        made.insert(0, Column(f"{one.name} {qualifier}", one.unit, wrong))
    if "repeat" in forms:
        made.insert(made.index(one) + 1, Column("", "", wrong))
    if "multiplier" in forms:
        one.name += draw(st.sampled_from([" x10", " (×10)", " *10", " 10^-1", " in tenths"]))
        one.values = [10 * value for value in one.values]
    if "run column" in forms:
        made.insert(0, Column("Run", "", list(range(1, len(wrong) + 1))))
    return made


def header_rows(made, style):
    if style == "legend":
        legend = [f"P{at} - {one.name} [{one.unit}]" for at, one in enumerate(made, 1) if one.name]
        return [["# ", *legend], [f"P{at}" if one.name else "" for at, one in enumerate(made, 1)]]
    if style == "one row":
        return [[f"{one.name} [{one.unit}]" if one.unit else one.name for one in made]]
    rows = [[one.name for one in made], [one.unit for one in made]]
    return rows + [["measured" if one.name else "" for one in made]] * (style == "three rows")


@st.composite
def tables(draw):
    forms = draw(st.sets(st.sampled_from(HARMLESS))) | draw(
        st.sets(st.sampled_from(TRAPS), max_size=2)
    )
    made = draw(columns(forms))
    head = header_rows(made, draw(st.sampled_from(["one row", "two", "three rows", "legend"])))
    body = [list(row) for row in zip(*(one.values for one in made), strict=True)]
    other = [1.1 * value for value in body[0]]

    def insert(*rows):
        at = draw(st.integers(1, len(body) - 1))
        body[at:at] = rows

    for form, marks in (("commented row", ["#", "% ", "//"]), ("odd mark", ["!", "* ", "REM "])):
        if form in forms:
            insert([f"{draw(st.sampled_from(marks))}{other[0]:g}", *other[1:]])
    if "summary" in forms:
        insert([draw(st.sampled_from(["Mean", "avg.", "Std dev", "Totale", "Gem."])), *other[1:]])
    if "header again" in forms:
        insert([], *head)
    if "second header" in forms:
        names = header_rows(made[::-1], "one row")[0]
        body += [[draw(st.sampled_from(["", "# "])) + names[0], *names[1:]], other[::-1]]
    if "footnote" in forms:
        body += [[], ["Measured at 20 °C on rig 2"]]
    if "side note" in forms:
        head = [[*head[0], "", "Room (C)", 21], *head[1:]]
    return forms, [["Pad 75x50, test 3"], []] * ("title" in forms) + head + body


def saved(rows, form):
    if form == "workbook":
        return workbook(Data=[[None if cell == "" else cell for cell in row] for row in rows])
    separator, mark = form
    width = max(map(len, rows))
    cells = [
        [cell if isinstance(cell, str) else f"{cell:.10g}".replace(".", mark) for cell in row]
        + [""] * (width - len(row))
        for row in rows
    ]
    csv.writer(stream := io.StringIO(), delimiter=separator).writerows(cells)
    return stream.getvalue().encode()


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("forms") / "table"


@settings(max_examples=150, phases=[Phase.generate])
@given(table=tables(), form=st.sampled_from(["workbook", ",.", ";,", "\t.", "|."]))
def test_the_map_is_the_clean_one_or_there_is_a_message(path, table, form):
    forms, rows = table
    path.write_bytes(saved(rows, form))
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always", AeropadWarning)
        try:
            frame = read_table(path)
        except InputError:
            assert not forms.isdisjoint(TRAPS)
            return
    assert not said or not forms.isdisjoint(TRAPS)
    found = frame.sort_values(NAMES[:3])[NAMES].to_numpy()
    assert_allclose(found, CLEAN, rtol=1e-8)
