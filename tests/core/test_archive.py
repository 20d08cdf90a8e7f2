import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bifurca
from bifurca import ModelError
from bifurca.files import loads
from bifurca.results.archive import read_results, write_results
from tests.samples import PLATE, plate_sweep


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    results = bifurca.solve(plate_sweep([8, 10]))
    write_results(path := tmp_path_factory.mktemp("results") / "m.bifurca-results", PLATE, results)
    return path, results


def test_results_come_back_whole(saved):
    path, (before,) = saved
    text, (after,) = read_results(path)
    assert text == PLATE
    assert after.to_json() == before.to_json()
    assert after.tables[0].rows == before.tables[0].rows
    assert np.array_equal(after.shapes[1].displacement, before.shapes[1].displacement)
    assert after.shapes[0].mesh is after.results[0].shapes[0].mesh


@given(share=st.floats(0, 1), junk=st.binary(min_size=1, max_size=8), cut=st.booleans())
def test_damage_is_named_or_harmless(saved, share, junk, cut):
    path, (before,) = saved
    content = path.read_bytes()
    at = int(share * len(content))
    (damaged := path.with_name("damaged")).write_bytes(
        content[:at] + junk + (b"" if cut else content[at + len(junk) :])
    )
    with suppress(ModelError):
        assert read_results(damaged)[1][0].to_json() == before.to_json()


def test_a_newer_format_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "new", "w") as archive:
        archive.writestr("index.json", '{"format": 2}')
        archive.writestr("arrays.bin", "")
    with pytest.raises(ModelError, match="newer"):
        read_results(tmp_path / "new")


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("saved/*/*.bifurca-results")), ids=str)
def test_results_saved_by_every_release_open_and_match_their_model(path):
    text, results = read_results(path)
    model = bifurca.load(path.with_suffix(".toml"))
    assert loads(text).fingerprint() == model.fingerprint()
    assert [result.kind for result in results] == [analysis.kind for analysis in model.analyses]
    assert all(result.shapes and result.tables and result.summary for result in results)
