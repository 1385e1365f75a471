"""One synthetic table, saved in awkward ways: each file of cases.csv, and a second of its kind.

The right result is the map of clean.csv or, where the file leaves a doubt, a message that says so.
"""

import csv
import io
import shlex
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import DATA
from table_files import mat, text, workbook

from aeropad.errors import InputError
from aeropad.physics.gas import Gas
from aeropad.tables import read_points

AWKWARD = DATA / "awkward"
CASES = {case["file"]: case for case in csv.DictReader((AWKWARD / "cases.csv").open())}
CLEAN = pd.read_csv(AWKWARD / "clean.csv")
NAMES, ROWS = list(CLEAN), CLEAN.to_numpy().tolist()
MAP = CLEAN.to_numpy() + np.array([0, 1.01325, 0, 0, 0])
WIDE = [[*ROWS[at][2:], *ROWS[at + 3][3:]] for at in range(3)]
SAID = {
    "second-header.txt": "row 9: a second header",
    "summary-row.csv": "row 5: 'Mean' marks a summary",
    "rival-column.csv": "'h0 (um)' and column 4 'hg (um)' could each be the gap",
    "qualified-name.csv": "If column 2 'P0 (barg)' is the supply pressure",
    "multiplier.csv": "'x10^-3' could multiply or divide",
    "repeats-under-merged-header.xlsx": "column 5 'Load (N)' could each be the load",
}


def named(index, header, factor=1):
    """The clean table with one column under another header, and in its unit."""
    rows = [[*row[:index], f"{row[index] * factor:.10g}", *row[index + 1 :]] for row in ROWS]
    return [[*NAMES[:index], header, *NAMES[index + 1 :]], *rows]


def beside(header, values, rows=(NAMES, *ROWS)):
    return [[*row, cell] for row, cell in zip(rows, [header, *values], strict=True)]


def with_row(row, rows=(NAMES, *ROWS)):
    return [*rows[:4], row, *rows[4:]]


def comsol(names, rows):
    lines = [[f"% {names[0]}", *names[1:]], *rows]
    return "".join(" ".join(f"{cell:<24}" for cell in line).rstrip() + "\n" for line in lines)


@dataclass
class Second:
    content: str | bytes
    options: str = ""
    said: str = ""


