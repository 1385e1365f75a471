import json
import re
from pathlib import Path

import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import POINT, SMALL, assert_page_works, assert_refused, settings

import aeropad
from aeropad.invocation import Display
from aeropad.results.inch.plots import chart_in_inches
from aeropad.results.inch.wording import Wording
from aeropad.results.report.charts import axis, band, chart, dots, line

INCH = Wording(Display("inch", 101325.0, frozenset(["pad 40 mm", "out/5 N/a.csv"])))
SI_FIGURE = re.compile(r"\d (µm|mm|N|bar|l/min|kg)\b|\((µm|mm|N|bar|l/min|kg)\b")
COARSE = settings("mesh.quality=coarse")


@pytest.fixture(scope="module")
def registry():
    return pint.UnitRegistry()


@pytest.mark.parametrize(
    "unit",
    [
        *("nm", "µm", "mm", "m", "cm³", "m²", "m^2", "N", "kN", "kg", "Pa", "MPa", "GPa", "bar"),
        *("N/µm", "N/m", "N s/m", "N m", "N·m/rad", "N m/µrad", "N m s/rad", "µm/N", "kg m²"),
        *("kg/s", "kg/m³", "m/s²", "mm/s", "Pa s", "l/min", "l/min/bar", "N/mm²", "N/bar"),
    ],
)
def test_every_factor_agrees_with_pint(registry, unit):
    scale = INCH.scale(unit)
    assert INCH.text(f"1 {unit}").split(" ", 1)[1] == scale.unit != unit
    spelled = scale.unit.replace("µin", "microinch").replace("SCFH", "ft^3/hour")
    assert scale.factor == pytest.approx(registry.Quantity(1, unit).m_as(spelled), rel=1e-12)


@pytest.mark.parametrize(
    ("si", "inch"),
    [
        ("At 0.508 mm, 6.529 bar abs, 10.16 µm.", "At 0.02 in, 80 psig, 400 µin."),
        ("from 444.8 to 889.6 N at 100 Hz", "from 100 to 200 lbf at 100 Hz"),
        ("rectangle 76.2 × 50.8 mm", "rectangle 3 × 2 in"),
        ("at (-25.4, 0) mm", "at (-1, 0) in"),
        ("gaps of 2.54, 5.08 and 7.62 µm", "gaps of 100, 200 and 300 µin"),
        ("pad 2, 25.4 µm; pad 3 and 25.4 µm", "pad 2, 1000 µin; pad 3 and 1000 µin"),
        ("a ratio of 0.3 and 25.4 µm", "a ratio of 0.3 and 1000 µin"),
        (
            "6 ± 0.1 bar abs, 1 bar more, 5 bar gauge",
            "72.33 ± 1.5 psig, 14.5 psi more, 72.52 psig",
        ),
        ("−2.54 µm, +2.54 µm, 44,482 N", "−100 µin, +100 µin, 10,000 lbf"),
        ("1.44e-15 m², 2.54 µm/rev", "2.23e-12 in², 100 µin/rev"),
        ("the pad's 25.4 mm and the valve's", "the pad's 1 in and the valve's"),
        ("pad 40 mm: 25.4 mm in out/5 N/a.csv", "pad 40 mm: 1 in in out/5 N/a.csv"),
    ],
)
def test_a_sentence(si, inch):
    assert INCH.text(si) == inch == INCH.text(inch)


@pytest.mark.parametrize(
    "text",
    [
        "'5 mm' or \"6 bar abs\"",
        "5 models, 3 ms, 50 µrad, 8 Nodes, 2 min",
        "h is in µm (N)",
        "3 m⁻¹",
    ],
)
def test_what_is_quoted_or_is_no_such_quantity_stays(text):
    assert INCH.text(text) == text


@given(st.floats(1e-6, 1e9), st.sampled_from([".3g", ".4g", ".6g", ".2e", ",.3f"]))
def test_a_figure_is_right_to_its_digits(value, style):
    written = f"{value:{style}}"
    number, unit = INCH.text(f"{written} N").replace(",", "").split()
    expected = float(written.replace(",", "")) / 4.4482216152605
    assert unit == "lbf" and float(number) == pytest.approx(expected, rel=5e-3)


def test_without_an_ambient_pressure_none_is_guessed():
    assert Wording(Display("inch")).text("6 bar abs") == "87.02 psia"


def test_a_tables_units_may_stand_in_its_headers_cells_or_rows():
    assert INCH.table(
        ["Pad", "Gap\n(µm)", "Load", "Share"],
        [["2", "2.54 to 5.08", "444.8 N", "0.5"], ["3", "none"]],
    ) == (
        ["Pad", "Gap\n(µin)", "Load", "Share"],
        [["2", "100 to 200", "100 lbf", "0.5"], ["3", "none"]],
    )
    assert INCH.table(["", "Mean", "Spread (%)"], [["Gap (µm)", "2.54", "3"]])[1] == [
        ["Gap (µin)", "100", "3"]
    ]
    assert INCH.table(["", "Value", "Unit"], [["a", "2.54", "um"], ["b", "2.54", ""]])[1] == [
        ["a", "100", "µin"],
        ["b", "2.54", ""],
    ]
    assert INCH.table(["At", "Hz"], [["6 bar abs", "7"]])[1] == [["72.33 psig", "7"]]
    assert INCH.facts({"Gap (µm)": "2.54", "Holes": "8"}) == {"Gap (µin)": "100", "Holes": "8"}


