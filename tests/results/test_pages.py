"""Every page in real headless Chromium."""

from pathlib import Path

import pytest
from support import DATA, PLOTS, POINT, SMALL, assert_page_works, plotted, settings

DATA_FILE = DATA / "spreadsheet-it.csv"
PAGES = {
    "rectangle": ("report.html", "run", "rectangle"),
    "grooved": ("report.html", "run", "grooved"),
    "porous": ("report.html", "run", "porous"),
    "tilted": (
        "report.html",
        "run",
        *settings(*SMALL, "form.tilt_x=40 urad", "sweep.hole_diameter=0.5 mm"),
    ),
    "data": ("report.html", "run", "--data", DATA_FILE),
    "calibration": (
        "calibration.html",
        "calibrate",
        "--data",
        DATA_FILE,
        "--fit",
        "discharge_scale,gap_offset",
    ),
    "dynamics": ("dynamics.html", "dynamics", *POINT),
    "porous dynamics": ("dynamics.html", "dynamics", "porous", *POINT[2:]),
    "valve design": ("design.html", "valve", "design"),
    "valve static": ("static.html", "valve", "static"),
    "valve dynamics": ("valve_dynamics.html", "valve", "dynamics"),
    "valve sensitivity": (
        "sensitivity.html",
        "valve",
        "sensitivity",
        *settings(
            "valve.sensitivity.design_gap=[12 um, 14 um]",
            "valve.sensitivity.nozzle_ratio=[1.5, 2]",
            "valve.sensitivity.supply_pressure=5 bar abs",
        ),
    ),
}


@pytest.mark.parametrize("name", PAGES)
def test_a_page_draws_every_figure_with_units_and_its_selectors_work(visit, results, name):
    file, *command = PAGES[name]
    assert_page_works(page := visit(results(*command) / file))
    assert page.locator(".chart").count() > 1


def test_the_report_leads_with_the_verdict_and_plots_the_chosen_curve(visit, results):
    page = visit(results("run", "rectangle") / "report.html")
    assert page.inner_text("#verdict").startswith("The pad carries 72.26 to 1149 N")
    assert "Use the network model" in page.inner_text("#verdict")
    page.select_option("#diameter", label="0.2 mm")
    page.select_option("#supply", label="4 bar abs")
    plotted(page)
    traces = page.evaluate(
        f"{PLOTS}.find(p => p.layout.title.text == 'Load').data.map(t => [t.name, t.y[0]])"
    )
    assert len(traces) == 9 and dict(traces)["FEM"] == pytest.approx(320.13, rel=2e-4)
    with page.expect_download() as download:
        page.locator("figure button").nth(2).click()
    assert download.value.suggested_filename == "load.svg"
    assert "Gap (µm)" in Path(download.value.path()).read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("grooved", ['"empirical 1']),
        ("porous", ["Left out: exponential"]),
        ("data", ['"data"', '"FEM"', '"gaussian"']),
    ],
)
def test_what_special_reports_add(results, name, words):
    file, *command = PAGES[name]
    text = (results(*command) / file).read_text("utf-8")
    assert all(word in text.partition("</main>")[0] for word in words)


def test_users_text_stays_text(visit, cli):
    name = "=1+1 </script><img src=x onerror=alert(1)> {{7*7}} */"
    assert cli("run", "porous", "--set", f"name={name}", "-o", "out").status == 0
    page = visit("out/report.html")
    assert page.inner_text("h1") == name and name in page.inner_text("pre")
    assert page.locator("img").count() == 0
    assert not any("=1+1" in path.read_text("utf-8") for path in Path("out").glob("*.csv"))