DIAMETER = "--value hole_diameter=0.5mm"
SECONDS = {
    "second-header.txt": Second(
        workbook(Data=with_row(["d [mm]", "ps [barg]", "h [um]", "W [daN]", "Q [l/h]"])),
        said="row 5: a second header",
    ),
    "commented-row.csv": Second(
        workbook(Data=with_row(["// bad", 0.5, 4, 12, 55, 5], [["A", *r] for r in (NAMES, *ROWS)]))
    ),
    "summary-row.csv": Second(
        text(with_row([0.5, 4, 10, 750, 5, "Mittelwert"], beside("Note", ["ok"] * 6)), ";"),
        said="row 5: 'Mittelwert' marks a summary",
    ),
    "rival-column.csv": Second(
        text(beside("Netto (daN)", [7] * 6, named(3, "F [N]")), "\t"),
        said="'F [N]' is read as the load, not column 6 'Netto (daN)'",
    ),
    "qualified-name.csv": Second(
        text(named(3, "Load (std dev) (N)")[:1] + ROWS, ";"),
        "--column flow=none",
        said="If column 4 'Load (std dev) (N)' is the load",
    ),
    "multiplier.csv": Second(
        workbook(Data=named(3, "Load ×10² [N]", 0.01)), "--column load=4", said="could multiply"
    ),
    "repeats-under-merged-header.xlsx": Second(
        text(beside(None, [row[4] + 0.1 for row in ROWS])),
        said="column 6 has numbers but no header, and is not used. If it repeats column 5",
    ),
    "gauge-in-brackets.csv": Second(
        text(named(1, "Ps (G) [kPa]", 100), "\t"), "--pressure absolute"
    ),
    "kgf-per-cm2.csv": Second(text(named(1, "Supply [N/mm² rel.]", 0.1), ";")),
    "commented-number.csv": Second(text(with_row(["%0.5", 4, 12, 55, 5]), "   ")),
    "number-beside-header.xlsx": Second(
        text([[*NAMES, None, "Run", 7], *([*row, None, None, None] for row in ROWS)], ";")
    ),
    "three-header-rows.txt": Second(
        workbook(
            Data=[
                ["Hole", "Supply", "Film", None, "Air"],
                ["diameter", "pressure", "thickness", "Load", "consumption"],
                ["[mm]", "[bar]", "[µm]", "[N]", "[l/min]"],
                [None, "gauge"],
                *ROWS,
            ]
        )
    ),
    "merged-cells.xlsx": Second(AWKWARD / "excel-97.xls"),
    "workbench-design-points.csv": Second(
        "% a: hole diameter (mm)\n% p: supply pressure (barg)\n% x: gap (um)\n% y1: load (N)\n"
        "% y2: flow (l/min)\n" + text([["a", "p", "x", "y1", "y2"], *ROWS], "\t")
    ),
    "column-per-supply.csv": Second(
        workbook(
            merged=["A1:A2", "B1:C1", "D1:E1"],
            Data=[
                ["h [µm]", "Ps = 0,4 MPa rel", None, "Ps = 0,5 MPa rel"],
                [None, *["W [N]", "Q [Nl/min]"] * 2],
                *WIDE,
            ],
        ),
        DIAMETER,
    ),
    "footnote.xlsx": Second(text([NAMES, *ROWS], "  ") + "Rig 2, measured by AB in May\n"),
    "anr-in-brackets.csv": Second(text(named(4, "Flow / dm³·min⁻¹ (ANR)"))),
    "quoted-names.txt": Second(
        text(beside('"Run label"', ['"day 1"'] * 6, [[f'"{n}"' for n in NAMES], *ROWS]), " ")
    ),
    "thousands.csv": Second(
        text(named(1, "Supply (Pa gauge)", 1e5), ";").replace(".", ",").replace("00000", "00.000")
    ),
    "with-string.mat": Second(
        mat(
            dict(zip(["d_mm", "ps_barg", "h_um", "W_N", "Q_lpm"], np.transpose(ROWS), strict=True))
            | {"rig": {"name": "B", "gains": [1, 2]}, "notes": np.array(["a", 1], object)},
            do_compression=True,
        )
    ),
    "lvm-saved-as-csv.csv": Second(
        (AWKWARD / "lvm-saved-as-csv.csv").read_text().replace(",", ";").replace(".5", ",5")
    ),
    "comsol-long-names.txt": Second(
        comsol(
            ["Temperature of the supplied air (K)", "Diameter of the supply hole (mm)", *NAMES[1:]],
            [[293.15, *row] for row in ROWS],
        )
    ),
    "normal-cc.csv": Second(text(named(4, "Flow (NmL/s)", 1000 / 60))),
}


def check(outcome, said):
    complaints = [line for line in outcome.err.splitlines() if line.startswith(("warn", "error"))]
    assert (said in complaints[0]) if said else not complaints, outcome.err
    if outcome.status == 0:
        assert_allclose(pd.read_csv(io.StringIO(outcome.out)).iloc[:, :5], MAP, rtol=1e-8)
    assert outcome.status in ((0, 2) if said else (0,))


@pytest.mark.parametrize("name", CASES)
def test_sample(run_import, name):
    options = shlex.split(CASES[name]["options"])
    said = SAID[name] if CASES[name]["right"] == "clean or said" else ""
    check(run_import(AWKWARD / name, *options, supply=None), said)


@pytest.mark.parametrize("name", CASES)
def test_second_file_of_its_kind(run_import, name):
    second = SECONDS[name]
    check(run_import(second.content, *shlex.split(second.options), supply=None), second.said)


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("footnote.xlsx", "row 9, a note: 'Measured at room temperature'"),
        ("commented-row.csv", "row 4, commented out"),
        ("with-string.mat", "the string 'pad_name'"),
    ],
)
def test_what_is_skipped_is_mentioned(run_import, name, line):
    assert f"skipped          {line}" in run_import(AWKWARD / name, supply=None).err


LOADS = [[row[0], row[1], row[3]] for row in WIDE]