def test_all_that_stands_on_an_axis_moves_with_it():
    curve = line("at 25.4 mm", [2.54, np.nan], [1.01325, 2.0], "#000", error_y={"array": [1, 1]})
    curve |= {"customdata": [[25.4, 7]] * 2, "hovertemplate": "%{x:.1f} µm %{customdata[0]} mm"}
    coloured = dots("", [2.54], [25.4], "#000", yaxis="y2")
    coloured["marker"] |= {"color": [25.4], "cmax": 50.8, "colorbar": {"title": {"text": "mm"}}}
    layout = {
        "yaxis2": axis("Stroke (mm)", log=True, range=[np.log10(25.4), np.log10(254)]),
        "shapes": [band(2.54, 5.08, "to 5.08 µm"), {"path": "M2.54,1.01325L-5.08,1.01325Z"}],
    }
    x = axis("Gap (µm)", range=[0, 25.4])
    original = chart("T", x, "Supply (bar abs)", [curve, coloured], **layout)
    before, inch = json.dumps(original), chart_in_inches(original, INCH)
    (curve, coloured), layout = inch["data"], inch["layout"]
    assert json.dumps(original) == before and not SI_FIGURE.search(str(inch))
    assert curve["x"] == [100, None] and curve["y"] == pytest.approx([0, 14.3116], abs=1e-4)
    assert curve["error_y"]["array"][0] == pytest.approx(14.50377)
    assert curve["customdata"] == [[1, 7]] * 2
    assert curve["hovertemplate"] == "%{x:.5~g} µin %{customdata[0]:.5~g} in"
    assert (coloured["y"], coloured["marker"]["color"], coloured["marker"]["cmax"]) == ([1], [1], 2)
    assert layout["xaxis"]["range"] == [0, 1000]
    assert layout["yaxis2"]["range"] == pytest.approx([0, 1])
    assert [layout["shapes"][0][key] for key in ("x0", "x1", "y0", "y1")] == [100, 200, 0, 1]
    corners = [*map(float, re.findall(r"-?[\d.]+", layout["shapes"][1]["path"]))]
    assert corners == pytest.approx([100, 0, -200, 0])


def test_an_axis_with_its_own_scale_keeps_each_value_at_its_tick():
    y = axis("Damping (N s/m)", tickvals=[3.0], ticktext=["−10<sup>3</sup>"])
    trace = line("", [1], [3.0], "#000", customdata=[-1e3], hovertemplate="%{customdata:.5g}")
    inch = chart_in_inches(chart("T", "Frequency (Hz)", y, [trace]), INCH)
    y, (trace,) = inch["layout"]["yaxis"], inch["data"]
    assert (y["tickvals"], y["ticktext"]) == (trace["y"], ["−5.71"])
    assert trace["customdata"] == pytest.approx([-5.710147])


def test_a_point_is_shown_in_inches_over_the_studys_ambient_and_json_is_not(cli):
    point = "solve", *POINT, *COARSE, "--set", "gas.ambient_pressure=1 bar"
    by_option, by_key = cli(*point, "--units", "inch"), cli(*point, "--set", "units=Inch")
    assert by_option == by_key and not SI_FIGURE.search(by_key.out)
    assert all(text in by_key.out for text in ("72.52 psig", "393.7 µin", "lbf", "SCFH"))
    assert cli(*point, "--set", "units=inch", "--units", "si") == cli(*point)
    assert cli(*point, "--json", "--units", "inch") == cli(*point, "--json")
    assert_refused(cli(*point, "--set", "units=feet"), "units", "inch")
    overloaded = cli("solve", *POINT[:4], *COARSE, "--load", "900lbf", "--units", "inch")
    assert_refused(overloaded, "cannot carry 900 lbf")


def test_a_run_changes_its_report_and_no_other_file(cli, visit):
    run = "run", *settings(*SMALL, "name=pad 75 mm"), "-o", "pad 75 mm"
    cli(*run)
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    outcome = cli(*run, "--units", "inch")
    changed = {path.name for path, content in before.items() if path.read_bytes() != content}
    assert changed == {"report.html", "manifest.json"} and outcome.err.count("up to date") == 3
    assert set(SI_FIGURE.findall(outcome.out.replace("pad 75 mm", ""))) == set()
    page = visit("pad 75 mm/report.html")
    assert_page_works(page)
    assert page.inner_text("h1") == "pad 75 mm" and 'length = "75 mm"' in page.inner_text("pre")
    rest = page.inner_text("main").replace(page.inner_text("pre"), "").replace("pad 75 mm", "")
    assert not SI_FIGURE.search(rest)


def test_python_follows_the_study_unless_it_is_told_otherwise(tmp_path):
    result = aeropad.valve.static(aeropad.load_study("valve", "units=inch"))
    inch, si = (next(iter(result.figures(units).values())).data[0] for units in (None, "si"))
    assert inch.x[-1] == pytest.approx(si.x[-1] / 4.4482216)
    assert "lbf" in str(result) and "lbf" in result.save(tmp_path).read_text("utf-8")
    assert "Load (N)" in result.save(tmp_path, units="si").read_text("utf-8")
    with pytest.raises(aeropad.InputError, match="no units 'feet'"):
        result.save(tmp_path, units="feet")
