import contextlib
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bifurca.errors import ModelError
from bifurca.exchange import cells
from bifurca.exchange.assumptions import Choices
from bifurca.exchange.importing import read_import
from bifurca.exchange.lattice_tables import read_tables
from bifurca.exchange.pasting import pasted

POINTS = [[0, 0, 1.25], [1500.5, 0, 0], [-2, 3.5, 0], [-2, -3.5, 0]]
MEMBERS = [[0, 1], [0, 2], [0, 3], [1, 2]]
NODES = "0,0,1.25\n1500.5,0,0\n-2,3.5,0\n-2,-3.5,0\n"
BARS = "1,2\n1,3\n1,4\n2,3\n"
HEADED = "Node,X,Y,Z\n1,0,0,1.25\n2,1500.5,0,0\n3,-2,3.5,0\n4,-2,-3.5,0\n"
QUICK = settings(max_examples=150, deadline=None, derandomize=True, database=None)


def written(folder, *contents, names="abcd"):
    paths = [folder / f"{name}.csv" for name, _ in zip(names, contents, strict=False)]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return paths


def assert_is_the_tripod(wireframe):
    assert wireframe.points == pytest.approx(np.array(POINTS))
    assert wireframe.members.tolist() == MEMBERS


@pytest.mark.parametrize(
    ("nodes", "members"),
    [
        (NODES, BARS),
        (HEADED, "Member,From,To\n1,1,2\n2,1,3\n3,1,4\n4,2,3\n"),
        (HEADED.partition("\n")[2], "1,1,2\n2,1,3\n3,1,4\n4,2,3\n"),
        (NODES, "0,1\n0,2\n0,3\n1,2\n"),
        (NODES, "0,1,2\n1,1,3\n2,1,4\n3,2,3\n"),
        (NODES, "1.0e+00 2.0e+00\n1.0e+00 3.0e+00\n1.0e+00 4.0e+00\n2.0e+00 3.0e+00\n"),
        ("  0.  0.  1.25\r\n 1.5005D3\t0  0\r\n -2 3.5 0\r\n −2 -3.5 0\r\n", "4\n1 2\n1 3\n1 4\n2 3\n"),
        (NODES.replace(",", ";").replace(".", ",").replace("1500", "1.500"), BARS.replace(",", ";")),
        (NODES.replace(",", " ").replace(".", ","), BARS.replace(",", "|")),
        ('"0","0","1,25"\n"1500,5",0,0\n-2,"3,5",0\n-2,"-3,5",0\n', "sep=;\n" + BARS.replace(",", ";")),
        ("Roof of hall 2\n\n" + HEADED.replace("\n3", "\n,,,\n# ring\n3") + "Total,4,,\n", "I,J\n" + BARS),
        (
            "z\tNAME\ty\tx\n1.25\tTop\t0\t0\n0\tB\t0\t1500.5\n0\tC\t3.5\t-2\n0\tD\t-3.5\t-2",
            "to,from\nb,top\nc,top\nd,top\nc,b",
        ),
        (
            "N7,0,0,1.25\nN2,1500.5,0,0\nN30,-2,3.5,0\nN1,-2,-3.5,0",
            "M1,N7,N2\nM2,N7,N30\nM3,N7,N1\nM4,N2,N30",
        ),
        (
            HEADED.replace("Node,X,Y,Z", "Node No X (m) Y (m) Z (m)").replace(",", " "),
            "# Node i Node j\n" + BARS.replace(",", " "),
        ),
        (HEADED.replace("Node,", ""), "Start node,End node\n" + BARS),
        (
            HEADED.replace("Node,X,Y,Z", "節点番号,Ｘ座標,Ｙ座標,Ｚ座標").encode("cp932"),
            ("始点,終点\n" + BARS).encode("utf-16"),
        ),
        (("Höhe über Grund\n" + NODES).encode("cp1252"), BARS.encode("utf-8-sig")),
    ],
)
def test_tables_are_read_as_people_save_them_in_either_order(tmp_path, nodes, members):
    assert_is_the_tripod(read_tables(written(tmp_path, nodes, members)))
    assert_is_the_tripod(read_tables(written(tmp_path, members, nodes)))


@pytest.mark.parametrize(
    "text",
    [
        f"{NODES}\n{BARS}",
        f"*MEMBERS\n{BARS}*NODES\n{NODES}",
        f"{HEADED}from,to\n{BARS}",
        "id,x,y,z,,id,i,j\n1,0,0,1.25,,1,1,2\n2,1500.5,0,0,,2,1,3\n3,-2,3.5,0,,3,1,4\n4,-2,-3.5,0,,,,\n,,,,,4,2,3",
        "x1,y1,z1,x2,y2,z2\n0,0,1.25,1500.5,0,0\n0,0,1.25,-2,3.5,0\n0,0,1.25,-2,-3.5,0\n1500.5,0,0,-2,3.5,0",
    ],
)
def test_one_file_may_hold_both_tables(tmp_path, text):
    assert_is_the_tripod(read_tables(written(tmp_path, text)))


