"""--bench, on the synthetic log and on changes to it."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline
from support import DATA

LOG = DATA / "bench-log.txt"
SAMPLES = np.loadtxt(LOG)
CURVE = pd.read_csv(DATA / "rectangle-inherent.csv").query(
    "hole_diameter_mm == 0.5 and supply_pressure_bar_abs == 6"
)


def as_text(samples, header=""):
    return header + pd.DataFrame(samples).to_csv(sep="\t", header=False, index=False)


def assert_is_the_reference_curve(table):
    for name in ("load_N", "flow_l_min"):
        curve = CURVE.sort_values(name)
        gap = CubicSpline(curve[name], curve["gap_um"])(table[name])
        assert_allclose(table["gap_um"], gap, rtol=0, atol=0.1)
    assert len(table) >= 50
    assert table["gap_um"].min() < 6
    assert table["gap_um"].max() > 25


def test_log_recovers_the_reference_curve(imported):
    table = imported(LOG, "--bench", "--value", "hole_diameter=0.5 mm")
    assert_is_the_reference_curve(table)
    assert (table[["hole_diameter_mm", "supply_pressure_bar_abs"]] == [0.5, 6]).all(axis=None)


def test_the_assumed_columns_are_stated(run_import):
    outcome = run_import(LOG, "--bench")
    assert (
        "assumed the columns to be probes in µm, then load in N, then flow in l/min" in outcome.err
    )


def test_header_gives_order_and_units(imported):
    time = np.arange(len(SAMPLES)) / 10
    samples = np.column_stack([time, SAMPLES[:, 5], SAMPLES[:, 4] / 10, SAMPLES[:, :4] / 1000])
    header = "t (s)\tQ (l/min)\tCarico (daN)\tP1 (mm)\tP2 (mm)\tP3 (mm)\tP4 (mm)\n"
    assert_is_the_reference_curve(imported(as_text(samples, header), "--bench"))


def test_probe_d_is_not_the_hole_diameter(imported):
    header = "A (um)\tB (um)\tC (um)\tD (um)\tW (N)\tQ (l/min)\n"
    assert imported(as_text(SAMPLES, header), "--bench").equals(imported(LOG, "--bench"))


def test_one_probe_is_enough(imported):
    samples = np.column_stack([SAMPLES[:, :4].mean(axis=1), SAMPLES[:, 4:]])
    assert_is_the_reference_curve(imported(as_text(samples), "--bench"))


def test_reversed_probes_and_an_offset_flow_meter_change_nothing(imported):
    samples = SAMPLES * [-1, -1, -1, -1, 1, 1] + [0, 0, 0, 0, 0, 0.4]
    assert_allclose(imported(as_text(samples), "--bench"), imported(LOG, "--bench"), rtol=1e-9)


def test_a_probe_dropping_out_is_ignored(imported):
    samples = SAMPLES.copy()
    samples[[100, 400, 900], 1] = 0
    assert_is_the_reference_curve(imported(as_text(samples), "--bench"))


def test_a_log_written_point_by_point(imported):
    text = "120\t100\t9\n113\t200\t5\n106\t300\t2\n97\t300\t0\n98\t200\t0\n99\t100\t0\n"
    table = imported(text, "--bench")
    assert_allclose(
        table[["gap_um", "load_N", "flow_l_min"]], [[9, 300, 2], [15, 200, 5], [21, 100, 9]]
    )


@pytest.mark.parametrize(
    ("samples", "cause"),
    [
        (SAMPLES[:600], "no ramp with the air off"),
        (np.vstack([SAMPLES[:600], SAMPLES[599::-1]]), "no ramp with the air off"),
        (SAMPLES[:, :5], "load in column 4, flow in column 5"),
        (np.column_stack([np.arange(1200.0), SAMPLES]), "column 1 does not follow the pad"),
        (SAMPLES[:, 4:], "too few columns"),
    ],
    ids=["one ramp", "air left on", "no flow", "time first", "no probe"],
)
def test_a_log_that_cannot_be_reduced_is_refused(refusal, samples, cause):
    assert cause in refusal(as_text(samples), "--bench")


def test_a_log_without_the_option_or_its_supply_gets_the_cure(refusal):
    assert "add --bench" in refusal(LOG)
    assert '--value "supply_pressure=' in refusal(LOG, "--bench", supply=None)
