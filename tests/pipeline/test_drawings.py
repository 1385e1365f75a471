import math
import random
import shutil
from itertools import pairwise
from pathlib import Path

import ezdxf
import pytest
from numpy.testing import assert_allclose
from support import assert_page_works, assert_refused, besides_slip, reference_map, settings

import aeropad
from aeropad import InputError, load_study
from aeropad.analyses.showing import show

CORNERS = [(0, 0), (75, 0), (75, 50), (0, 50)]
HOLES = [(x, y) for x in (5, 37.5, 70) for y in (5, 25, 45) if (x, y) != (37.5, 25)]
SWEEP = {"supply_pressure": "6 bar abs", "gap": "10 um"}
MM, INCH, NO_UNIT = 4, 1, 0


def on(layer, **more):
    return {"dxfattribs": {"layer": layer} | more}


def box(space, corners=CORNERS, layer="OUTLINE"):
    space.add_lwpolyline(corners, close=True, **on(layer))


def lines(space, corners, layer="OUTLINE"):
    for start, end in pairwise(corners):
        space.add_line(start, end, **on(layer))


@pytest.fixture
def study_of(tmp_path):
    """The study of a drawing with one hole, and whatever `draw` adds to its model space."""

    def make(draw, units=MM, pad=None, version="R2010", form="asc", **sections):
        document = ezdxf.new(version, units=units)
        document.modelspace().add_circle((10, 10), 0.25, **on("Holes"))
        draw(document.modelspace())
        document.saveas(path := tmp_path / "pad.dxf", fmt=form)
        pad = {"shape": "drawing", "file": str(path)} | (pad or {})
        return load_study({"pad": pad, "feed": {}, "sweep": SWEEP} | sections)

    return make


def test_the_default_pad_drawn_in_inches_matches_the_series(tmp_path):
    document = ezdxf.new(units=INCH)
    space, corners = document.modelspace(), [(x / 25.4, y / 25.4) for x, y in CORNERS]
    for start, end in ((2, 1), (3, 0), (0, 1), (2, 3)):
        space.add_line(corners[start], corners[end], **on("Outline"))
    for x, y in HOLES:
        space.add_circle((x / 25.4, y / 25.4), 0.01, **on("HOLES"))
    document.saveas(tmp_path / "pad.dxf")
    changes = {"pad": {"shape": "drawing", "file": tmp_path / "pad.dxf"}, "feed.holes": None}
    found, columns = aeropad.sweep(load_study().replace(changes), jobs=1), ["load", "mass_flow"]
    assert_allclose(found[columns], reference_map()[columns], rtol=3e-4)


def slot_polyline(space):
    points = [(10, 0, 0), (50, 0, 1), (50, 20, 0), (10, 20, 1)]
    space.add_lwpolyline(points, "xyb", close=True, **on("0"))


def slot_old_polyline(space):
    points = [(10, 20, 0), (50, 20, -1), (50, 0, 0), (10, 0, -1)]
    space.add_polyline2d(points, format="xyb", close=True, **on("Contour"))


def slot_in_pieces(space):
    """Out of order, with gaps, one line twice, and an arc that was mirrored."""
    space.add_arc((-10, 10), 10, -90, 90, **on("OUTLINE", extrusion=(0, 0, -1)))
    space.add_line((50.004, 20), (10, 20), **on("OUTLINE"))
    space.add_line((10.003, 0), (50, 0), **on("OUTLINE"))
    space.add_line((50, 0), (10.003, 0), **on("OUTLINE"))
    space.add_arc((50, 10), 10, 270, 90, **on("OUTLINE"))
    space.add_text("60 x 20", **on("OUTLINE"))
    space.add_line((-5, 10), (65, 10), **on("Centerlines"))


def slot_in_a_block(space):
    slot_polyline(space.doc.blocks.new("SLOT", base_point=(30, 10)))
    space.add_blockref("SLOT", (30, 10), **on("OUTLINE", xscale=-1))