@pytest.mark.parametrize("text", [f"{NODES}\n{BARS}", f"{HEADED}from,to\n{BARS}"])
def test_the_name_of_a_file_does_not_mislead(tmp_path, text):
    for name in ("fixed arch", "truss bars", "points"):
        assert_is_the_tripod(read_tables(written(tmp_path, text, names=[name])))


def test_a_remark_among_the_rows_keeps_their_headings(tmp_path):
    nodes = "z,y,x\n1.25,0,0\n\nNodes of the base\n0,0,1500.5\n0,3.5,-2\n0,-3.5,-2\n"
    assert_is_the_tripod(read_tables(written(tmp_path, nodes, BARS)))


def test_a_workbook_has_a_table_on_each_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Drawn by the roof group"])
    bars, nodes = book.create_sheet("Bars"), book.create_sheet("Sheet3")
    for start, end in MEMBERS:
        bars.append([None, start + 1, str(end + 1)])
    for row in (["x", "y", "z"], ["[cm]", "[cm]", "[mm]"], *([x, y, 10 * z] for x, y, z in POINTS)):
        nodes.append(row)
    book.save(tmp_path / "roof.xlsx")
    wireframe = read_tables([tmp_path / "roof.xlsx"])
    assert_is_the_tripod(wireframe)
    assert wireframe.length_unit == "cm"


def test_whole_coordinates_are_told_from_members(tmp_path):
    wireframe = read_tables(written(tmp_path, "1 2\n2 3\n3 4\n", "0 0 0\n1 0 2\n2 0 2\n3 0 0\n"))
    assert wireframe.points.tolist() == [[0, 0, 0], [1, 0, 2], [2, 0, 2], [3, 0, 0]]


def test_supports_loads_and_areas_come_from_their_tables(tmp_path):
    members = "from,to,A (cm²)\n1,2,10\n1,3,10\n1,4,2.5\n2,3,10\n"
    loads = "Node,Fx [N],Fz [kN]\n1,100,-2\n1,0,-1\n"
    supports = "Node,UX,UY,UZ\n2,1,1,1\n3,no,no,yes\n4,1,1,1\n"
    source = read_import(written(tmp_path, loads, HEADED, supports, members))
    model, _ = source.model(Choices("m", "kN"))
    assert [(each.nodes, each.fix) for each in model.structure.supports] == [
        ((2, 4), tuple("xyz")),
        ((3,), ("z",)),
    ]
    assert [(each.nodes, each.force) for each in model.loads] == [((1,), (0.1, 0, -3))]
    areas = [model.structure.sections[name].area for *_, name in model.structure.members]
    assert areas == pytest.approx([1e-3, 1e-3, 2.5e-4, 1e-3])


def test_a_list_of_nodes_is_known_by_the_name_of_its_file(tmp_path):
    paths = written(tmp_path, "1\n", NODES, "2\n3\n4\n", BARS, names=["loaded_nodes", "n", "fixed", "m"])
    wireframe = read_tables(paths)
    assert (wireframe.loads, list(wireframe.supports)) == ([(0, None)], [1, 2, 3])


@pytest.mark.parametrize(
    ("nodes", "members", "message"),
    [
        (NODES.replace("3.5,0\n-2", "abc,0\n-2"), BARS, "a.csv: Line 3, column 2: “abc” is not a number"),
        (NODES.replace("-2,3.5,0", "n/a,n/a,0"), BARS, "Line 3, column 1"),
        (NODES.replace("-2,3.5,0", "n/a,n/a,n/a"), BARS, "Line 3, column 1"),
        (NODES.replace("-2,3.5,0", "#REF!,#REF!,#REF!"), BARS, "Line 3, column 1"),
        (NODES.replace("-2,3.5,0", "-2,3.5"), BARS, "Line 3: It has 2 cells"),
        (HEADED.replace("3.5,0\n4", "3,5,0\n4"), BARS, "Line 4: .* decimal comma"),
        (HEADED.replace("\n3,", "\n2,"), BARS, "Line 4: Node “2” is given twice"),
        (HEADED, "NaN,2\n" + BARS, "Line 1, column 1: There is no node “NaN”"),
        (HEADED, 'i,j,section\n1,2,"rib\n1,3,rib\n', "b.csv: Line 2: A quotation mark is not closed"),
        (HEADED, BARS + "2,9\n", "b.csv: Line 5, column 2: There is no node “9”"),
        (HEADED, "1,1,2\n2,1,3\n3,1,4\n4,2,9\n", "Line 4, column 3: There is no node “9”"),
        ("x\ty\tz\n0\t0\t1,250\n2\t0\t0\n", "1,2", "could mean 1250 or 1.250"),
        (HEADED, "1,2,1\n2,3,1\n3,4,1\n", "“member, from, to” or “from, to, section”"),
        (HEADED.replace("Z", "Z (furlong)"), BARS, "must be one of: mm"),
        (HEADED.replace("Y", "X"), BARS, "mean the same"),
        (HEADED, "", "table of members is missing"),
        (b"\xd0\xcf\x11\xe0", BARS, "Save it as a plain .xlsx"),
    ],
)
def test_a_fault_or_an_ambiguity_is_named(tmp_path, nodes, members, message):
    with pytest.raises(ModelError, match=message):
        read_tables(written(tmp_path, nodes, members))


