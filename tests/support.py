"""Paths and helpers that many tests share."""

import json
import os
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.physics.gas import Gas
from aeropad.physics.points import OperatingPoints
from aeropad.tables import maps
from aeropad.units import tidy

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
AIR = Gas()
# Overrides that make any study with holes run in a second.
SMALL = (
    "mesh.quality=coarse",
    'sweep.hole_diameter=["0.4 mm", "0.6 mm"]',
    'sweep.supply_pressure=["5 bar abs", "6 bar abs"]',
    'sweep.gap={from="6 um", to="18 um", step="2 um"}',
)
POINT = ("--diameter", "0.5mm", "--supply", "6bara", "--gap", "10um")


def third_party(relative):
    """A file of other people's that is not distributed with aeropad; skips where it is absent."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"{relative} is third-party data, not distributed with aeropad")
    return path


def reference_map(restrictor="inherent"):
    """The series solution of the 8-hole pad, as an SI frame."""
    table = pd.read_csv(DATA / f"rectangle-{restrictor}.csv")
    columns = {name: column for name, column in maps.columns(AIR).items() if name != "flow"}
    values = {
        name: table[c.header] * c.si_value for name, c in columns.items() if c.header in table
    }
    return pd.DataFrame(values).apply(lambda column: column.map(tidy))


def solve(pad, diameter, supply, gap, refinements=1, gas=AIR):
    film = Film.of(Geometry.for_gap(pad, diameter, refinements, np.min(gap)))
    return film.evaluate(gas, OperatingPoints.of(diameter, supply, gap))


def tool(name):
    """A program that the tests need. Without it they skip, but never in CI."""
    if path := shutil.which(name):
        return path
    if os.environ.get("CI"):
        pytest.fail(f"{name} is not installed")
    return pytest.skip(f"{name} is not installed")


def settings(*overrides):
    return [word for override in overrides for word in ("--set", override)]


def besides_slip(messages):
    """Most pads at most gaps are warned that slip is left out."""
    return [message for message in messages if "slip at the walls" not in str(message)]


def read_json(path):
    return json.loads(Path(path).read_text("utf-8"))


def assert_refused(outcome, *words):
    """Exit status 2 and one message that has all the words."""
    messages = [line for line in outcome.err.splitlines() if line.startswith("error: ")]
    assert (outcome.status, len(messages)) == (2, 1), outcome
    assert "Traceback" not in outcome.err
    for word in words:
        assert word in messages[0]


PLOTS = "[...document.querySelectorAll('.chart')]"


def plotted(page):
    page.wait_for_selector("body[data-state=ready]", timeout=90_000)
    return page.evaluate(f"{PLOTS}.map(p => JSON.stringify(p.data))")


def assert_page_works(page):
    """It draws every figure, with units on its axes, and its selectors change them."""
    assert page.inner_text("#verdict").strip()
    assert page.evaluate(
        f"{PLOTS}.length > 0 && {PLOTS}.every(p => p.data.length && p.querySelector('svg'))"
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
