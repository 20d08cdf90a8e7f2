"""Makes the start page's pictures and the manual's screenshots again: python -m tests.pictures

The screenshots are steps of a test that pytest doesn't collect by itself, so they use the same user.
"""

import sys
from pathlib import Path

import pytest

import bifurca
import bifurca_resources
from bifurca_gui.figures.export import thumbnail
from bifurca_gui.kinds import workbench_of

SIZE = (312, 192)  # Twice a card's picture, for high-dpi screens.


def make_thumbnails():
    for samples, solved in ((bifurca_resources.templates(), False), (bifurca_resources.examples(), True)):
        for sample in samples:
            model = bifurca.load(sample.path)
            result = bifurca.solve(model)[0] if solved else None
            sample.picture.write_bytes(thumbnail(model, workbench_of(model), result, SIZE))
            print(sample.picture.name, flush=True)


if __name__ == "__main__":
    if "screenshots" not in sys.argv:
        make_thumbnails()
    sys.exit(pytest.main(["-q", str(Path(__file__).parent / "gui" / "screenshots.py")]))
