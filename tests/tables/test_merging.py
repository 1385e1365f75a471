"""Several files, --append, and rows with only a load or only a flow."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import DATA


@pytest.fixture
def merge(cli):
    Path("loads.csv").write_text("ds (mm),Ps (bara),h (um),W (N)\n0.5,6,5,600\n0.5,6,6,500\n")
    Path("flows.csv").write_text("ds (um);Ps (kPa abs);h (mm);Q (l/h)\n500;600;0,007;120\n")
    return lambda *arguments: cli("import", *arguments, "-o", "map.csv")


def test_files_in_different_units_merge_in_order(merge):
    assert merge("loads.csv", "flows.csv").status == 0
    expected = [[0.5, 6, 5, 600, np.nan], [0.5, 6, 6, 500, np.nan], [0.5, 6, 7, np.nan, 2]]
    assert_allclose(pd.read_csv("map.csv").iloc[:, :5], expected, rtol=1e-12)


def test_append_equals_merging_and_starts_a_missing_map(merge):
    merge("loads.csv", "flows.csv")
    together = Path("map.csv").rename("together.csv").read_text()
    merge("loads.csv", "--append")
    assert "3 rows, 2 of them there before" in merge("flows.csv", "--append").out
    assert Path("map.csv").read_text() == together


def test_append_keeps_every_column_of_a_solved_map(merge):
    Path("map.csv").write_bytes((DATA / "rectangle-inherent.csv").read_bytes())
    before = pd.read_csv("map.csv").drop(columns="flow_l_min")
    assert merge("flows.csv", "--append").status == 0
    assert_allclose(pd.read_csv("map.csv")[before.columns][:-1], before, rtol=1e-12)


def test_a_file_imported_twice_is_pointed_out(merge):
    merge("loads.csv")
    assert "2 rows came twice" in merge("loads.csv", "--append").err


def test_append_leaves_a_file_alone_that_is_more_than_a_map(merge):
    text = "supply_pressure_bar_abs,gap_um,load_N,note\n6,5,600,keep me\n"
    Path("map.csv").write_text(text)
    outcome = merge("loads.csv", "--append")
    assert outcome.status == 2
    assert "would lose column 4 'note'" in outcome.err
    assert Path("map.csv").read_text() == text


def test_porous_and_drilled_pads_do_not_share_a_map(merge):
    Path("porous.csv").write_text("Ps (bara),h (um),W (N)\n6,5,600\n")
    assert "porous.csv has no hole diameter" in merge("loads.csv", "porous.csv").err
    assert not Path("map.csv").exists()


@pytest.mark.parametrize(
    ("output", "cause"),
    [("loads.csv", "also a file to import"), (".", "is a folder"), ("map.xlsx", "is a CSV file")],
)
def test_unfit_output_is_refused(merge, cli, output, cause):
    outcome = cli("import", "loads.csv", "-o", output)
    assert outcome.status == 2
    assert cause in outcome.err


@pytest.mark.parametrize("empty", ["", "NaN", "n/a", "-"])
def test_rows_may_hold_only_a_load_or_only_a_flow(imported, empty):
    table = imported(f"h (um),W (N),Q (l/min)\n5,600,{empty}\n6,{empty},2\n7,400,3\n")
    assert_allclose(table[["load_N", "flow_l_min"]], [[600, np.nan], [np.nan, 2], [400, 3]])


def test_a_row_with_neither_is_left_out_with_a_warning(run_import):
    outcome = run_import("h (um),W (N)\n5,600\n6,\n7,400\n")
    assert "left out 1 row with neither a load nor a flow: 3" in outcome.err
    assert len(outcome.out.splitlines()) == 3
