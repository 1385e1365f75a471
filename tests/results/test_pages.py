"""Every page in real headless Chromium."""

from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from support import DATA, POINT, SMALL, settings, tool

DATA_FILE = DATA / "spreadsheet-it.csv"
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
PLOTS = "[...document.querySelectorAll('.chart')]"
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
    "valve sensitivity": ("sensitivity.html", "valve", "sensitivity"),
}


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=tool("chromium"), args=OFFLINE)


@pytest.fixture
def visit(browser):
    """Opens a file, and afterward checks that the page raised no error and asked for nothing."""
    context, faults = browser.new_context(offline=True), []
    page = context.new_page()
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on(
        "request",
        lambda r: (
            r.is_navigation_request()
            or r.url.startswith(("data:", "blob:"))
            or faults.append(r.url)
        ),
    )

    def open_file(path):
        page.goto(Path(path).resolve().as_uri())
        page.wait_for_selector("body[data-state=ready]", timeout=90_000)
        return page

    yield open_file
    context.close()
    assert not faults


def plotted(page):
    page.wait_for_selector("body[data-state=ready]", timeout=90_000)
    return page.evaluate(f"{PLOTS}.map(p => JSON.stringify(p.data))")


@pytest.mark.parametrize("name", PAGES)
def test_a_page_draws_every_figure_with_units_and_its_selectors_work(visit, results, name):
    file, *command = PAGES[name]
    page = visit(results(*command) / file)
    assert page.inner_text("#verdict").strip()
    assert page.evaluate(
        f"{PLOTS}.length > 1 && {PLOTS}.every(p => p.data.length && p.querySelector('svg'))"
    )
    labels = page.evaluate(
        f"{PLOTS}.flatMap(p => [p.layout.xaxis, p.layout.yaxis].map(a => a.title.text))"
    )
    assert all(label.endswith(")") for label in labels if label)
    for selector in page.locator("select").all():
        if (count := selector.locator("option").count()) > 1:
            before = plotted(page)
            selector.select_option(str((int(selector.input_value()) + 1) % count))
            assert plotted(page) != before


def test_the_report_leads_with_the_verdict_and_plots_the_chosen_curve(visit, results):
    page = visit(results("run", "rectangle") / "report.html")
    assert page.inner_text("#verdict").startswith("Use the network model")
    page.select_option("#diameter", label="0.2 mm")
    page.select_option("#supply", label="4 bar abs")
    plotted(page)
    traces = page.evaluate(
        f"{PLOTS}.find(p => p.layout.title.text == 'Load').data.map(t => [t.name, t.y[0]])"
    )
    assert len(traces) == 9 and dict(traces)["FEM"] == pytest.approx(320.13, rel=2e-4)
    with page.expect_download() as download:
        page.locator("figure button").nth(3).click()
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