def test_a_first_row_with_a_slip_is_not_left_out_in_silence(tmp_path):
    notes = read_tables(written(tmp_path, NODES, "l,2\n" + BARS)).notes
    assert notes == ["Line 1 of b.csv is taken for a title, and is left out."]


def test_files_past_the_limits_are_refused_before_they_are_parsed(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "_likeliest_separator", None)
    monkeypatch.setattr(openpyxl, "load_workbook", None)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("sheet.xml", bytes(cells.MAX_UNPACKED_BYTES + 1))
    long, wide = written(tmp_path, "1,2\n" * (cells.MAX_ROWS + 1), "," * (cells.MAX_CELLS + 1))
    for path in (long, wide, tmp_path / "big.xlsx"):
        with pytest.raises(ModelError, match="limit"):
            read_tables([path])


@QUICK
@given(
    st.lists(st.tuples(*[st.integers(-(10**7), 10**7)] * 3), min_size=3, max_size=8, unique=True),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("  ", "."), (" ", ",")]),
    st.sampled_from([1, 2, 4]),
    st.sampled_from(["utf-8-sig", "utf-16", "cp932", "cp1252"]),
    st.tuples(st.booleans(), st.booleans(), st.booleans()),
)
def test_any_saved_lattice_is_read_back(tmp_path_factory, whole, marks, decimals, encoding, layout):
    (separator, point), (headed, numbered, swapped) = marks, layout
    points, chain = np.array(whole) / 10**decimals, [[i, i + 1] for i in range(1, len(whole))]
    coordinates = [[f"{each:.{decimals}f}".replace(".", point) for each in row] for row in points]
    tables = []
    for header, rows in ((["x", "y", "z"], coordinates), (["from", "to"], chain)):
        lines = [["id"] * numbered + header] * headed + [
            [i] * numbered + row for i, row in enumerate(rows, 1)
        ]
        tables.append("\r\n".join(separator.join(map(str, line)) for line in lines).encode(encoding))
    folder = tmp_path_factory.getbasetemp()
    wireframe = read_tables(written(folder, *(tables[::-1] if swapped else tables)))
    assert wireframe.points == pytest.approx(points)
    assert (wireframe.members + 1).tolist() == chain


_PIECES = [
    *'0123\n\n,,;\t -."#',
    "x",
    "y",
    "z",
    "from",
    "to",
    "node",
    "fz",
    "ux",
    "area",
    "x1",
    "x2",
    "loads",
]
_PIECES += [
    "supports",
    "(mm)",
    "1e308",
    "1e-300",
    "nan",
    "²",
    "٣",
    "sep=",
    "1,000",
    "\0",
    "N1",
    NODES,
    BARS,
    HEADED,
]
SCRAMBLED = st.lists(st.sampled_from(_PIECES), max_size=25).map("".join)


@settings(QUICK, max_examples=400)
@given(st.tuples(SCRAMBLED | st.binary(max_size=40), SCRAMBLED), st.sampled_from(["", NODES, HEADED]))
def test_any_table_gives_a_model_or_a_clear_error(tmp_path_factory, contents, nodes):
    try:
        model, notes = read_import(written(tmp_path_factory.getbasetemp(), *contents, nodes)).model(Choices())
    except ModelError as error:
        assert error.reason  # noqa: PT017
    else:
        assert model.structure.members
        assert notes


@QUICK
@given(SCRAMBLED, st.booleans(), st.integers(0, 2))
def test_any_paste_gives_cells_or_a_clear_error(text, of_nodes, left):
    columns = [(axis, "m") for axis in "xyz"] if of_nodes else [("From", ""), ("To", ""), ("Section", "")]
    with contextlib.suppress(ModelError):
        assert {len(row) for row in pasted(text, columns, 1, left, 4).rows} == {3}


@pytest.mark.parametrize("failed", ["#DIV/0!", "#REF!", "#N/A", "####"])
def test_a_member_whose_id_is_a_spreadsheet_error_is_not_taken_for_a_remark(failed, tmp_path):
    members = f"Member,From,To,Section\n{failed},1,2,main rib\n2,1,3,rib\n3,1,4,rib\n4,2,3,ring\n"
    assert_is_the_tripod(read_tables(written(tmp_path, HEADED, members)))
