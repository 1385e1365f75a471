"""Seeded properties over random valid pads."""

import cmath
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st
from support import AIR

from aeropad import InputError
from aeropad.fem.film import Film
from aeropad.fem.mesh import NODE_COORDINATES, jacobians
from aeropad.fem.meshing import Geometry, mesh_pad
from aeropad.fem.quadrature import along_edges
from aeropad.physics.curves import Circle, Segment, sample
from aeropad.physics.feeds import Pocket
from aeropad.physics.feeds.holes import HoleFeed
from aeropad.physics.grooves import Groove
from aeropad.physics.pad import Pad
from aeropad.physics.points import OperatingPoints
from aeropad.physics.restrictors import Restrictor
from aeropad.physics.shapes.annulus import Annulus
from aeropad.physics.shapes.disc import Disc
from aeropad.physics.shapes.rectangle import Rectangle

seeds = st.integers(0, 2**32 - 1)


def random_shape(random):
    size = random.uniform(0.04, 0.1)
    return [
        Rectangle(size, random.uniform(0.02, 0.08)),
        Disc(size),
        Annulus(size, size * random.uniform(0.1, 0.5)),
    ][random.integers(3)]


def random_place(random, shape, clearance):
    """Half are on a 5 mm grid, so that curves meet, overlap and touch as they do in drawings."""
    while True:
        place = complex(*random.uniform(-shape.reach, shape.reach, 2))
        place = complex(np.round(place / 5e-3) * 5e-3) if random.random() < 0.5 else place
        if shape.clearance(place) >= clearance:
            return place


def random_holes(random, shape, diameter):
    """With one centre a diameter from the edge, and two holes with a diameter between them."""
    edge = shape.edges[random.integers(len(shape.edges))].at(random.random())
    ring = edge + diameter * np.exp(2j * np.pi * np.arange(360) / 360)
    first = random_place(random, shape, diameter)
    wanted = [
        complex(ring[shape.clearance(ring).argmax()]),
        first,
        first + cmath.rect(2 * diameter, random.uniform(0, 7)),
    ]
    holes = []
    for place in wanted + [
        random_place(random, shape, diameter) for _ in range(random.integers(4))
    ]:
        if shape.clearance(place) > 0.99 * diameter and all(
            abs(place - h) > 1.99 * diameter for h in holes
        ):
            holes.append(place)
    return tuple(holes)


def random_groove(random, pad):
    def place():
        return (
            random.choice(pad.centres)
            if random.random() < 0.3
            else random_place(random, pad.shape, 1e-3)
        )

    if random.random() < 0.3:
        centre = 0j if random.random() < 0.5 else place()
        path = [Circle(complex(centre), abs(place() - centre))]
    else:
        places = [complex(place()) for _ in range(random.integers(2, 5))]
        path = map(Segment, places, places[1:])
    return Groove(tuple(curve for curve in path if curve.length > 1e-3), 2e-4, 3e-5)


def is_valid(pad, diameter):
    try:
        pad.check_layout(diameter)
    except InputError:
        return False
    return True


def random_pad(seed):
    random = np.random.default_rng(seed)
    shape, diameter = (
        random_shape(random),
        float(np.exp(random.uniform(np.log(5e-5), np.log(3e-3)))),
    )
    kind = str(random.choice(["inherent", "orifice"]))
    pad = Pad(shape, HoleFeed(random_holes(random, shape, diameter), Restrictor(kind)))
    if random.random() < 0.4:
        pad = replace(
            pad, feed=replace(pad.feed, pocket=Pocket(diameter * random.uniform(1.1, 1.9), 2e-5))
        )
    for _ in range(random.integers(4)):
        groove = random_groove(random, pad)
        if groove.path and is_valid(
            grooved := replace(pad, grooves=(*pad.grooves, groove)), diameter
        ):
            pad = grooved
    return pad, diameter


@settings(max_examples=60)
@given(seeds)
def test_every_valid_layout_meshes_with_all_its_edges(seed):
    pad, diameter = random_pad(seed)
    assume(is_valid(pad, diameter))
    mesh = mesh_pad(Geometry(pad, diameter, 0)).whole().mesh
    grooves = [curve for groove in pad.line_grooves for curve in groove.path]
    grooves += [wall for groove in pad.wide_grooves for wall in groove.walls]
    for curve in (*pad.shape.edges, *pad.rims(diameter), *pad.pocket_rims, *grooves):
        outside_holes = (
            np.abs(sample(curve, 20_000)[:, None] - pad.centres).min(axis=1) > 0.4999 * diameter
        )
        length = along_edges(mesh, mesh.edges_on(curve, pad.tolerance))[0].weights.sum()
        assert length == pytest.approx(curve.length * outside_holes.mean(), abs=5e-4 * curve.length)
    areas = jacobians(mesh.nodes[mesh.elements], NODE_COORDINATES[3:])
    assert areas.min() > 0
    assert areas.sum() / 6 == pytest.approx(
        pad.shape.area - len(pad.centres) * np.pi * diameter**2 / 4, rel=1e-4
    )
    assert len(np.unique(mesh.elements)) == len(mesh.nodes)


@settings(max_examples=40)
@given(seeds)
@example(316)  # two choked orifices that a groove couples tightly
def test_the_solver_converges_over_the_whole_stated_range(seed):
    pad, diameter = random_pad(seed)
    assume(is_valid(pad, diameter))
    supplies, gaps = np.geomspace(1.05e5, 20e5, 7), np.geomspace(0.5e-6, 200e-6, 7)
    points = OperatingPoints.grid([diameter], supplies, gaps)
    found = Film.of(Geometry(pad, diameter, 0)).evaluate(AIR, points)
    gauge = points.supply_pressure - AIR.ambient_pressure
    assert ((found.load > 0) & (found.load < gauge * pad.shape.area)).all()
    assert (
        (found.hole_pressure > AIR.ambient_pressure)
        & (found.hole_pressure <= points.supply_pressure)
    ).all()
    flows = found.mass_flow.reshape(7, 7)
    assert (np.diff(flows, axis=0) > 0).all() and (np.diff(flows, axis=1) > 0).all()
