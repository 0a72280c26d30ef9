"""Meshes, matrices and finite-element models."""

import re
import struct

import pytest
from gallery import fault, refusal, sample, table, tree

PLY = "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\n"
TSP = "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}\n"
VTK = "# vtk DataFile Version 5.1\n\nASCII\nDATASET POLYDATA\n"
MSH4 = "$MeshFormat\n{} 0 8\n$EndMeshFormat\n$Nodes\n{}\n$EndNodes\n"
TRIANGLE = '[{"v":1},{"v":2},{"v":3}]'

# The edition, the data, the record, and some of its columns with their cells parted by blanks.
READ = [
    ("obj@2", fault("obj-empty-index"), "face", {"corner": TRIANGLE.replace("}", ',"vt":null,"vn":null}')}),
    ("obj@2", fault("obj-not-utf8"), "face", {"block.material": "grøn", "corner": TRIANGLE}),
    ("obj@2", fault("obj-lines-as-text"), "line", {"corner": TRIANGLE}),
    ("obj@2", fault("obj-lines-as-text"), "point", {"v": "[2]"}),
    ("obj@2", fault("obj-bzip2"), "face", {"corner": TRIANGLE}),
    ("obj@2", "v 1 2 3 4\nv 1 2 3 5 6 7\nv 1 2 3\n", None, {"w": "4  ", "red": " 5 ", "blue": " 7 "}),
    ("mtx@2", fault("mtx-one-percent-banner"), None, {"row": "1", "column": "2", "value": "3.5"}),
    (
        "mtx@2",
        "%%MatrixMarket matrix array real general\n2 2\n5\n6\n7\n8\n",
        None,
        {"row": "1 2 1 2", "column": "1 1 2 2"},
    ),
    (
        "mtx@2",
        "%%MatrixMarket matrix array real skew-symmetric\n3 3\n5\n6\n7\n",
        None,
        {"row": "2 3 3", "column": "1 1 2"},
    ),
    ("mtx@2", "%%MatrixMarket vector coordinate real general\n4 1\n3 9\n", None, {"row": "3", "value": "9"}),
    ("ply@2", fault("ply-bare-header-line"), None, {"x": "0 1 0"}),
    ("ply@2", fault("ply-bare-header-line"), "face", {"vertex_indices": "[0,1,2]"}),
    (
        "ply@2",
        PLY + "element face 1\nproperty list uchar int vertex_index\nproperty int a\n"
        "property list uchar float uv\nproperty int b\nend_header\n1\n1 0 7 2 3 4 8\n",
        "face",
        {"property.a": "7", "list.uv": "[3,4]", "property.b": "8"},
    ),
    (
        "ply@2",
        PLY + "element edge 1\nproperty int from\nend_header\n1\n5\n",
        "row",
        {"element.name": "edge", "property.from": "5"},
    ),
    ("off@2", "STCNOFF 1 0 0\n1 2 3 4 5 6 7 8 9 10 11 12\n", None, {"nx": "4", "alpha": "10", "t": "12"}),
    ("tsp@2", fault("tsp-fixed-edges"), None, {"x": "0 3 0", "y": "0 0 4"}),
    ("tsp@2", fault("tsp-fixed-edges"), "fixed_edge", {"from": "1", "to": "3"}),
    (
        "tsp@2",
        fault("tsp-explicit-weights"),
        "weight",
        {"row": "1 2 2 3 3 3", "column": "1 1 2 1 2 3", "value": "0 5 0 7 9 0"},
    ),
    ("tsp@2", TSP.format("UPPER_ROW", "5 7 9"), "weight", {"row": "1 1 2", "column": "2 3 3"}),
    ("tsp@2", TSP.format("LOWER_ROW", "5 7 9"), "weight", {"row": "2 3 3", "column": "1 1 2"}),
    ("tsp@2", TSP.format("UPPER_COL", "5 7 9"), "weight", {"row": "1 1 2", "column": "2 3 3"}),
    ("tsp@2", TSP.format("LOWER_DIAG_COL", "0 5 7 0 9 0"), "weight", {"row": "1 2 3 2 3 3"}),
    ("msh@2", fault("msh-periodic-as-text"), "pair", {"slave": "2", "master": "1"}),
    (
        "msh@2",
        sample("msh@2") + '$NodeData\n1\n"heat flux"\n1\n0.5\n3\n0\n2\n1\n4 7 8\n$EndNodeData\n',
        "datum",
        {"section.time": "0.5", "id": "4", "value": "[7,8]"},
    ),
    ("msh4@2", MSH4.format(4.1, "1 4 2 9\n2 1 0 4\n8\n9\n2\n3" + "\n0 0 0" * 4), None, {"id": "8 9 2 3"}),
    ("msh4@2", MSH4.format(4, "1 1\n5 2 0 1\n7 1 2 3"), None, {"id": "7", "z": "3"}),
    (
        "vtk@2",
        VTK + "LINES 4 7\nOFFSETS int\n0 2 4 7\nCONNECTIVITY int\n0 1 2 3\n4 5 6\n",
        "cell",
        {"index": "[0,1] [2,3] [4,5,6]"},
    ),
    ("vtk@2", VTK + "FIELD f 1\ntag 1 2 string\nab\ncd\n", "string", {"string": "ab cd"}),
    (
        "bvh@2",
        sample("bvh@2", r"Spine\n *\{", "Spine {"),
        "joint",
        {"name": "Pelvis Spine Site", "parent": " 1 2"},
    ),
    ("nastran", "GRID\t1\t\t1.\t2.-3    3. $ 4, 5\n", None, {"x": "1", "y": "2E-3", "z": "3"}),
    ("nastran", "GRID*,1,,1.,2.\n*,3.\n", None, {"z": "3"}),
    ("nastran", "CHEXA,1,2,3,4,5,6,7,8,+A\n+A,9,10\n", "element", {"g.6": "8", "g.8": "10"}),
    ("nastran", "PBEAM,1\n,\n\t\t2.\n", "card", {"field.2": "1", "field.19": "2"}),
    ("abaqus", "*ELEMENT,TYPE=C3D8R\n1,1,2,3,4\n5,6,7,8,\n2,8,7,6,5,4,3,2,1,\n", "element", {"id": "1 2"}),
    ("abaqus", "*Node\n1,2.,3.\n*Solid Section\n,\n*Node Print\nU\n", None, {"id": "1", "y": "3"}),
]

