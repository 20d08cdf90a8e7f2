import contextlib

import numpy as np
import pytest
from scipy.io import savemat

import bifurca
from bifurca import ModelError
from bifurca.exchange.cufsm import likely_units, read_cufsm
from bifurca.files import dumps, loads

E, WIDTH, THICKNESS = 29500.0, 10.0, 0.03
PLATE_STRESS = np.pi**2 * E / (12 * 0.91) * (THICKNESS / WIDTH) ** 2


def cells(*items):
    row = np.empty((1, len(items)), object)
    row[0, :] = [np.array([item], float) for item in items]
    return row


def plate(stress=1.0, **changes):
    """Simply supported, with nodes that aren't numbered from 1."""
    node = [[10 * (index + 1), WIDTH * index / 2, 0, 1, index == 1, 1, 1, stress] for index in range(3)]
    return {
        "prop": [[100, E, E, 0.3, 0.3, E / 2.6]],
        "node": np.array(node, float),
        "elem": [[1, 10, 20, THICKNESS, 100], [2, 20, 30, THICKNESS, 100]],
        "lengths": [[20.0, 6.6, 10.0]],
        "springs": 0,
        "constraints": 0,
    } | changes


@pytest.fixture
def saved(tmp_path):
    def save(variables):
        savemat(tmp_path / "section.mat", variables)
        return tmp_path / "section.mat"

    return save


def coefficients(path):
    model, _ = read_cufsm(path, "in", "kip")
    assert loads(dumps(model)) == model
    return np.array(bifurca.solve(model)[0].load_factors) / PLATE_STRESS


@pytest.mark.parametrize("newer", [{}, {"BC": "S-S", "m_all": cells([1], [1], [1])}])
def test_old_and_new_files_give_their_curve_in_their_order(saved, newer):
    path = saved(plate(**newer))
    assert coefficients(path) == pytest.approx([6.25, (10 / 6.6 + 0.66) ** 2, 4], rel=1e-3)
    assert read_cufsm(path, "in", "kip")[1] == []


@pytest.mark.parametrize(
    "springs",
    [
        [[10, 4, 1e4, 1], [30, 4, 1e4, 1]],
        [[10, 4, 1e4, 0], [30, 4, 1e4, 0]],
        [[1, 10, 0, 0, 0, 0, 1e4, 0, 0, 0], [2, 30, 0, 0, 0, 0, 1e4, 0, 1, 0.5]],
    ],
)
def test_springs_of_every_format_can_clamp_the_edges(saved, springs):
    assert coefficients(saved(plate(springs=springs)))[1] == pytest.approx(6.97, rel=2e-3)


def test_a_constraint_can_forbid_the_first_mode(saved):
    # With both edges turning the same way, the symmetric half-wave across is no longer free.
    assert coefficients(saved(plate(constraints=[[30, 4, 1, 10, 4]])))[1] == pytest.approx(6.97, rel=2e-3)


def test_other_ends_become_a_buckling_analysis_of_that_length(saved):
    path = saved(plate(BC="C-C", lengths=[[10.0]], m_all=cells([1, 2, 3])))
    assert coefficients(path)[0] == pytest.approx(6.74, rel=3e-3)


def test_a_density_without_stresses_becomes_a_vibration_analysis(saved):
    model, _ = read_cufsm(
        saved(plate(0, prop=[[100, E, E, 0.3, 0.3, E / 2.6, 7.345e-7]], lengths=10)), "in", "kip"
    )
    assert model.material.density == pytest.approx(7850, rel=1e-3)
    assert model.analyses[0].kind == "vibration"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"prop": [[100, E, E, 0.3, 0.3, E / 9]]}, "not isotropic"),
        ({"BC": "C-G"}, "C-G"),
        ({"GBTcon": {"glob": [[0]], "dist": [[1, 1]], "local": [[0]], "other": [[0]]}}, "cFSM"),
        ({"elem": [[1, 10, 20, 0.1, 100], [2, 20, 30, 0.1, 100], [3, 10, 30, 0, 100]]}, "no thickness"),
        (
            {
                "prop": [[100, E, E, 0.3, 0.3, E / 2.6], [7, 1, 1, 0, 0, 0.5]],
                "elem": [[1, 10, 20, 0.1, 100], [2, 20, 30, 0.1, 7]],
            },
            "several materials",
        ),
    ],
)
def test_what_is_not_carried_over_is_named(saved, changes, words):
    assert any(words in note for note in read_cufsm(saved(plate(**changes)), "in", "kip")[1])


def test_nodes_that_coincide_leave_a_slit(saved):
    node = [
        [index + 1, *point, 1, 1, 1, 1, 1] for index, point in enumerate([(0, 0), (4, 0), (4, 4), (0, 0)])
    ]
    elem = [[index, index, index + 1, 0.1, 100] for index in (1, 2, 3)]
    model, notes = read_cufsm(saved(plate(node=node, elem=elem)), "in", "kip")
    assert 0 < np.hypot(*model.structure.section.points[3]) < 1e-3
    assert "slit" in notes[0]


@pytest.mark.parametrize(
    ("modulus", "units"),
    [(29500, ("in", "kip")), (203000, ("mm", "N")), (70000, ("mm", "N")), (2.1e11, ("m", "N"))],
)
def test_the_modulus_suggests_the_units(saved, modulus, units):
    assert likely_units(saved(plate(prop=[[100, modulus, modulus, 0.3, 0.3, modulus / 2.6]]))) == units


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"node": "text"}, "“node”"),
        ({"elem": [[1, 10, 99, 0.1, 100]]}, "node 99"),
        ({"springs": [[10, 9, 1, 1]]}, "freedom 9"),
    ],
)
def test_a_faulty_table_is_named(saved, changes, words):
    with pytest.raises(ModelError, match=words):
        read_cufsm(saved(plate(**changes)), "in", "kip")


def test_a_file_cut_short_is_refused_or_read(saved):
    path = saved(plate())
    content, read = path.read_bytes(), 0
    for size in range(0, len(content), 7):
        path.write_bytes(content[:size])
        with contextlib.suppress(ModelError):
            read += len(read_cufsm(path, "in", "kip")[0].structure.section.walls) == 2
    assert read < len(content) // 7 // 4
