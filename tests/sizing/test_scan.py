from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from distributed import LocalCluster
from support import assert_refused, reference_map

import aeropad
from aeropad import scan
from aeropad.sizing import cases

AT_LOAD = "--diameter", "0.3mm", "--supply", "6bara", "--load", "450N"
COARSE = aeropad.load_study("rectangle", ["mesh.quality=coarse"])


def test_words_and_numbers_give_the_series_solution():
    vary = {"feed.restrictor": ["inherent", "orifice"], "supply_pressure": np.array([5e5, 7e5])}
    with pytest.warns(aeropad.AeropadWarning, match="curtain"):
        frame = scan(COARSE, vary, hole_diameter="0.5 mm", gap="10 um", jobs=1).frame
    for _, row in frame.iterrows():
        series = reference_map(row["feed.restrictor"]).set_index(
            ["hole_diameter", "supply_pressure", "gap"]
        )
        expected = series.loc[(0.5e-3, row["supply_pressure"], 10e-6), ["load", "mass_flow"]]
        assert list(row[["load", "mass_flow"]]) == pytest.approx(list(expected), rel=1e-3)
    assert list(frame["cautions"].str.contains("curtain")) == [False, False, True, True]


def test_an_impossible_case_is_a_row_and_a_second_run_solves_nothing(cli, disc, monkeypatch):
    Path("disc.toml").write_text(disc.as_toml(), "utf-8")
    vary = "--vary", "feed.pocket.diameter=4mm:44mm:20mm", "--vary", "load=150N,2kN"
    outcome = cli("scan", "disc.toml", *vary, "-j", 1)
    assert outcome.status == 0 and "no answer in 4 of 6" in outcome.err
    assert "hammers in 1 of 6" in outcome.err
    table = pd.read_csv("results/disc/scan.csv").set_index(["feed.pocket.diameter_mm", "load_N"])
    assert list(table["gap_um"].notna()) == [True, False, True, False, False, False]
    assert "cannot carry 2000 N" in table["reason"].iloc[1]
    assert "pad's edge" in table["reason"].iloc[4]
    alone = aeropad.solve(disc, load="150 N")
    assert table["gap_um"].iloc[0] == pytest.approx(alone.gap * 1e6, rel=1e-6)
    monkeypatch.setattr(cases, "_solved", None)
    assert cli("scan", "disc.toml", *vary, "-j", 1).out == outcome.out


def test_a_preloaded_pad_is_scanned_at_no_load_with_the_litres_of_each_gas():
    study = aeropad.load_study("vacuum", ["mesh.quality=coarse"])
    with pytest.warns(aeropad.AeropadWarning, match="hammer is not checked"):
        result = scan(study, {"gas.name": "air,helium"}, supply_pressure=5e5, load=0, jobs=1)
    table = result._files()["scan.csv"]
    # By Bessel functions. In a porous pad the gas changes the flow, and not the pressure.
    assert list(table["gap_um"]) == pytest.approx([8.228, 8.228], rel=1e-3)
    assert list(table["flow_l_min"]) == pytest.approx(list(result.frame["flow"] * 6e4))
    assert 0.8 < table["flow_l_min"][1] / table["flow_l_min"][0] < 1


def test_a_cluster_gives_the_same_cases_and_optimum(disc):
    vary = {"feed.pocket.depth": ["0 um", "20 um"]}
    asked = {"load": "150 N", "maximise": "gap", "vary": {"supply_pressure": ["5bara", "6bara"]}}
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **local) as cluster:
        there = {"cache": False, "scheduler": cluster.scheduler_address}
        far = scan(disc, vary, **there)
        best = aeropad.optimise(disc.replace({"optimise": asked}), **there)
    assert best.values == {"supply_pressure": 6e5}
    pd.testing.assert_frame_equal(far.frame, scan(disc, vary, cache=False, jobs=1).frame)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--vary", "pad.width", *AT_LOAD], "pad.width=40mm,50mm"),
        (["--vary", "pad.wdth=40mm", *AT_LOAD], "Did you mean 'width'?"),
        (["--vary", "pad.width=0,5mm", *AT_LOAD], "no unit"),
        (["--vary", "pad.width=40N", *AT_LOAD], "not a unit of length"),
        (["--vary", "pad.width=40mm:50mm", *AT_LOAD], "'step' or 'count'"),
        (["--vary", "feed.holes.rows=2.5", *AT_LOAD], "whole number"),
        (["--vary", "load=1N,2N", *AT_LOAD], "both given and varied"),
        (["--vary", "pad.width=4cm", "--vary", "PAD.width=5cm", *AT_LOAD], "twice"),
        (["--vary", "pad.width=4cm", *AT_LOAD[2:]], "--diameter"),
        (["--vary", "supply_pressure=4bar", *AT_LOAD[:2], *AT_LOAD[4:]], "absolute or gauge"),
        (
            ["--vary", "pad.width=4cm:6cm:.1mm", "--vary", "pad.length=4cm:6cm:.1mm", *AT_LOAD],
            "limit",
        ),
    ],
)
def test_a_wrong_scan_is_refused(cli, arguments, words):
    assert_refused(cli("scan", *arguments), words)
