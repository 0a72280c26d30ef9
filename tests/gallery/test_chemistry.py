"""Structures, simulations and spectra."""

import pytest
from gallery import fault, refusal, sample, table, tree

V3000 = fault("sdf-v3000").decode()
MULTI = """LAMMPS (2 Aug 2023)
Per MPI rank memory allocation (min/avg/max) = 2.7 | 2.7 | 2.7 Mbytes
------------ Step              0 ----- CPU =            0 (sec) -------------
TotEng   =        -2.25 KinEng   =         4.5
Press    =        -3.5
------------ Step             50 ----- CPU =          0.1 (sec) -------------
TotEng   =        -2.5 KinEng   =         2.5
Press    =         5.5
Loop time of 0.21 on 1 procs for 50 steps with 500 atoms
"""
BOX = " 250.0000000 250.0000000 250.0000000  90.0000000  90.0000000  90.0000000\n"
VELOCITIES = "   0.1000000" * 6 + "\n" + "  -0.2000000" * 3 + "\n"
ANISOU = "ANISOU    1  N   GLY A   1     2406   1892   1614    198    519   -328       N\n"

# An edition, its data, a record, and some of that record's columns, with | between the cells.
TABLES = [
    ("xyz@2", fault("xyz-extxyz-column-order"), None, {"x": "0.25|1.25", "property.Z": "8|1"}),
    ("xyz@2", '1\nLattice="2 0 0 0 3 0 0 0 4"\nH 1 2 3\n', "vector", {"z": "0|0|4"}),
    (
        "xyz@2",
        '1\nok a="x \\"y\\"" Properties=pos:R:3\n1 2 3\n',
        "frame",
        {"info.ok": "T", "info.a": 'x "y"'},
    ),
    ("pdb@2", fault("pdb-no-model-number"), None, {"model": "1|2", "x": "1.500|3.000"}),
    ("pdb@2", fault("pdb-no-model-number").replace(b"L        2", b"L        7"), None, {"model": "1|7"}),
    ("pdb@2", fault("pdb-resid-5-digits") * 2, None, {"model": "1|1|2|2"}),
    ("pdb@2", fault("pdb-resid-5-digits"), None, {"resid": "9999|10000", "icode": "|"}),
    ("pdb", fault("pdb-resid-5-digits"), None, {"resid": "9999|10000|", "icode": "||"}),
    ("pdb@2", sample("pdb@2", "ATOM      2", "ATOM 100002"), None, {"serial": "1|100002|3|4|6"}),
    ("pdb@2", sample("pdb@2", r"ZN2\+", "ZN1-"), None, {"charge": "||||-1"}),
    (
        "pdb@2",
        sample("pdb@2", "(?=ATOM      2)", ANISOU),
        None,
        {"anisou": "[2406,1892,1614,198,519,-328]||||"},
    ),
    ("sdf@2", V3000, "atom", {"element": "C|O", "x": "0.5|1.75"}),
    ("sdf@2", V3000, "bond", {"from": "1", "to": "2", "order": "1"}),
    (
        "sdf@2",
        V3000.replace("0.25 0 0", "0.25 0 0 MASS=18 -\nM  V30 CHG=-1"),
        "atom",
        {"charge": "0|-1", "isotope": "0|18"},
    ),
    ("sdf@2", fault("sdf-charge-in-text"), "atom", {"charge": "-1|0"}),
    ("sdf@2", sample("sdf@2", "M  CHG.*\n"), "atom", {"charge": "0|-1|0"}),
    ("sdf@2", sample("sdf@2", "M  CHG.*", "M  CHG  1   1   1"), "atom", {"charge": "1|0|0"}),
    ("sdf@2", sample("sdf@2", "Keep", "\nKeep"), None, {"data.NOTE": "A strong base.\n\nKeep dry.|"}),
    ("poscar@2", sample("poscar@2", "Cs Cl\n"), None, {"species": "1|2", "element": "|"}),
    ("poscar@2", sample("poscar@2", "Cs Cl", "Cs_sv/3a5c Cl/77"), None, {"element": "Cs|Cl"}),
    ("poscar@2", sample("poscar@2") + "\n1 2 3\n4 5 6\n", "velocity", {"z": "3|6"}),
    ("xdatcar", fault("xdatcar-touch"), None, {"y": "-0.25000000|0.62500000"}),
    ("xdatcar", fault("xdatcar-second-frame"), None, {"frame": "1|1|2|2", "element": "Na|Cl|Na|Cl"}),
    ("xdatcar", fault("xdatcar-touch") + sample("xdatcar").encode(), "frame", {"scale": "1.0|1|1"}),
    ("gro@2", fault("gro-box-touching"), "vector", {"x": "12000.00000|0.0|0.0", "z": "0.0|0.0|14000.00000"}),
    (
        "gro@2",
        sample("gro@2", r"(   2.50000){3}", "1 2 3 4 5 6 7 8 9"),
        "vector",
        {"x": "1|6|8", "y": "4|2|9"},
    ),
    ("mmcif", sample("mmcif", "8.412 ", "8.412\n"), None, {"Cartn_y": "-1.250|-0.512|-4.020"}),
    ("mol2@2", sample("mol2@2") * 2, None, {"molecule": "1|1|1|2|2|2"}),
    (
        "inpcrd@2",
        sample("inpcrd@2", BOX, VELOCITIES + BOX),
        "velocity",
        {"z": "0.1000000|0.1000000|-0.2000000"},
    ),
    ("inpcrd@2", sample("inpcrd@2", BOX, VELOCITIES + BOX), "inpcrd", {"gamma": "90.0000000"}),
    (
        "cube@2",
        "a\nb\n-1 0 0 0\n1 1 0 0\n1 0 1 0\n2 0 0 0.5\n1 1 0 0 0\n2 4 5\n1 2 3 4\n",
        None,
        {"z": "0|0|0.5|0.5", "component": "4|5|4|5", "value": "1|2|3|4"},
    ),
    ("psf", sample("psf", "4 ION ", "4     "), None, {"segment": "W|W|W|", "name": "OH2|H1|H2|SOD"}),
    ("lammpslog", MULTI, None, {"Step": "0|50", "CPU": "0|0.1", "Press": "-3.5|5.5"}),
    ("lammpslog", MULTI + sample("lammpslog"), None, {"run": "1|1|2|2|2", "Step": "0|50|0|50|100"}),
    ("xvg", '@ yaxis label "g"\n1 2\n&\n3 4\n', None, {"set": "1|2", "x": "1|3", "g": "2|4"}),
    (
        "jcampdx",
        sample("jcampdx", r"(?s)1700 A0.*A3", "1700 4+8-12 16\n1708 a6T@B0"),
        None,
        {"y": "1|2|-3|4|-4|-4|0|5"},
    ),
    (
        "jcampdx",
        "##TITLE=a\n##PEAK TABLE=(XY..XY)\n15,2; 16,100\n##END=\n",
        None,
        {"x": "15|16", "y": "2|100"},
    ),
    ("mgf", sample("mgf"), "spectrum", {"charge": "2|", "charges": "|2+ and 3+"}),
]

