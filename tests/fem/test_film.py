"""Conservation, derivatives, limiting cases, and a second solver's opinion."""

from dataclasses import replace

import numpy as np
import pytest
from newton import NewtonPad, inherent_flow
from numpy.testing import assert_allclose
from support import AIR, solve

from aeropad import load_study
from aeropad.fem import responses
from aeropad.fem.convergence import extrapolate
from aeropad.fem.domain import Domain
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fem.system import at_gap
from aeropad.physics.curves import Segment
from aeropad.physics.feeds.holes import HoleFeed
from aeropad.physics.form import Form
from aeropad.physics.grooves import Groove
from aeropad.physics.pad import Pad
from aeropad.physics.restrictors import Restrictor
from aeropad.physics.shapes.rectangle import Rectangle

PAD = load_study().pad
TWO_HOLES = Pad(Rectangle(0.04, 0.03), HoleFeed((-0.008 + 0j, 0.008 + 0j), Restrictor()))


@pytest.mark.parametrize("gap", [4e-6, 12e-6, 26e-6])
def test_what_the_restrictors_pass_leaves_through_the_edge(gap):
    film = Film.of(Geometry(PAD, 0.5e-3))
    state, square = film.steady_state(AIR, 6e5, gap)
    inflow = inherent_flow(state.pressure[0], 6e5, 0.5e-3, gap) @ state.nodes.counts
    # The matrix's rows sum to zero with the edge's nodes, so the other rows give the edge's flow.
    residual = AIR.film_permeance * at_gap(film.system.conduction, gap) @ square
    assert residual.sum() == pytest.approx(inflow, rel=1e-9, abs=0)
    assert np.abs(residual[: film.system.free]).max() < 1e-9 * inflow


@pytest.mark.parametrize(
    ("study", "diameter"),
    [("rectangle", 0.3e-3), ("circle", 0.2e-3), ("grooved", 0.5e-3), ("porous", 0.0)],
)
@pytest.mark.parametrize("gap", [6e-6, 24e-6])
def test_stiffness_is_the_slope_of_the_load(study, diameter, gap):
    found = solve(load_study(study).pad, diameter, 7e5, gap * np.array([1 - 1e-4, 1, 1 + 1e-4]), 0)
    assert found.stiffness[1] == pytest.approx(
        (found.load[0] - found.load[2]) / (2e-4 * gap), rel=1e-5
    )


@pytest.mark.parametrize("study", ["rectangle", "grooved"])
def test_mirror_symmetry_changes_nothing(study, monkeypatch):
    pad = load_study(study).pad
    quarter = solve(pad, 0.5e-3, 6e5, 10e-6)
    monkeypatch.setattr(Domain, "mirrors", ())
    whole = solve(pad, 0.5e-3, 6e5, 10e-6)
    assert_allclose([whole.load, whole.mass_flow], [quarter.load, quarter.mass_flow], rtol=1e-4)


@pytest.mark.parametrize(("study", "diameter"), [("rectangle", 0.5e-3), ("porous", 0.0)])
def test_zero_tilt_is_the_uniform_film(study, diameter):
    pad = load_study(study).pad
    uniform, level = (
        solve(p, diameter, 6e5, [5e-6, 12e-6], 0) for p in (pad, replace(pad, form=Form()))
    )
    for name, values in uniform.columns().items():
        assert_allclose(getattr(level, name), values, rtol=1e-6)
    assert_allclose([level.moment_x, level.moment_y], 0, atol=1e-9)


def test_opposite_tilts_give_opposite_restoring_moments():
    one, other = (
        solve(replace(PAD, form=Form(s * 1e-4, s * 5e-5)), 0.5e-3, 6e5, 12e-6, 0) for s in (1, -1)
    )
    assert_allclose([one.moment_x, one.moment_y], [-other.moment_x, -other.moment_y], rtol=1e-9)
    assert one.load == pytest.approx(other.load, rel=1e-9)
    assert one.moment_x < 0 and one.moment_y < 0


