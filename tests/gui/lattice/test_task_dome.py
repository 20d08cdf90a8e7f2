"""From an empty window to a report, without typing a file."""

import numpy as np
import pytest

from bifurca.lattice.geometry import frame_of
from bifurca.lattice.loading import nodal_forces
from bifurca.results import words


def test_a_dome_with_an_oculus_under_half_sided_snow(app, tmp_path):
    app.new("Dome")
    app.type("span", 60)
    app.type("rise", "60/6")
    app.type("oculus", 8)
    app.type("rings", 3)
    app.choose("joints", "Rigid")
    app.select("structure", "section")
    app.type("diameter", "318.5 mm")
    app.type("thickness", "9 mm")
    app.select("loads", 0)
    app.choose("over", "Half")
    app.type("value", "0,8 kPa")
    app.select("analyses")
    app.click_button("Add imperfection sensitivity")
    app.type("amplitudes", "60 mm; 200 mm")
    app.solve()

    snow = -nodal_forces(app.model, frame_of(app.model.structure))[:, 2].sum()
    assert snow == pytest.approx(0.8 * np.pi * (30**2 - 4**2) / 2, rel=0.02)
    path, study = app.document.solution.results
    critical = path.critical_points[0]["load_factor"]
    assert study.perfect_load_factor == pytest.approx(critical, rel=1e-5)
    assert critical > study.peak_load_factors[0] > study.peak_load_factors[1] > 0.5
    app.select("results", 1)
    assert app.results.chart.chart.title == "Imperfection sensitivity"

    report = tmp_path / "dome.html"
    with app.answering(report):
        app.press("Ctrl+R")
    app.until(report.exists)
    text = report.read_text(encoding="utf-8")
    assert words.number(critical, 6) in text
    assert "Oculus" in text
    assert words.number(study.peak_load_factors[1], 5) in text