REFUSALS = [
    ("xyz", fault("xyz-extxyz-column-order"), "not in columns 2 to 4"),
    ("xyz@2", "1\nProperties=species:S:1:q:R:3\nH 1 2 3\n", "does not name the position"),
    ("xyz@2", sample("xyz@2", "Cl .*\n"), "end of the file"),
    ("pdb@2", sample("mmcif"), "read it as mmcif"),
    ("pdb@2", sample("pdb@2", "ATOM      2", " ATOM      2"), "column 1"),
    ("pdb@2", "Some other file\n", "PDB record"),
    ("sdf@2", sample("sdf@2", "  2  1  0", "  2  0  0"), "more atoms or bonds"),
    ("sdf@2", sample("sdf@2", r"\$\$\$\$\n"), "lacks its"),
    ("sdf@2", V3000.replace("COUNTS 2", "COUNTS 1"), "more atoms than"),
    ("sdf@2", "$RXN\n\n\n\n  1  1\n", "reaction"),
    ("poscar", fault("xdatcar-second-frame"), "read it as xdatcar"),
    ("poscar@2", fault("xdatcar-second-frame"), "read it as xdatcar"),
    ("poscar@2", sample("poscar@2", "1 1\n", "1\n"), "one count for each species"),
    ("xdatcar", sample("xdatcar", "1     1", "1     2"), "expected"),
    ("gro@2", sample("gro@2", "    4\n", "    3\n"), "more atoms than"),
    ("mol2@2", sample("mol2@2", "(?s)@<TRIPOS>BOND.*"), "number of bonds"),
    ("inpcrd@2", sample("inpcrd@2", BOX, VELOCITIES[:73]), "end of the file"),
    ("inpcrd@2", b"CDF\x02\0\0\0\0\n", "NetCDF"),
    ("lammpsdump@2", sample("lammpsdump@2", "OF ATOMS", "OF ENTRIES"), "local and grid"),
    ("cube@2", sample("cube@2", r"  6.14000E-04\n\Z"), "end of the file"),
    ("mmcif", sample("mmcif", r" 2\n#"), "end of the file"),
    ("mmcif", sample("mmcif", r"4.031 \?", "4.031"), "expected the end of the line"),
    ("mmcif", "data_a\nloop_\n_atom_site_label\nC1\n", "small-molecule"),
    ("prmtop", sample("prmtop", "(?s)%FLAG AMBER_ATOM.*"), "cut short"),
    ("prmtop", sample("prmtop", "       0       6       1"), "NBONH"),
    ("psf", sample("psf", "4 !NATOM", "3 !NATOM"), "more atoms than"),
    ("lammpslog", sample("lammpslog", "(?s)Loop.*"), "has not finished"),
    ("lammpslog", sample("lammpslog", "   Step", "---\nkeywords"), "yaml"),
    ("gaussianlog", sample("gaussianlog", " Normal.*"), "has not ended"),
    ("xvg", "1 2\n3 4\n", "directives are missing"),
    ("jcampdx", sample("jcampdx", "1708 B8", "1708 B7"), "last value of the line before"),
    ("jcampdx", sample("jcampdx", "NPOINTS= 8", "NPOINTS= 9"), "fewer points"),
    ("jcampdx", sample("jcampdx", "##END="), "cut short"),
    ("jcampdx", "##TITLE=a\n##NTUPLES=NMR FID\n", "NTUPLES"),
    ("mgf", sample("mgf", r"END IONS\n\Z"), "END IONS"),
]


def editions(cases):
    return [case[0] for case in cases]


@pytest.mark.parametrize(("edition", "data", "record", "expected"), TABLES, ids=editions(TABLES))
def test_variant_gives_its_table(edition, data, record, expected):
    found = table(edition, data, record)
    assert {name: "|".join(found[name]) for name in expected} == expected


@pytest.mark.parametrize(("edition", "data", "cause"), REFUSALS, ids=editions(REFUSALS))
def test_refusal_names_the_cause(edition, data, cause):
    assert cause in refusal(edition, data).splitlines()[0]


def test_poscar_names_and_counts_may_run_over_lines():
    species = tree("poscar@2", fault("poscar-wrapped"))["species"]
    assert [len(each["atoms"]) for each in species] == [1] * 21 + [2]
    assert species[-1]["atoms"][-1] == {"element": "Ti", "x": 0.22, "y": 0.5, "z": 0.5, "label": ""}
