import base64
import re
from dataclasses import replace
from html.parser import HTMLParser

import docx
import pytest
from pypdf import PdfReader

import bifurca
import bifurca_resources
from bifurca.errors import ModelError, Stopped
from bifurca.progress import UNWATCHED, Progress
from bifurca.results import Result, Table
from bifurca_gui.figures.report import write_report
from bifurca_gui.figures.report.blocks import TEXT_WIDTH, Grid
from bifurca_gui.figures.report.columns import column_widths
from bifurca_gui.figures.report.contents import contents
from bifurca_gui.kinds import workbench_of
from tests.gui.figures.samples import AWKWARD_TITLE, MODEL, BoxBench, buckling
from tests.gui.figures.test_export import needs_japanese


def read_pdf(path):
    pages = PdfReader(path).pages
    assert not any(page.images for page in pages)
    return " ".join(page.extract_text() for page in pages)


def read_docx(path):
    document = docx.Document(path)
    assert len(document.inline_shapes) == 5
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    return " ".join([paragraph.text for paragraph in document.paragraphs] + cells)


def read_html(path):
    source, words = path.read_text("utf-8"), []
    links = re.findall(r'(?:src|href)="([^"]*)"', source)
    assert len(links) == 5
    assert all(
        b"<text" in base64.b64decode(link.removeprefix("data:image/svg+xml;base64,")) for link in links
    )
    assert "<b>" not in source
    parser = HTMLParser()
    parser.handle_data = words.append
    parser.feed(source)
    return " ".join(words)


@needs_japanese
@pytest.mark.parametrize("read", [read_pdf, read_docx, read_html])
def test_every_format_says_the_same(read, tmp_path):
    path = tmp_path / read.__name__.replace("_", ".")
    write_report(
        path, MODEL.edited({("title",): f"{AWKWARD_TITLE}\x07"}), BoxBench(), [buckling()], UNWATCHED
    )
    text = "".join(read(path).split())
    expected = (
        *(AWKWARD_TITLE, f"Bifurca {bifurca.__version__}", "Web thickness", "12 mm", "Height: 80 mm"),
        *("Young's modulus: 205000 MPa", "End load", "Stress: 1 MPa", "Strips of four walls.", "71.123"),
        *(
            "Estimated error: ±0.3 %",
            "Warning: The stress is above the yield stress.",
            "Figure 2. Dimensions",
        ),
    )
    assert [phrase for phrase in expected if "".join(phrase.split()) not in text] == []


def test_a_long_table_repeats_its_header_and_says_what_is_left_out(tmp_path):
    table = Table("Path", ("Step", "Remark"), tuple((step, f"row {step}") for step in range(1, 251)))
    write_report(tmp_path / "a.pdf", MODEL, BoxBench(), [Result("path", "Done.", tables=(table,))], UNWATCHED)
    pages = [text for page in PdfReader(tmp_path / "a.pdf").pages if "row " in (text := page.extract_text())]
    assert len(pages) > 1
    assert all("Remark" in page for page in pages)
    assert re.findall(r"row (\d+)", " ".join(pages)) == [str(step) for step in range(1, 101)]
    assert "first 100 of 250 rows" in read_pdf(tmp_path / "a.pdf")


@pytest.mark.parametrize("columns", [2, 9, 40])
def test_any_table_fits_the_page(columns):
    grid = Grid(
        "", ("A rather long heading (MPa)",) * columns, (("many words " * 30,) * columns,), (False,) * columns
    )
    assert sum(column_widths(grid)) == pytest.approx(TEXT_WIDTH)


def test_a_wide_table_goes_on_below_and_no_number_is_broken(tmp_path):
    row = (1, *(1000.1 + 111 * index for index in range(24)))
    table = Table("Probes", ("Probe", *(f"c{index} (N·mm/mm)" for index in range(24))), (row,))
    write_report(tmp_path / "a.pdf", MODEL, BoxBench(), [Result("static", "", tables=(table,))], UNWATCHED)
    text = read_pdf(tmp_path / "a.pdf")
    assert [value for value in row[1:] if f"{value:.1f}" not in text] == []
    assert "Probes, continued" in text


def test_an_unfinished_analysis_is_flagged_in_the_summary():
    blocks = contents(MODEL, BoxBench(), [replace(buckling(), complete=False)]).blocks
    assert "did not finish" in blocks[3].text


@pytest.mark.parametrize("sample", bifurca_resources.examples(), ids=lambda sample: sample.path.stem)
def test_every_example_is_described_in_words(sample):
    model = bifurca.load(sample.path)
    results = [Result(analysis.kind, "") for analysis in model.analyses]
    blocks = contents(model, workbench_of(model), results).blocks
    cells = [cell for block in blocks if isinstance(block, Grid) for row in block.rows for cell in row]
    text = " ".join(cells + [getattr(block, "text", "") for block in blocks])
    assert "Young's modulus" in text
    assert not re.search(r"\w=|None|[{\[]", text)


def test_a_wrong_name_or_a_stop_leaves_no_file(tmp_path):
    with pytest.raises(ModelError, match="docx"):
        write_report(tmp_path / "a.txt", MODEL, BoxBench(), [buckling()], UNWATCHED)
    with pytest.raises(Stopped):
        write_report(
            tmp_path / "a.pdf", MODEL, BoxBench(), [buckling()], Progress(stop_requested=lambda: True)
        )
    assert not list(tmp_path.iterdir())
