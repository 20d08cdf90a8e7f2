import numpy as np
import pytest

from bifurca import ModelError
from bifurca.errors import dotted
from bifurca.files import dumps, loads
from bifurca.member import planar
from bifurca.member.geometry import geometry_of
from tests.core.member.members import flanged, general, member, plate

SQUARE = [[0, 0], [200, 0], [200, 200], [0, 200]]
RIB = {"count": 1, "height": 40, "thickness": 5}
BOX = flanged("box")


def geometry(*arguments, **options):
    return geometry_of(member(*arguments, **options).structure)


def test_an_angle_has_the_textbook_properties():
    found = geometry(flanged("angle", 100, 100, 1, 1)).properties
    assert (found.area, *found.centroid) == pytest.approx((200, 25, 25))
    assert found.principal == pytest.approx((100**3 / 3, 100**3 / 12), rel=1e-3)


def test_stiffeners_count_in_the_area_and_point_into_a_box():
    found = geometry(BOX, stiffeners=[RIB | {"shape": "tee", "flange_width": 20}])
    assert found.properties.area == pytest.approx(4 * 5 * (200 + 40 + 20))
    assert [max(map(abs, each.segments[0].end)) for each in found.stiffeners] == pytest.approx([60] * 4)


def test_positions_run_from_the_lower_edge_whichever_way_a_wall_is_drawn():
    found = geometry(
        general(SQUARE, [(1, 2), (2, 3), (3, 4), (4, 1)]),
        stiffeners=[{"walls": [3], "at": [30], "height": 40, "thickness": 5}],
    )
    assert found.stiffeners[0].segments[0].start == pytest.approx((30, 200))
    assert found.stiffeners[0].segments[0].end == pytest.approx((30, 160))


@pytest.mark.parametrize(
    ("section", "area"),
    [
        (BOX, 200**2),
        (flanged("angle"), 200**2 / 2),
        (general([*SQUARE, [300, 200]], [(1, 2), (2, 3), (3, 4), (4, 1), (3, 5)]), 200**2),
        (general(SQUARE, [(1, 2), (2, 3), (3, 4), (4, 1), (1, 3)]), 200**2),
    ],
)
def test_a_diaphragm_fills_the_cells_or_else_the_span(section, area):
    (diaphragm,) = geometry(section, diaphragms=[{"count": 1, "thickness": 5}]).diaphragms
    assert diaphragm.x == 1000
    assert sum(planar.area(polygon) for polygon in diaphragm.polygons) == pytest.approx(area)


def test_transverse_stiffeners_stand_on_both_sides_of_a_web():
    (bar,) = geometry(flanged("i"), transverse_stiffeners=[RIB | {"walls": ["web"]}]).transverse_stiffeners
    assert np.ptp(np.vstack(bar.polygons), axis=0) == pytest.approx([80, 200])


@pytest.mark.parametrize(
    ("section", "more", "place", "words"),
    [
        (
            general(SQUARE, [(1, 3), (2, 4)]),
            {},
            "structure.section.walls.2",
            "crosses wall 1 at y = 100, z = 100",
        ),
        (general(SQUARE, [(1, 2), (3, 4)]), {}, "structure.section.walls.2", "not connected"),
        (general(SQUARE, [(1, 2), (2, 1)]), {}, "structure.section.walls.2", "lies on wall 1"),
        (general(SQUARE, [(1, 7)]), {}, "structure.section.walls.1", "no point 7"),
        (
            general([*SQUARE, [0, 0]], [(1, 2), (2, 3), (3, 5)]),
            {},
            "structure.section.points.5",
            "lies on point 1",
        ),
        (flanged("channel", lip=100), {}, "structure.section.lip", "would meet"),
        (BOX, {"stiffeners": [RIB | {"height": 120}]}, "structure.stiffeners.1.height", "would hit"),
        (flanged("i"), {"stiffeners": [RIB]}, "structure.stiffeners.1.count", "would hit wall “web”"),
        (BOX, {"stiffeners": [RIB, RIB]}, "structure.stiffeners.2.count", "would hit the one"),
        (BOX, {"stiffeners": [RIB | {"walls": ["tpo"]}]}, "structure.stiffeners.1.walls", "“top”"),
        (BOX, {"diaphragms": [{"at": [500, 502], "thickness": 5}]}, "structure.diaphragms.1.at", "overlap"),
        (
            BOX,
            {"diaphragms": [{"at": [2500], "thickness": 5}]},
            "structure.diaphragms.1.at",
            "off the member",
        ),
        (plate(), {"diaphragms": [{"count": 1, "thickness": 5}]}, "structure.diaphragms.1", "flat section"),
        (
            BOX,
            {"loads": [{"kind": "line", "at": [0, 0], "force": [0, 0, 1]}]},
            "loads.1.at",
            "off the section",
        ),
        (BOX, {"loads": [{"kind": "pressure", "x": [0, 2100], "value": 1}]}, "loads.1.x", "off the member"),
        (BOX, {"loads": [{"kind": "membrane", "nx": 1}]}, "loads.1.kind", "for the plate"),
    ],
)
def test_the_impossible_is_refused_with_its_place(section, more, place, words):
    with pytest.raises(ModelError) as refusal:
        member(section, **more)
    assert dotted(refusal.value.place) == place
    assert words in refusal.value.reason


def test_a_model_survives_its_file():
    model = member(
        flanged("hat", lip=30),
        stiffeners=[RIB | {"walls": ["top"], "model": "beam"}],
        supports=[{"count": 1, "point": [0, 100], "fix": ["y"]}],
        loads=[{"kind": "patch", "wall": "top", "across": [20, 50], "force": [0, 0, -1]}],
    )
    assert loads(dumps(model)) == model
