import io
import itertools
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageSequence
from pypdf import PdfReader

from bifurca.errors import ModelError, Stopped
from bifurca.progress import UNWATCHED, Progress
from bifurca.results import Result
from bifurca_gui.figures import animation
from bifurca_gui.figures.export import export, thumbnail, write
from bifurca_gui.figures.lettering import font_families
from bifurca_gui.figures.page import POINTS_PER_MM, new_page
from bifurca_gui.figures.picture import picture_bytes, picture_image
from bifurca_gui.figures.sheets import draw_figure
from tests.gui.figures.samples import AWKWARD_TITLE, MODEL, BoxBench, buckling, snap_through, subject

SVG = "{http://www.w3.org/2000/svg}"
SUBJECTS = {show: subject(show=show) for show in ("shape", "model", "chart", "modes", "pair")}
SUBJECTS["path"] = subject(snap_through())
needs_japanese = pytest.mark.skipif(len(font_families()) < 2, reason="no Japanese font is installed")


def texts(figure):
    return [each.text for each in ElementTree.fromstring(picture_bytes(figure, "svg")).iter(f"{SVG}text")]


@pytest.mark.parametrize(("width", "height", "dpi"), [(85, 70, 600), (100.1, 63.3, 97), (254, 127, 30)])
def test_a_png_has_the_pixels_and_the_resolution_asked_for(width, height, dpi):
    image = Image.open(io.BytesIO(picture_bytes(subject(width=width, height=height, dpi=dpi), "png")))
    assert image.size == (round(width / 25.4 * dpi), round(height / 25.4 * dpi))
    assert image.info["dpi"] == pytest.approx((dpi, dpi), abs=0.02)


@pytest.mark.parametrize("show", SUBJECTS)
def test_svg_and_pdf_are_vectors_of_the_true_size_with_text_of_the_true_size(show):
    figure = SUBJECTS[show].showing(width=127, height=101.6, font_size=7)
    root = ElementTree.fromstring(picture_bytes(figure, "svg"))
    assert (root.get("width"), root.get("height")) == ("360pt", "288pt")
    assert not list(root.iter(f"{SVG}image"))
    assert len(list(root.iter(f"{SVG}path"))) > 10
    assert all("font-size: 7px" in text.get("style") for text in root.iter(f"{SVG}text"))
    (page,) = PdfReader(io.BytesIO(picture_bytes(figure, "pdf"))).pages
    sizes = set()
    assert "Box column" in page.extract_text(
        visitor_text=lambda text, *state: text.strip() and sizes.add(state[-1])
    )
    assert sizes == {7}
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx((360, 288))
    assert not page.images


@pytest.mark.parametrize("size", [(85, 70, 8), (170, 105, 9), (304.8, 171.45, 16), (170, 220, 9)])
@pytest.mark.parametrize("show", SUBJECTS)
def test_no_text_is_clipped_or_overlaps(show, size):
    with new_page(
        np.multiply(size[:2], POINTS_PER_MM), size[2], SUBJECTS[show].palette, 40, UNWATCHED
    ) as page:
        draw_figure(page, SUBJECTS[show])
        figure = page.figure
        boxes = [each.get_tightbbox() for each in (*figure.texts, *figure.axes, *figure.legends)]
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for box in boxes)
    assert not [pair for pair in itertools.combinations(boxes, 2) if pair[0].padded(-1).overlaps(pair[1])]


@needs_japanese
@pytest.mark.filterwarnings("error")
def test_an_awkward_title_stays_text():
    figure = subject(buckling(AWKWARD_TITLE), MODEL.edited({("title",): f"{AWKWARD_TITLE}\x07"}))
    assert AWKWARD_TITLE in texts(figure)
    (page,) = PdfReader(io.BytesIO(picture_bytes(figure, "pdf"))).pages
    assert AWKWARD_TITLE.replace(" ", "") in page.extract_text().replace(" ", "")


def test_sheets_label_their_shapes():
    assert "(b) Mode 2: local buckling at 72 MPa" in texts(subject(show="modes", count=2))
    assert not any("Mode 3" in text for text in texts(subject(show="modes", count=2)))
    assert "(b) Mode 3: global buckling at 73 MPa" in texts(subject(show="pair"))
    assert {"a", "(a) 3072, limit", "Load factor"} <= set(texts(subject(snap_through())))


