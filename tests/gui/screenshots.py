"""The manual's pictures, taken while working through the tutorial. See tests/pictures.py."""

import math
from pathlib import Path

from PIL import Image

from tests.gui.user import CTRL

FOLDER = Path(__file__).parents[2] / "docs" / "pictures"
FRAMES = 14


def keep(app, name, widget=None):
    app.wait(500)
    picture = Image.fromarray(app.picture(widget or app.window)).convert("RGB")
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2).save(FOLDER / f"{name}.png", optimize=True)


def film(app):
    frames = []
    for step in range(FRAMES):
        app.area.pane.swing(math.cos(2 * math.pi * step / FRAMES))
        frames.append(Image.fromarray(app.picture(app.window)).convert("RGB"))
    colours = frames[0].quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = (frame.quantize(palette=colours, dither=Image.Dither.NONE) for frame in frames)
    first.save(FOLDER / "window.gif", save_all=True, append_images=rest, duration=130, loop=0)
    app.area.pane.swing(1)


def test_tutorial(app):
    keep(app, "start")
    app.new("Box column")
    app.type("length", "7 m")
    app.click_button("Stiffener")
    for y in (-167, 167):
        app.click((3500, y, 500), CTRL)
    app.click_button("Diaphragm")
    for x in range(1000, 6000, 1000):
        app.click((x, 0, 500))
    app.hover((6000, 0, 500))
    keep(app, "placing")
    app.click((6000, 0, 500))
    app.select("structure")
    app.solve()
    app.press("Space")
    keep(app, "mode")
    film(app)
    app.click_button("Compare")
    keep(app, "compare")
    app.press("Ctrl+E")
    app.until(lambda: app.exporter.dialog.preview.is_current)
    keep(app, "export", app.exporter.dialog)
    app.click_button("Close", app.exporter.dialog)
    app.click_button("Compare")
    app.sweep("Stiffeners 1: height", 30, 90, points=7)
    app.press("Space")
    keep(app, "sweep")


def test_dome(app):
    app.open_example("Star dome")
    app.solve()
    app.view.set(playing=False)
    keep(app, "dome")
