import errno
import signal
import subprocess
import sys
import tomllib
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bifurca
import bifurca_resources
from bifurca import ModelError
from bifurca.files import dumps, loads
from bifurca.kinds import model_from_data
from bifurca.storage import MAX_INPUT_BYTES
from tests.samples import BOX, box

SAMPLES = [sample.path for sample in (*bifurca_resources.templates(), *bifurca_resources.examples())]
every_sample = pytest.mark.parametrize("path", SAMPLES, ids=lambda path: f"{path.parent.name}/{path.stem}")


@every_sample
def test_a_saved_model_opens_the_same(path, tmp_path):
    model = bifurca.load(path)
    bifurca.save(model, tmp_path / "copy.toml")
    assert bifurca.load(tmp_path / "copy.toml") == model


@every_sample
def test_changing_units_and_back_changes_nothing(path):
    model = bifurca.load(path)
    model = model.in_units(model.units.length, model.units.force)  # This spells out a variant's defaults.
    back = model.in_units("in", "kip").in_units(model.units.length, model.units.force)
    assert _leaves(back.to_data()) == {
        place: pytest.approx(leaf, rel=1e-12) if isinstance(leaf, float) else leaf
        for place, leaf in _leaves(model.to_data()).items()
    }


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("utf-8-sig", "λ 箱形柱"),
        ("utf-16", "λ 箱形柱"),
        ("utf-16-le", "λ 箱形柱"),
        ("utf-16-be", "λ 箱形柱"),
        ("cp932", "補剛された箱形柱"),
        ("cp1252", "Stütze – Brücke à 20 °C"),
        ("cp1252", "Poutre-caisson, créée"),
    ],
)
def test_any_usual_encoding_reads_as_a_clean_file_does(encoding, title, tmp_path):
    (tmp_path / "m.toml").write_bytes(BOX.replace("Short box", title).replace("\n", "\r\n").encode(encoding))
    assert bifurca.load(tmp_path / "m.toml") == box().edited({("title",): title})


def test_a_model_pasted_from_a_word_processor_reads_as_a_clean_one():
    assert loads(BOX.replace(" = ", "\u00a0= ").replace('"member"', "“ｍｅｍｂｅｒ”")) == box()


def test_keys_and_words_are_read_in_any_letter_case():
    shouted = BOX.upper().replace("FALSE", "false").replace("SHORT BOX", "Short box")
    model = loads(shouted.replace("MATERIALS.STEEL", "Materials.steel").replace('"STEEL"', '"steel"'))
    assert model == box()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("length = 1000", "lenght = 1000", "structure: “lenght” is not a known key. Did you mean “length”?"),
        ("length = 1000", "length = -5", "structure.length: This must be more than 0, not -5."),
        ("length = 1000", "length = nan", "structure.length: This must be a finite number"),
        ("length = 1000", "", "structure.length: This is missing."),
        ("stress = 1", 'stress = "1 mm"', "loads.1.stress: This is a stress"),
        ('kind = "member"', 'kind = "bridge"', "structure.kind: “bridge” is not a known kind"),
        ('"pinned"]', '"hinged"]', "structure.ends.2: This must be 'pinned', 'clamped' or 'free'."),
        ('material = "steel"', 'material = "stel"', "structure.material: .* Did you mean “steel”?"),
        ("modes = 1", "modes = 1000000000", "analyses.1.modes: This must be from 1 to 200"),
        ('length = "mm"', 'length = "yd"', "units.length: This must be"),
        ("format = 1", "format = 2", "newer Bifurca"),
        ("nu = 0.3", "nu = 0,3", "line 7.*nu = 0,3"),
    ],
)
def test_an_error_names_the_place_and_the_cause(old, new, message):
    with pytest.raises(ModelError, match=message):
        loads(BOX.replace(old, new))


def test_files_that_are_not_models_are_refused(tmp_path):
    (tmp_path / "picture.toml").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0\0\0\0")
    with (tmp_path / "huge.toml").open("wb") as file:
        file.truncate(MAX_INPUT_BYTES + 1)
    for name, reason in (
        ("picture", "not a text file"),
        ("huge", "limit of 20 MB"),
        ("absent", "can't be read"),
    ):
        with pytest.raises(ModelError, match=reason):
            bifurca.load(tmp_path / f"{name}.toml")


def test_a_failed_save_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (file := tmp_path / "m.toml").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match=r"m\.toml"):
        bifurca.save(box(), file)
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(file, "old")]


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
def test_being_killed_during_a_save_leaves_the_old_file_whole(tmp_path):
    (file := tmp_path / "m.toml").write_text(BOX)
    script = (
        "import os, signal, sys, bifurca\n"
        "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)\n"
        "bifurca.save(bifurca.load(sys.argv[1]).edited({('title',): 'New'}), sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, file]).returncode == -signal.SIGKILL
    assert file.read_text() == BOX


@given(st.text(max_size=40))
def test_any_title_survives_saving(title):
    assert loads(dumps(box().edited({("title",): title}))).title == title


_ODD_VALUES = st.sampled_from(
    [
        0,
        -1,
        1,
        2,
        3,
        1e-300,
        1e-20,
        1e20,
        1e300,
        10**40,
        0.5,
        True,
        "",
        "x",
        "all",
        "1 m",
        [],
        [1],
        [[1]],
        [0, 0, 0],
        {},
    ]
)


@every_sample
@settings(max_examples=60)
@given(data=st.data())
def test_any_value_anywhere_gives_a_model_or_a_clear_error(path, data):
    tables = bifurca.load(path).to_data()
    holder, key = data.draw(st.sampled_from(list(_slots(tables))))
    holder[key] = data.draw(_ODD_VALUES)
    with suppress(ModelError):
        model = model_from_data(tables)
        assert loads(dumps(model)) == model


@settings(max_examples=200)
@given(st.integers(0, len(BOX)), st.integers(0, 30), st.binary(max_size=12))
def test_any_damage_gives_a_model_or_a_clear_error(tmp_path_factory, start, length, junk):
    file = tmp_path_factory.getbasetemp() / "damaged.toml"
    file.write_bytes(BOX.encode()[:start] + junk + BOX.encode()[start + length :])
    with suppress(ModelError):
        assert bifurca.load(file).structure.kind == "member"


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("saved/*/*.toml")), ids=str)
def test_models_saved_by_every_release_open_whole(path):
    saved = _leaves(tomllib.loads(path.read_text("utf-8")))
    assert saved.items() <= _leaves(bifurca.load(path).to_data()).items()


def _slots(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder[:3]):
        yield holder, key
        if isinstance(value, dict | list):
            yield from _slots(value)


def _leaves(value, place=()):
    if not isinstance(value, dict | list):
        return {place: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {where: leaf for key, item in items for where, leaf in _leaves(item, (*place, key)).items()}