def test_each_option_shows():
    assert not texts(subject(title=False, legend=False, caption=False))
    assert texts(subject(title=False, legend=False, caption_text="My words")) == ["My words"]
    plain = np.asarray(picture_image(subject(show="pair"), 60))
    assert plain[0, 0].tolist() == [255] * 4
    assert np.asarray(picture_image(subject(transparent=True), 60))[0, 0, 3] == 0
    assert not np.array_equal(plain, picture_image(subject(show="pair", outline=True), 60))
    for figure in SUBJECTS.values():
        assert not np.ptp(
            np.asarray(picture_image(figure.showing(greyscale=True), 40))[..., :3], axis=-1
        ).any()


@pytest.mark.parametrize("result", [buckling(), snap_through()])
def test_a_gif_moves_and_loops(result, tmp_path):
    write(tmp_path / "film.gif", subject(result, animation_dpi=40), UNWATCHED)
    with Image.open(tmp_path / "film.gif") as film:
        frames = {frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(film)}
        assert (film.size, film.info["loop"]) == ((268, 165), 0)
        assert film.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
    assert len(frames) >= 6


@pytest.mark.skipif(not animation.has_ffmpeg(), reason="ffmpeg is not installed")
def test_an_mp4_has_every_frame(tmp_path):
    write(tmp_path / "film.mp4", subject(animation_dpi=40), UNWATCHED)
    command = ["ffmpeg", "-i", tmp_path / "film.mp4", "-f", "rawvideo", "-pix_fmt", "gray", "-"]
    assert len(subprocess.run(command, capture_output=True, check=True).stdout) == 268 * 166 * 96


@pytest.mark.parametrize(
    ("name", "figure", "reason"),
    [
        ("a.bmp", subject(), "no known format"),
        ("a.png", subject(shape=4), "from 1 to 3"),
        ("a.png", subject(analysis=2), "no analysis 2"),
        ("a.png", subject(show="chart", chart=2), "no chart 2"),
        ("a.png", subject(width=1200, height=1200, dpi=2400), "past the limit"),
        ("a.svg", subject(width=20, height=20, font_size=30), "no room"),
        ("a.gif", subject(show="model"), "needs a mode"),
        ("a.mp4", subject(), "needs the program ffmpeg"),
        ("a.vtu", subject(Result("buckling", "It doesn't buckle.")), "no shape"),
        ("a.csv", subject(Result("buckling", "It doesn't buckle.")), "no table"),
    ],
)
def test_what_cannot_be_drawn_is_explained_and_leaves_no_file(name, figure, reason, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(ModelError, match=reason):
        write(tmp_path / name, figure, UNWATCHED)
    assert not list(tmp_path.iterdir())


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(OSError, match="nowhere"):
        write(tmp_path / "nowhere" / "a.png", subject(), UNWATCHED)


@pytest.mark.parametrize("name", ["a.png", "a.gif"])
def test_stopping_keeps_the_old_file(name, tmp_path):
    (tmp_path / name).write_text("old")
    checks = itertools.count()
    with pytest.raises(Stopped):
        write(tmp_path / name, subject(), Progress(stop_requested=lambda: next(checks) > 2))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_mode_overrides_the_saved_subject_but_not_the_paper(tmp_path):
    model = MODEL.edited({("figure",): {"show": "chart", "width": 127}})
    export(tmp_path / "a.SVG", model, BoxBench(), [buckling()], UNWATCHED, mode=3)
    assert 'width="360pt"' in (text := (tmp_path / "a.SVG").read_text("utf-8"))
    assert "Mode 3: global" in text


def test_a_result_with_nothing_to_draw_shows_the_model_and_says_why():
    assert "It doesn't buckle." in texts(subject(Result("buckling", "It doesn't buckle.")))


def test_a_shape_that_does_not_move_and_a_flat_one_seen_edge_on_are_drawn():
    result = snap_through()
    assert picture_image(subject(result, show="shape", shape=2, elevation=90, azimuth=0), 40).getcolors(9999)[
        1:
    ]
    still = replace(buckling().shapes[0], displacement=0 * buckling().shapes[0].displacement)
    assert picture_image(
        subject(replace(buckling(), shapes=(still,)), azimuth=-90, elevation=0), 40
    ).entropy()


def test_a_thumbnail_is_small_and_has_no_ground():
    image = Image.open(io.BytesIO(thumbnail(MODEL, BoxBench(), buckling(), (180, 120))))
    assert image.size == (180, 120)
    assert (image.getpixel((0, 0))[3], image.getpixel((90, 60))[3]) == (0, 255)


def test_figures_need_neither_qt_nor_opengl():
    script = (
        "import sys, bifurca_gui.figures.export, bifurca_gui.figures.report;"
        "sys.exit(any(name in sys.modules for name in ('PySide6', 'vtkmodules')))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