REFUSED = [
    ("obj@2", "Some other file\n", "not a statement of OBJ"),
    ("obj@2", "v 0 0 0\nf 1 1", "cut short"),
    ("mtx@2", sample("mtx@2", "3 3  750", "4 3  750"), "outside the matrix"),
    ("mtx@2", sample("mtx@2", "3 3 5", "3 3 6"), "record 6 of 6"),
    ("ply@2", PLY + "end_header\n1 2\n", "expected the end of the line"),
    ("off@2", "OFF BINARY\n", "binary OFF"),
    ("off@2", "4OFF\n1 0 0\n1 2 3 4\n", "three dimensions"),
    ("tsp@2", TSP.format("UPPER_ROW", "5 7"), "record 3 of 3"),
    ("msh@2", sample("msh4@2"), "use the format msh4"),
    ("msh4@2", sample("msh4@2", "3 3 1 3", "3 4 1 3"), "as many nodes"),
    ("vtk@2", sample("vtk@2", "(?s)CELL_TYPES.*"), "before CELL_TYPES"),
    ("vtk@2", sample("vtk@2", "POINT_DATA 4", "POINT_DATA 3"), "as many points"),
    ("bvh@2", sample("bvh@2", r"\}\nMOTION", "MOTION"), "not closed"),
    ("bvh@2", sample("bvh@2", " -1.40"), "found the end of the line"),
    ("nastran", "GRID,1,,1.\n=,*1\n", "replication"),
    ("nastran", "SOL 101\nCEND\n", "before BEGIN BULK"),
    ("nastran", "CQUAD4,1,1,2,3,4\n", "lacks grid points"),
    ("nastran", "chr1\t10\t20\n", "common card"),
    ("abaqus", "*Element, type=C3D8\n1, 1, 2, 3\n", "the end of the file"),
    ("abaqus", "* A list item, in prose\n* And another!\n", "not a keyword"),
]

FLOATS = struct.pack("<12fH", *[-1.7] * 12, 0)  # not UTF-8
BINARY = [
    (["stl"], b"solid part".ljust(80) + struct.pack("<I", 1) + FLOATS),
    (["stl"], b"solid part\n".ljust(80) + struct.pack("<I", 1) + FLOATS),
    (["stl"], b"\xff made by a scanner".ljust(80) + struct.pack("<I", 1) + FLOATS),
    (["ply", "ply@2"], b"ply\nformat binary_little_endian 1.0\nend_header\n" + FLOATS),
    (["vtk", "vtk@2"], b"# vtk DataFile Version 3.0\n\nBINARY\nDATASET POLYDATA\n" + FLOATS),
    (["msh", "msh@2"], b"$MeshFormat\n2.2 1 8\n" + FLOATS),
    (["msh4", "msh4@2"], b"$MeshFormat\n4.1 1 8\n" + FLOATS),
]


@pytest.mark.parametrize(("edition", "data", "record", "columns"), READ, ids=[row[0] for row in READ])
def test_variant_is_read(edition, data, record, columns):
    found = table(edition, data, record)
    assert {name: " ".join(found[name]) for name in columns} == columns


@pytest.mark.parametrize(("edition", "data", "message"), REFUSED, ids=[row[0] for row in REFUSED])
def test_fault_is_refused(edition, data, message):
    assert message in refusal(edition, data)


@pytest.mark.parametrize(("editions", "data"), BINARY, ids=[row[0][0] for row in BINARY])
def test_binary_file_is_refused_as_such(editions, data):
    for edition in editions:
        assert re.search(f"error: .*binary {edition[:3].upper()}", refusal(edition, data))


def test_nastran_equation_stays_whole():
    data = "BEGIN BULK\nDEQATN         1F(a,b) = a +\n        b\n"
    assert tree("nastran", data)["cards"][1] == {"id": 1, "equation": "F(a,b) = a + b"}