@pytest.mark.parametrize(
    "head",
    [
        [["h_um", "W_4barg_N", "W_5barg_N"]],
        [["Gap (um)", "Load (N) @ 4 bar(g)", "Load (N) @ 5 bar(g)"]],
        [["Gap (um)", "Load [N] (Ps 400 kPa gauge)", "Load [N] (Ps 500 kPa gauge)"]],
        [["Gap (um)", "Load (N)", None], [None, "4 barg", "5 barg"]],
        [[None, "Load (N)", None], ["Gap (um)", "4 barg", "5 barg"]],
        [["Load (N)", None, None], ["Gap (um)", "4 barg", "5 barg"]],
        [["Supply (barg)", 4, 5], ["Gap (um)", "Load (N)", "Load (N)"]],
        [["Gap", "Load", "Load"], ["um", "N", "N"], ["Supply (barg)", 4, 5]],
        [["% h (um)", "ps=4[barg], load (N)", "ps=5[barg], load (N)"]],
    ],
    ids=lambda head: " / ".join(str(row[1]) for row in head),
)
def test_a_column_for_each_supply(imported, head):
    table = imported(text([*head, *LOADS]), supply=None)
    assert_allclose(table.iloc[:, 1:4], MAP[:, 1:4], rtol=1e-12)


def test_curves_side_by_side_may_differ_in_length(imported):
    rows = [["4 barg", None, "5 barg", None], ["h (um)", "W (N)"] * 2, [6, 880, 7, 990], [9, 700]]
    table = imported(text([*rows[:3], [*rows[3], None, None]]), supply=None)
    expected = [[5.01325, 6, 880], [5.01325, 9, 700], [6.01325, 7, 990]]
    assert table.iloc[:, 1:4].to_numpy().tolist() == expected


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("h (um),W at 4 barg (N),W at 5 barg (N),Q (l/min)", "which parameters of the other"),
        ("h (um),W at 4 bar (N),W at 5 bar (N),x", "absolute or gauge"),
        ("h (um),Ps (barg),W at 4 barg (N),x", "'4 barg' reads as the supply pressure"),
        ("h (um),Ps (barg),W (N) (0.5 mm),W (N) (0.2 mm)", "name it, as in 'd=0.5 mm'"),
    ],
)
def test_a_parameter_in_doubt_is_a_question(refusal, header, cause):
    assert cause in refusal(f"{header}\n6,4,5,2\n", supply=None)


def test_a_sweep_in_the_names_needs_its_units(imported, refusal):
    path = AWKWARD / "comsol-sweep-in-names.csv"
    assert "units of the parameters in the names are missing: 'h', 'ps'" in refusal(
        path, *DIAMETER.split(), supply=None
    )
    units = ["--column", "gap=h [um]", "--column", "supply_pressure=ps [barg]"]
    table = imported(path, *DIAMETER.split(), *units, supply=None)
    assert_allclose(table.iloc[:, :4], MAP[:, :4], rtol=1e-12)


@pytest.mark.parametrize("header", [None, "Line pressure [psig]"])
def test_points_with_a_pressure_of_their_own_take_no_other_supply(tmp_path, header):
    path = AWKWARD / "points-with-own-supply.csv"
    if header:
        (path := tmp_path / "points.csv").write_text(f"{header};h (um)\n60;6\n")
    with pytest.raises(InputError, match=r"has a pressure column of its own"):
        read_points(path, Gas(), 501_325)


def test_one_column_of_points_may_have_decimal_commas(tmp_path):
    gaps = read_points(AWKWARD / "points-one-column.csv", Gas(), 6e5)["gap"]
    assert gaps.tolist() == [6.5e-6, 10.5e-6, 14.5e-6]
    (path := tmp_path / "points.csv").write_text("Pad B\n\nCarico [daN]\n40\n45,25\n50,5\n")
    assert read_points(path, Gas(), 6e5)["load"].tolist() == [400, 452.5, 505]


@pytest.mark.parametrize("name", ["Pressure\xa0(Pa),\xa0Point:", "Préssure (Pa), Point nr 1:"])
def test_long_names_do_not_shift_when_one_is_edited(run_import, name):
    content = (AWKWARD / "comsol-long-names.txt").read_text()
    content = content.replace("Pressure (Pa), Point:", name)
    check(run_import(content, "--pressure", "absolute", supply=None), said="")


def test_many_long_names_in_a_row(run_import):
    others = [f"Temperature at the place number {place} (K)" for place in range(12)]
    content = comsol([*NAMES, *others], [[*row, *[293.15] * 12] for row in ROWS])
    check(run_import(content, supply=None), said="")
