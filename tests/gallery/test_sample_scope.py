"""Holds the samples to their opening comments, with files that differ from data.txt by one replacement."""

import re

import pytest
from helpers import SAMPLES, run

# Sample, pattern, replacement, and a part of the JSON.
COVERED = [
    ("cube", r"(?s)    2   -1(.*0\.700000\n).*", r"   -2   -1\g<1>2 4 5\n" + "1 " * 28, '"orbital":[4,5]'),
    ("epw", r",610,", ",9999.,", '"illuminance":[2400,0,2400],"luminance":null'),
    ("gro", r"0\.412  -0\.056 .*", "0.41200  -0.05600   1.07500", '"x":0.41200,"y":-0.05600,"z":1.07500}'),
    ("las", r"(?s)NO (.*)  812\.50 ", r"YES\1  812.50\n", '{"value":[812.50,88.10,2466.0]}'),
    ("mt940", r"(?s)(.*)-\n", r"{1:F01}{4:\n\1-}\n", '"envelope":"F01}{4:","reference":"STMT240305"'),
    ("mtx", r"(?s)coordinate.*", "array complex hermitian\n1 1\n4 0\n", '[{"value":4,"imaginary":0}]'),
    ("off", r"(?s)OFF.*4 4 6", "CNOFF 4 4 6", '"nvertices":4'),
    ("sp3", r"999999\.999999", "999999.000000", '"z":7608.214472,"clock":null'),
    ("tsp", r"(?s)5\nEDGE.*", "1\nEDGE_WEIGHT_TYPE: EUC_3D\nNODE_COORD_SECTION\n1 2 3 4\n", '"z":4'),
    ("vtk", r"VECTORS.*\n", "TENSORS6 s float\n1 2 3 4 5 6\n", '"tuples":[{"value":[1,2,3,4,5,6]},'),
    ("vtk", r"CELLS.*\n.*\n.*", "CELLS 2 3\nOFFSETS int\n0 3\nCONNECTIVITY int\n0 1 2", '"offset":[0,3]'),
]

# Sample, pattern, replacement, and a part of the message.
REFUSED = [
    ("ach", r"0000008000BERTH", "0000008001BERTH", "the batch total differs"),
    ("ach", r"CCD", "ADV", "ADV batches are not covered"),
    ("calc", r"\+ 32", "+ (32", 'expected ")", found "write"'),
    ("calc", r"\+ 32", "+ 32)", 'found ")"'),
    ("conllu", r"\t_\n", "\n", "tenth_column"),
    ("conllu", r"\n3\t", "\n\n3\t", "starting at word 1"),
    ("csv", r"^", "Depths,,,\n", "only one cell"),
    ("deb822", r"Source", " Source", "no field has begun"),
    ("diff", r"\+1\.5\n", "+1.5\n+1.6\n", "more lines than its header says"),
    ("fastq", r"IIII", "III", "differ in length"),
    ("genbank", r"DEFINITION  ", "DEFINITION ", "columns 11-12"),
    ("genbank", r" +1 atgg.*\n", "", "a line of the sequence is missing"),
    ("ghcnd", r"-9999   \n", "\n", "day_31"),
    ("hurdat2", r",    0,   30\n", "\n", "last_radius"),
    ("igra2", r"    46 ", "", "wind_speed"),
    ("las", r"2\.0", "1.2", "only LAS 2.0"),
    ("mol2", r"(?s)@<TRIPOS>BOND.*", "", "the file ends before the atoms and bonds"),
    ("msh", r"2\.2", "4.1", "use the format msh4"),
    ("msh4", r"3 3 1 3", "3 4 1 3", "as many nodes"),
    ("mtx", r"3 3  750", "4 3  750", "outside the matrix"),
    ("obj", r"(?s).*", "Some other file\n", "no vertex"),
    ("pdb", r"(?s).*", "Some other file\n", "no ATOM"),
    ("pdb", r"ATOM      2", " ATOM      2", "column 1"),
    ("ply", r"ascii", "binary_big_endian", "binary"),
    ("poscar", r"Direct\n", "", "Direct or Cartesian"),
    ("rinexnav", r" +1\.872.*\n", "", "7 orbit lines"),
    ("sdf", r"^", "A title\n", "a line too many"),
    ("sdf", r"  1  2  1  0", "  1  3  1  0", "an atom that is not there"),
    ("sexp", r"\(\)\)", "()", 'expected ")", found the end of the file'),
    ("sexp", r"\(\)\)", "()))", 'found ")"'),
    ("srt", r"\n\n", "\n", "a blank line is missing"),
    ("tle", r"2 99902", "2 99903", "different satellites"),
    ("vtk", r"CELLS 2 8", "CELLS 2 9", "differ from the size"),
]


def convert_changed(name, pattern, replacement):
    data, changes = re.subn(pattern, replacement, (SAMPLES / name / "data.txt").read_text(), count=1)
    assert changes == 1
    return run("belvm", "--from", name, "--to", "json", input=data)


@pytest.mark.parametrize(("name", "pattern", "replacement", "result"), COVERED)
def test_variant_is_read(name, pattern, replacement, result):
    done = convert_changed(name, pattern, replacement)
    assert done.returncode == 0, done.stderr.decode()
    assert result in done.stdout.decode()


@pytest.mark.parametrize(("name", "pattern", "replacement", "message"), REFUSED)
def test_fault_is_refused(name, pattern, replacement, message):
    done = convert_changed(name, pattern, replacement)
    assert done.returncode == 1
    assert message in done.stderr.decode()
