"""Equilibrium, small vibrations and capacity."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation
from stage_support import (
    COARSE,
    STAGES,
    WEIGHT,
    at_rest,
    carriage,
    gaps,
    loads,
    mixed,
    pad,
    reference,
    stage,
    tripod,
    written,
)
from support import SMALL, read_json

import aeropad
from aeropad.components.stage.assembly import cautions_of, is_stable
from aeropad.components.stage.equations.body import about
from aeropad.components.stage.equations.capacity import capacities
from aeropad.components.stage.equations.statics import equilibrium
from aeropad.components.stage.study import load_study

POINT = {"hole_diameter": "0.5 mm", "supply_pressure": "6 bar abs"}


@pytest.mark.parametrize("name", ["table", "carriage"])
def test_the_reference_stages(results, name):
    found = read_json(results("stage", "analyse", STAGES / f"{name}.toml") / "stage.json")
    wanted = read_json(STAGES / f"{name}.json")
    for key, tolerance in {
        "displacement_um": {"abs": 0.01},
        "rotation_urad": {"abs": 0.05},  # 0.01 µm at a pad
        "gap_um": {"abs": 0.01},
        "load_N": {"rel": 1e-3},
        "flow_l_min": {"rel": 1e-3},
        "frequency_Hz": {"rel": 5e-3},
        "damping_ratio": {"rel": 2e-2},
    }.items():
        assert found[key] == pytest.approx(wanted[key], **tolerance), key
    assert found["stable"] is True
    free = ["along x", "along y", "about z"] if name == "table" else ["along x"]
    assert [motion["motion"] for motion in found["free_motions"]] == free


def test_one_rigid_pad_under_a_centred_mass_is_the_pad_of_dynamics():
    rest, linear = at_rest(stage(pad(mount="rigid")))
    frequencies = np.array([10.0, 100.0, 1000.0])
    study = aeropad.load_study("rectangle", SMALL)
    alone = aeropad.dynamics(study, **POINT, load=50 * WEIGHT, frequencies=frequencies)
    bounce = max(linear.modes, key=lambda mode: abs(mode.shape[2]))
    response = 1 / linear.compliance(frequencies)[:, 2, 2] + 50 * (2 * np.pi * frequencies) ** 2
    # The whole pad's mesh differs from the quarter's, and both are coarse.
    assert gaps(rest)[0] == pytest.approx(alone.gap, rel=2e-3)
    assert bounce.frequency == pytest.approx(alone.natural_frequency, rel=2e-3)
    assert bounce.damping_ratio == pytest.approx(alone.damping_ratio, rel=5e-3)
    assert response == pytest.approx(alone.response, rel=5e-3)


def test_off_centre_it_is_the_tilted_finite_elements():
    rest, _ = at_rest(stage(pad(mount="rigid", orientation="+y"), centre=(0.8, 2.0, 0)))
    gap, *tilts = rest.positions[0]
    form = [f"form.tilt_{axis}={tilt:.12f} rad" for axis, tilt in zip("xy", tilts, strict=True)]
    study = aeropad.load_study("rectangle", [*COARSE, *form, "sweep.gap=10 um"])
    fem = aeropad.solve(study, **POINT, gap=gap).frame.iloc[0]
    # The pad's x is the machine's y, so the mass is at (2, -0.8) mm on the pad.
    wanted = 50 * WEIGHT * np.array([1, -0.8e-3, -2e-3])
    assert rest.least_clearances[0] < 0.8 * gap
    assert fem[["load", "moment_x", "moment_y"]].tolist() == pytest.approx(wanted, rel=1e-2)


def moved(table, turn, shift):
    """The same machine, described in other axes."""
    document = load_study(table).document
    body = document.stage

    def place(at):
        return written(turn @ at + shift, "m")

    table["stage"] |= {
        "centre_of_mass": place(body.centre_of_mass),
        "inertia": written(turn @ body.inertia @ turn.T, "kg*m^2"),
        "gravity": written(turn @ body.gravity, "m/s^2"),
    }
    for entry, own in zip(table["pads"], document.pads, strict=True):
        x, _, z = (turn @ own.axes.T).T.tolist()
        entry |= {"at": place(own.at), "pushes": z, "orientation": x}
    for entry, own in zip(table.get("forces", []), document.forces, strict=True):
        entry |= {"at": place(own.at), "force": written(turn @ own.force, "N")}
    for entry, own in zip(table.get("springs", []), document.springs, strict=True):
        entry |= {"at": place(own.at), "along": (turn @ own.along).tolist()}
    if document.tool:
        table["tool"]["at"] = place(document.tool.at)
    return table


def invariants(table, turn):
    rest, linear = at_rest(table)
    at_tool = turn.T @ about(rest.carriage.tool)[:3]
    return np.concatenate(
        [
            gaps(rest) * 1e6,
            loads(rest),
            [rest.carriage.freedom.count, np.linalg.norm(rest.drive_efforts)],
            np.ravel([(mode.frequency, mode.damping_ratio) for mode in linear.modes]),
            (at_tool @ linear.flexibility @ at_tool.T).ravel() * 1e9,
        ]
    )


def inclined():
    return tripod(gravity=[0.1, 0.05, -1])


@pytest.fixture(scope="module")
def unmoved():
    return {make: invariants(make(), np.eye(3)) for make in (mixed, inclined)}


@settings(max_examples=4)
@given(st.sampled_from([mixed, inclined]), st.integers(0, 1000))
def test_turning_or_shifting_the_machine_changes_nothing(unmoved, make, seed):
    random = np.random.default_rng(seed)
    turn, shift = Rotation.from_quat(random.normal(size=4)).as_matrix(), random.uniform(-2, 2, 3)
    found = invariants(moved(make(), turn, shift), turn)
    assert found == pytest.approx(unmoved[make], rel=1e-6, abs=1e-6)


def test_directions_typed_with_four_digits_leave_the_travel_free():
    table = moved(reference("carriage"), Rotation.from_rotvec([0.3, 0.5, 0.2]).as_matrix(), 0.0)
    for number, entry in enumerate(table["pads"]):
        entry["pushes"] = np.round(entry["pushes"], 4 + number % 2).tolist()
    rest, _ = at_rest(table)
    assert rest.carriage.freedom.count == 1
    assert gaps(rest) * 1e6 == pytest.approx(
        read_json(STAGES / "carriage.json")["gap_um"], abs=0.01
    )


def test_the_forces_balance_and_the_stiffness_is_their_slope():
    rest, linear = at_rest(mixed())
    machine = rest.carriage
    pairs = zip(machine.supports, rest.films, strict=True)
    total = sum(film.forces @ own.geometry for own, film in pairs)
    total += sum(force.wrench for force in machine.forces) - machine.spring_stiffness @ rest.motion
    assert total == pytest.approx(np.zeros(6), abs=1e-6)
    assert loads(rest)[-1] == pytest.approx(300)
    wrench = np.array([0.3, -0.2, 0.4, 0.01, 0.02, -0.03])
    change = (equilibrium(machine, wrench).motion - equilibrium(machine, -wrench).motion) / 2
    assert linear.stiffness @ change == pytest.approx(wrench, rel=1e-4)


def test_a_mount_is_a_spring_in_series():
    frequencies = np.array([1.0, 80.0, 600.0])
    inertia = 50 * (2 * np.pi * frequencies) ** 2
    (hard, on_hard), (soft, on_soft) = (
        at_rest(stage(pad(stiffness=stiffness))) for stiffness in (None, "40 N/um")
    )
    films, both = (1 / own.compliance(frequencies)[:, 2, 2] + inertia for own in (on_hard, on_soft))
    assert gaps(soft) == pytest.approx(gaps(hard))
    assert hard.motion[2] - soft.motion[2] == pytest.approx(50 * WEIGHT / 40e6)
    assert 1 / both == pytest.approx(1 / films + 1 / 40e6)


def test_a_preloaded_pad_is_a_force_and_on_a_spring_has_it_at_zero():
    opposed = pad((0, 0, 50), "-z", gap=None, preload="200 N")
    magnet = {"at": written((0, 0, 50), "mm"), "force": written((0, 0, -200), "N")}
    rest, linear = at_rest(stage(pad(), opposed, mass=30))
    same_rest, same = at_rest(stage(pad(), mass=30, forces=[magnet]))
    assert gaps(rest)[0] == pytest.approx(gaps(same_rest)[0])
    assert linear.modes[0].frequency == pytest.approx(same.modes[0].frequency)
    sprung = pad(gap=None, preload=f"{50 * WEIGHT} N", stiffness="5 N/um")
    assert at_rest(stage(sprung))[0].motion == pytest.approx(np.zeros(6), abs=1e-13)


def test_a_drive_holds_a_slope_at_its_own_place():
    table = tripod(gravity=written((-1, 0, -9), "m/s^2"))
    rest, _ = at_rest(table)
    assert rest.drive_efforts == pytest.approx([150, 0, 0], abs=1e-9)
    assert loads(rest) == pytest.approx([450, 450, 450])
    rest, _ = at_rest(table | {"drive": {"at": written((0, 20, 0), "mm")}})
    assert rest.drive_efforts == pytest.approx([150, 0, 150 * 0.02], abs=1e-9)
    assert loads(rest) == pytest.approx([420, 465, 465])


def test_the_compliance_is_that_of_the_whole_films_and_of_the_state_space():
    rest, linear = at_rest(stage(pad(mount="rigid"), centre=(0.5, 0.3, 20)))
    frequencies = np.array([3.0, 40.0, 900.0])
    s, machine = 2j * np.pi * frequencies, rest.carriage
    (support,) = machine.supports
    films = support.film.lags(rest.positions[0]).response(frequencies)
    inertia = s[:, None, None] ** 2 * machine.body.mass_matrix
    dynamic = support.geometry.T @ films @ support.geometry + inertia
    for compliance in (linear.compliance(frequencies), linear.state_space().response(s)):
        scales = np.repeat([1.0, 0.03], 3)
        identity = scales[:, None] * (compliance @ dynamic) / scales
        assert np.abs(identity - np.eye(6)).max() < 1e-3
    assert len(linear.state_space().a) < 12 + support.film.network.film.size


def test_a_capacity_brings_its_pad_to_the_least_gap():
    rest = equilibrium(carriage(mixed()))
    limits = {limit.direction: limit for limit in capacities(rest, 6e-6)}
    assert limits["+x"].limit == "free"
    for name, row, sign in (("-z", 2, -1), ("+y", 1, 1), ("-rx", 3, -1), ("+rz", 5, 1)):
        limit = limits[name]
        loaded = equilibrium(rest.carriage, sign * limit.load * about(rest.carriage.tool)[row])
        assert loaded.least_clearances.min() == pytest.approx(6e-6, rel=1e-4)
        assert rest.carriage.supports[loaded.least_clearances.argmin()] is limit.support


def test_a_table_lifts_off_when_its_weight_is_nearly_gone():
    up = capacities(equilibrium(carriage(tripod())), 5e-6)[4]
    assert (up.direction, up.limit) == ("+z", "lift-off")
    assert 0.9 < up.load / (150 * WEIGHT) < 1


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (tripod(centre=(80, 0, 0), mass=190), "grounds on pad 1,"),
        (tripod(mass=400), "grounds on pads 1, 2 and 3,"),
        (tripod(centre=(-120, 0, 0), mass=60), "tips, and lifts off pad 1\\."),
        (tripod(gravity="+z"), "lifts off pads 1, 2 and 3,"),
        (tripod(gravity="none"), "lifts off pads 1, 2 and 3,"),
        (stage(pad(mount="rigid", name="lone"), centre=(25, 0, 0)), "grounds on pad 1 \\(lone\\)"),
        (stage(pad(mount="rigid"), centre=(60, 10, 0)), "tips, and grounds on the edge of pad 1"),
        (stage(pad(), pad(pushes="-z", gap=None, preload="5 kN")), "pads.2: the pad carries"),
    ],
)
def test_a_carriage_that_cannot_float_names_the_pad(table, message):
    with pytest.raises(aeropad.InputError, match=message):
        at_rest(table)


@pytest.mark.parametrize("gap", ["1 um", "150 um", "900 um"])
def test_the_rest_does_not_depend_on_where_zero_is(gap):
    rest, _ = at_rest(tripod(), f"pads.1.gap={gap}")
    assert loads(rest) == pytest.approx([50 * WEIGHT] * 3)


@pytest.mark.parametrize(("height", "tips"), [(40, True), (-40, False)])
def test_two_balls_in_a_line_tip_under_a_mass_above_them(height, tips):
    rest, linear = at_rest(
        stage(pad((100, 0, 0)), pad((-100, 0, 0)), mass=90, centre=(0, 0, height))
    )
    assert is_stable(rest, linear) is not tips
    assert (
        "tips about x, which is not held by pads 1 and 2" in str(cautions_of(rest, linear))
    ) is tips


def test_a_negative_spring_that_outdoes_the_films_is_unstable():
    magnet = {"at": written((0, 0, 0), "mm"), "along": "+x", "stiffness": "-1 N/um"}
    rest, linear = at_rest(tripod(springs=[magnet]))
    assert is_stable(rest, linear) is False
    assert "creeps away" in str(cautions_of(rest, linear))


def test_equal_pads_are_reduced_once():
    table = reference("carriage")
    table["pads"][1]["overrides"] = {"pad": {"length": "7.5 cm"}}
    assert len({support.film for support in carriage(table).supports}) == 2