def slot_of_ellipses(space):
    lines(space, [(10, 0), (50, 0)])
    space.add_spline([(50, 20), (30, 20), (10, 20)], **on("OUTLINE"))
    space.add_ellipse((50, 10), (0, -10), 1.0, 0, math.pi, **on("OUTLINE"))
    space.add_ellipse((10, 10), (0, 10), 1.0, 0, math.pi, **on("OUTLINE"))


@pytest.mark.parametrize(
    "draw", [slot_polyline, slot_old_polyline, slot_in_pieces, slot_in_a_block, slot_of_ellipses]
)
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_one_outline_reads_the_same_however_it_was_drawn(study_of, draw, form):
    study = study_of(draw, form=form)
    assert study.pad.shape.area == pytest.approx((800 + 100 * math.pi) * 1e-6, rel=1e-4)
    assert study.pad.origin == pytest.approx(0.03 + 0.01j, abs=2e-6)
    assert list(study.diameters) == [5e-4] and not besides_slip(study.cautions)


def test_an_ellipse_is_followed_by_arcs(study_of):
    study = study_of(lambda space: space.add_ellipse((10, 10), (40, 0), 0.4, **on("OUTLINE")))
    assert study.pad.shape.area == pytest.approx(math.pi * 40 * 16e-6, rel=5e-5)


def test_lines_in_any_order_and_direction_close_into_one_outline(study_of):
    corners = [(0, 0), (70, 0), (70, 30), (30, 30), (30, 60), (0, 60)]
    shuffle = random.Random(0)

    def draw(space):
        for side in shuffle.sample(range(6), 6):
            ends = [
                (x + shuffle.uniform(-0.01, 0.01), y) for x, y in (corners[side - 1], corners[side])
            ]
            space.add_line(*shuffle.sample(ends, 2), **on("OUTLINE"))

    for _ in range(5):
        assert study_of(draw).pad.shape.area == pytest.approx(3000e-6, rel=5e-4)


def test_layers_give_holes_of_two_sizes_recesses_grooves_and_openings(study_of):
    def draw(space):
        box(space, layer="Part")
        space.add_circle((60, 25), 3, **on("Part"))
        space.add_circle((20, 25), 0.5, **on("Holes"))
        box(space, [(15, 20), (25, 20), (25, 30), (15, 30)], "POCKET")
        box(space, [(25, 30), (30, 30), (30, 35), (25, 35)], "POCKET")
        lines(space, [(10, 10), (60, 10)], "Grooves")
        space.add_circle((40, 25), 4, **on("Vent"))
        for radius in (2, 4):
            space.add_circle((50, 38), radius, **on("Vacuum"))
        space.add_circle((0, 0), 99, **on("Housing"))

    study = study_of(
        draw,
        pad={"layers": {"outline": "PART"}},
        recesses=[{"layer": "Pocket", "depth": "10 um"}],
        grooves=[{"layer": "grooves", "width": "0.2 mm", "depth": "30 um"}],
        openings=[{"layer": "vacuum", "pressure": "0.5 bar abs"}],
    )
    pad = study.pad
    assert pad.shape.area == pytest.approx((3750 - 9 * math.pi) * 1e-6)
    assert list(pad.hole_diameters(2e-4)) == [2e-4, 4e-4]
    assert [recess.shape.area for recess in pad.recesses] == pytest.approx([1e-4, 25e-6])
    assert [o.shape.area / math.pi for o in pad.openings] == pytest.approx([16e-6, 12e-6])
    assert (pad.held, len(pad.line_grooves)) == ((5e4,), 1)
    (caution,) = besides_slip(study.cautions)
    assert "'housing'" in caution


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda s: lines(s, [*CORNERS, (0, 1)]), r"open at \(0, 0\) mm, 1 mm from \(0, 1\) mm"),
        (lambda s: box(s, [(0, 0), (60, 40), (60, 0), (0, 40)]), r"itself at \(30, 20\) mm"),
        (lambda s: lines(s, [*CORNERS, (0, 0), (75, 50)]), r"branches .* at \(0, 0\) mm"),
        (lambda s: (box(s), s.add_circle((90, 0), 5, **on("OUTLINE"))), r"second .* \(95, 0\)"),
        (lambda s: (box(s), box(s, [(1, 1), (2, 1), (2, 2)], "HOLES")), "is no circle"),
        (lambda s: (box(s), s.add_circle((9, 9), 2, **on("RECESS"))), r"\[\[recesses\]\].* depth"),
        (lambda s: (box(s, layer="A"), box(s, layer="B")), "no layer is named OUTLINE; .* a, b"),
        (lambda s: s.add_circle((0, 0), 9, **on("OUTLINE", extrusion=(1, 0, 0))), "xy plane"),
    ],
)
def test_a_faulty_drawing_is_refused_with_its_place(study_of, draw, words):
    with pytest.raises(InputError, match=words):
        study_of(draw)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("units", "version"), [(NO_UNIT, "R2010"), (MM, "R12"), (6, "R2010")])
