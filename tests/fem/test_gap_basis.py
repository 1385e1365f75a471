import numpy as np
import pytest

from aeropad import load_study, solve
from aeropad.fem import responses
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.physics.points import OperatingPoints


@pytest.mark.parametrize(
    ("name", "overrides"),
    [
        ("circle", ["form.tilt_x=60 urad", "form.flatness=1 um", "form.profile=concave"]),
        ("grooved", []),
        ("porous", ["form.tilt_y=90 urad"]),
        ("vacuum", []),
    ],
)
def test_one_basis_gives_what_a_factorisation_for_each_gap_does(name, overrides, monkeypatch):
    study, factorised = load_study(name, overrides), []
    film = Film.of(Geometry.for_gap(study.pad, study.diameters[0], 0, study.gaps[0]))
    points = OperatingPoints.of(study.diameters[0], 6e5, np.geomspace(study.gaps[0], 6e-5, 14))
    factorise = responses.factorise
    monkeypatch.setattr(
        responses, "factorise", lambda m: factorised.append(m.shape[0]) or factorise(m)
    )
    together = film.evaluate(study.gas, points).columns()
    assert len(factorised) == 14 and max(factorised) < 150
    for row in (0, 4, 13):
        for column, alone in film.evaluate(study.gas, points[row : row + 1]).columns().items():
            allowed = (2e-5 if "stiffness" in column or "moment" in column else 1e-6) * np.abs(
                together[column]
            ).max()
            assert together[column][row] == pytest.approx(alone[0], abs=allowed), column


def test_a_search_on_the_coarse_mesh_ends_on_the_studys_own():
    at = {"hole_diameter": 0.2e-3, "supply_pressure": 6e5}
    load = solve("circle", **at, gap=11e-6).load
    assert solve("circle", **at, load=load).gap == pytest.approx(11e-6, rel=1e-9)