@pytest.mark.parametrize("axis", ["x", "y"])
def test_angular_stiffness_is_the_slope_of_the_moment(axis):
    form = Form(5e-5, 5e-5, 1e-6)
    below, at, above = (
        solve(
            replace(PAD, form=replace(form, **{f"tilt_{axis}": 5e-5 + step})), 0.5e-3, 6e5, 12e-6, 0
        ).columns()
        for step in (-1e-7, 0, 1e-7)
    )
    slope = (below[f"moment_{axis}"] - above[f"moment_{axis}"]) / 2e-7
    assert at[f"angular_stiffness_{axis}"] == pytest.approx(slope, rel=1e-5)


def test_a_tilted_pad_agrees_with_newtons_method_in_p():
    newton = NewtonPad(Geometry(PAD, 0.5e-3), lambda x, y: 1e-4 * y - 6e-5 * x).solve(6e5, 12e-6)
    found = solve(replace(PAD, form=Form(1e-4, 6e-5)), 0.5e-3, 6e5, 12e-6)
    for name in ("load", "mass_flow", "moment_x", "moment_y"):
        assert getattr(found, name)[0] == pytest.approx(getattr(newton, name), rel=1e-3)


@pytest.mark.parametrize("section", ["triangular", "rectangular"])
def test_a_line_groove_agrees_with_the_groove_resolved_in_two_dimensions(section):
    width, depth, end = 0.2e-3, 30e-6, 0.015
    groove = Groove((Segment(-end + 0j, end + 0j),), width, depth, section)
    corners = [complex(x, y * width / 2) for x, y in ((-end, -1), (end, -1), (end, 1), (-end, 1))]
    walls = tuple(Segment(corners[side - 1], corners[side]) for side in range(4))

    def rise(x, y):
        profile = 1 - np.abs(2 * y / width) * (section == "triangular")
        return depth * profile * ((np.abs(x) < end) & (np.abs(y) < width / 2))

    # Newton's solver ignores grooves; this one only makes the mesh follow the real groove's walls.
    outlined = Geometry(replace(TWO_HOLES, grooves=(replace(groove, path=walls),)), 0.5e-3)
    resolved = NewtonPad(outlined, rise, 2 * groove.area).solve(6e5, 8e-6)
    line, plain = (solve(replace(TWO_HOLES, grooves=g), 0.5e-3, 6e5, 8e-6) for g in ((groove,), ()))
    assert_allclose(
        [line.load[0], line.mass_flow[0]], [resolved.load, resolved.mass_flow], rtol=1e-2
    )
    assert line.load > 1.1 * plain.load


def test_a_groove_of_zero_depth_changes_nothing():
    flat = Groove((Segment(-0.015 + 0.002j, 0.012 + 0.009j),), 0.3e-3, 0.0)
    with_it, without = (
        solve(replace(TWO_HOLES, grooves=g), 0.5e-3, 6e5, 8e-6) for g in ((flat,), ())
    )
    assert_allclose([with_it.load, with_it.mass_flow], [without.load, without.mass_flow], rtol=2e-5)
    assert (
        load_study("grooved", ["grooves.1.depth=0 um"]).pad
        == load_study("grooved", ["grooves="]).pad
    )


@pytest.mark.parametrize(
    ("study", "diameter", "most"), [("rectangle", 0.5e-3, 1), ("porous", 0.0, 3)]
)
def test_a_uniform_film_is_not_factorised_for_each_gap(study, diameter, most, monkeypatch):
    calls, factorise = [], responses.factorise

    def counting(matrix):
        calls.append(matrix)
        return factorise(matrix)

    monkeypatch.setattr("aeropad.fem.responses.factorise", counting)
    monkeypatch.setattr("aeropad.fem.algebra.factorise", counting)
    solve(load_study(study).pad, diameter, 6e5, np.linspace(3e-6, 25e-6, 40), 0)
    assert 1 <= len(calls) <= most


def test_a_gap_offset_shifts_the_curve():
    shifted = solve(replace(PAD, gap_offset=2e-6), 0.5e-3, 6e5, 8e-6, 0)
    assert shifted.load == pytest.approx(solve(PAD, 0.5e-3, 6e5, 10e-6, 0).load, rel=1e-10)


def test_richardson_finds_the_order_and_admits_when_there_is_none():
    estimate = extrapolate([2 + 0.8, 2 + 0.1, 2 + 0.0125])
    assert estimate.order == pytest.approx(3)
    assert estimate.errors == pytest.approx([0.4, 0.05, 0.00625])
    assert extrapolate([2.0, 2.1, 2.05]).order is None