def test_units_that_are_missing_or_absurd_are_asked_for(study_of, units, version):
    def draw(space):
        lines(space, [*CORNERS, (0, 0)])

    with pytest.raises(InputError, match='Add unit = "mm"'):
        study_of(draw, units, version=version)
    assert study_of(draw, units, {"unit": "mm"}, version).pad.shape.area == pytest.approx(3750e-6)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda content: content[: len(content) // 2], "cut short"),
        (lambda content: b"", "no DXF file"),
        (lambda content: b"AC1032" + content, "DWG"),
        (lambda content: b"hello\nworld\nEOF", "no DXF file"),
    ],
)
def test_a_damaged_file_is_refused(study_of, change, words):
    path = Path(study_of(box).table["pad"]["file"])
    path.write_bytes(change(path.read_bytes()))
    with pytest.raises(InputError, match=words):
        load_study({"pad": {"shape": "drawing", "file": path}, "feed": {}, "sweep": SWEEP})


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-16", "\r\n"), ("utf-8-sig", "  \n"), ("cp1252", "\r")]
)
def test_a_drawing_that_an_editor_saved_reads_the_same(study_of, encoding, line_end):
    study = study_of(box)
    path = Path(study.table["pad"]["file"])
    path.write_bytes(path.read_text("utf-8").replace("\n", line_end).encode(encoding))
    assert study.replace({"pad.drawn": None}).pad == study.pad


def test_a_result_folder_needs_no_drawing_and_notices_a_changed_one(cli, study_of):
    shutil.move(study_of(box).table["pad"]["file"], "face.dxf")
    text = '[pad]\nshape = "drawing"\nfile = "face.dxf"\n[feed]\n[mesh]\nquality = "coarse"\n'
    gaps = '[sweep]\nsupply_pressure = "6 bar abs"\ngap = ["6 um", "8 um", "10 um", "12 um"]\n'
    Path("mine.toml").write_text(text + gaps)
    assert cli("sweep", "mine.toml", "-o", "out").status == 0
    wider = study_of(lambda space: box(space, [(0, 0), (80, 0), (80, 50), (0, 50)]))
    shutil.move(wider.table["pad"]["file"], "face.dxf")
    assert_refused(cli("identify", "mine.toml", "-o", "out"), "another study")
    Path("face.dxf").unlink()
    assert cli("identify", "out/study.toml", "-o", "out").status == 0
    other = settings("pad.file=other.dxf")
    assert_refused(cli("show", "out/study.toml", *other), "other.dxf: no such drawing")


def test_show_draws_the_pad_where_its_drawing_has_it(cli, visit):
    outcome = cli("show", "drawn", "--set", "mesh.quality=coarse", "-o", "out")
    assert "80 × 60 mm" in outcome.out and not outcome.err
    assert_page_works(page := visit("out/pad.html"))
    assert "solved as a line" in page.inner_text("main")
    figure = show("drawn").figures()["The pad's face"]
    (holes,) = (trace for trace in figure.data if trace.name == "hole")
    assert sorted(zip(holes.x, holes.y, strict=True)) == [(14, 39), (26, 13), (54, 13), (66, 39)]
