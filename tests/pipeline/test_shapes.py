"""The keys of outlines, hole layouts, recesses and openings, and what is refused."""

import math

import numpy as np
import pytest
from support import DATA, besides_slip

from aeropad import InputError, load_study

L_SHAPE = load_study(DATA / "studies" / "l-shape.toml")
SECTOR = {"shape": "sector", "diameter": "200 mm", "inner_diameter": "100 mm", "angle": "60 deg"}
VACUUM = {"shape": "circle", "diameter": "6 mm", "pressure": "0.4 bar abs"}


def at(x, y):
    return {"centre": [f"{x} mm", f"{y} mm"]}


def points(*places):
    return [[f"{x} mm", f"{y} mm"] for x, y in places]


def test_rounding_takes_from_convex_corners_and_adds_to_concave_ones():
    shape = L_SHAPE.replace({"pad.corner_radius": "4 mm"}).pad.shape
    assert shape.area == pytest.approx((3000 - (5 - 1) * (1 - math.pi / 4) * 16) * 1e-6)


def test_a_rounded_rectangle_is_the_rounded_polygon_of_its_corners():
    rectangle = load_study(overrides=["pad.corner_radius=6 mm"])
    corners = points((37.5, 25), (37.5, -25), (-37.5, -25), (-37.5, 25), (37.5, 25))
    polygon = L_SHAPE.replace(
        {"pad.points": corners, "pad.corner_radius": "6 mm", "recesses": None}
        | {"feed.holes.positions": points((0, 0))}
    )
    places = np.random.default_rng(0).uniform(-0.05, 0.05, (500, 2)) @ [1, 1j]
    first, second = rectangle.pad.shape, polygon.pad.shape
    assert first.clearance(places) == pytest.approx(second.clearance(places), abs=1e-15)
    assert (first.area, first.reach) == pytest.approx((second.area, second.reach))


def test_a_sectors_holes_count_from_its_rings_centre():
    arc = {
        "count": 3,
        "circle_diameter": "150 mm",
        "first_angle": "-20 deg",
        "last_angle": "20 deg",
    }
    pad = load_study().replace({"pad": SECTOR, "feed.holes": arc}).pad
    assert pad.shape.area == pytest.approx(math.pi * (0.1**2 - 0.05**2) / 6)
    assert pad.origin == pytest.approx(2 / math.pi * (0.1**3 - 0.05**3) / (0.1**2 - 0.05**2))
    assert np.degrees(np.angle(pad.centres + pad.origin)) == pytest.approx([-20, 0, 20])


def test_a_gauge_vacuum_is_the_absolute_one_and_zero_gauge_is_a_vent():
    def held(pressure):
        return L_SHAPE.replace(
            {"openings": [VACUUM | at(15, 41) | {"pressure": pressure}]}
        ).pad.held

    assert held("-0.6 bar gauge") == held("0.41325 bar abs") == (41325,)
    assert held("0 bar gauge") == ()


def test_a_leak_into_a_vacuum_that_nears_the_speed_of_sound_gets_a_caution():
    study = load_study("vacuum")
    assert not study.replace({"sweep.gap": "50 um"}).cautions
    assert "speed of sound" in study.replace({"sweep.gap": "70 um"}).cautions[0]


def test_holes_that_all_have_their_size_need_no_swept_one():
    own = L_SHAPE.replace({"feed.holes.diameter": "0.3 mm", "sweep.hole_diameter": None})
    assert list(own.diameters) == [3e-4] and not besides_slip(own.cautions)
    assert "changes nothing" in own.replace({"sweep.hole_diameter": "0.5 mm"}).cautions[0]


def test_every_new_key_counts_in_the_digest():
    changes = [{}, {"recesses.1.depth": "21 um"}, {"recesses.1.rotation": "1 deg"}]
    changes += [{"recesses.1.width": "9 mm"}, {"feed.holes.diameter_ratio": 0.5}]
    changes += [
        {"openings": [VACUUM | at(15, 41) | {"pressure": f"{p} bar abs"}]} for p in (0.4, 0.5)
    ]
    changes += [{"feed.holes": [{"positions": points((x, 15))}]} for x in (20, 21)]
    assert len({L_SHAPE.replace(own).digest("sweep") for own in changes}) == len(changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pad": {"diameter": "50 mm"}}, 'pad: diameter .* Add shape = "circle"'),
        ({"pad.shape": None}, 'Add shape = "polygon"'),
        ({"grooves": {"diameter": "9 mm"}}, r"grooves: .*\[\[grooves\]\], with double brackets"),
        ({"feed.holes.positions.2": ["1 mm"] * 3}, "positions.2: a position is x and y, not 3"),
        ({"pad.points": points((0, 0), (60, 40), (60, 0), (0, 40))}, r"itself at \(30, 20\) mm"),
        ({"pad.points": points((0, 0), (30, 0), (60, 0))}, "touches itself"),
        ({"pad.corner_radius": "16 mm"}, "does not fit the side .* at most 15 mm"),
        ({"pad": SECTOR | {"angle": "360 deg"}}, "annulus"),
        ({"feed.holes.positions.1": ["50 mm", "50 mm"]}, r"hole at \(50, 50\) mm.* crosses"),
        ({"feed.holes": [{"count": 2}]}, "feed.holes.1.circle_diameter: is missing"),
        ({"feed.holes": None}, "feed.holes: is missing"),
        ({"feed.holes.diameter": "1 mm", "feed.holes.diameter_ratio": 2}, "not both"),
        ({"feed.holes.diameter_ratio": 0.01}, "0.002 mm is past the limits"),
        ({"recesses.1.depth": None}, "recesses.1.depth: is missing"),
        ({"recesses.1.centre": ["99 mm", "99 mm"]}, r"recess at \(99, 99\) mm lies off the pad"),
        ({"recesses": [{"layer": "a", "depth": "1 um"}]}, 'needs a pad with shape = "drawing"'),
        ({"openings": [VACUUM | at(2, 40)]}, r"reaches the pad's edge at \(-1, 40\) mm"),
        ({"openings": [VACUUM | at(15, 48)]}, r"hole at \(15, 48\) mm.* meets an opening"),
        ({"openings": [VACUUM | at(9, 41), VACUUM | at(14, 41)]}, "touch or overlap"),
        ({"openings": [VACUUM | {"pressure": "-1.2 bar gauge"}]}, "below the limit"),
        ({"openings": [VACUUM | {"pressure": "0.4 bar"}]}, "absolute or gauge"),
        ({"openings": [VACUUM | at(15, 41) | {"pressure": "5 bar abs"}]}, "not above the opening"),
    ],
)
def test_a_faulty_pad_is_refused_with_its_key_or_place(changes, words):
    with pytest.raises(InputError, match=words):
        L_SHAPE.replace(changes)
