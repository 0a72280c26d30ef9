"""The usual readers of structures, simulations and spectra."""

from __future__ import annotations

import contextlib
import io
import math
import re
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

from ..tables import Reader, Tables

SINGLE = 1e-5  # MDAnalysis keeps single precision
BOHR = 0.5291772105638411  # in Angstrom, as ASE has it
HARTREE = 27.21138505  # in eV, as cclib has it


def columns(names: str, rows: Iterable[Iterable[object]]) -> dict[str, list[object]]:
    table = [list(row) for row in rows]
    return {name: [row[index] for row in table] for index, name in enumerate(names.split())}


def ase_frames(path: Path, kind: str) -> Any:
    return import_module("ase.io").read(path, ":", format=kind, do_not_split_by_at_sign=True)


def universe(path: Path, kind: str) -> Any:
    return import_module("MDAnalysis").Universe(str(path), topology_format=kind, format=kind, to_guess=())


def topology(path: Path, kind: str) -> Any:
    return import_module("MDAnalysis").Universe(str(path), topology_format=kind, to_guess=())


def xyz(path: Path) -> Tables:
    frames = ase_frames(path, "extxyz")
    table = columns("x y z", (place for frame in frames for place in frame.positions))
    if all(frame.calc and "forces" in frame.calc.results for frame in frames):
        table["property.forces_3"] = [force[2] for frame in frames for force in frame.calc.results["forces"]]
    return {"atom": table}


def pdb(path: Path) -> Tables:
    structure = import_module("gemmi").read_pdb(str(path), split_chain_on_ter=True)
    # gemmi gathers the atoms of a residue, wherever they stand.
    atoms = [site for model in structure for site in sorted(model.all(), key=lambda site: site.atom.serial)]
    rows = ((site.atom.name, *site.atom.pos.tolist()) for site in atoms)
    return {"atom": columns("name x y z", rows)}


def mmcif(path: Path) -> Tables:
    cif = import_module("gemmi").cif
    names = "label_atom_id label_comp_id Cartn_x Cartn_y Cartn_z"
    rows = [row for block in cif.read(str(path)) for row in block.find("_atom_site.", names.split())]
    if not rows:
        raise ValueError("no atoms")
    return {"atom": columns(names, (map(cif.as_string, row) for row in rows))}


def sdf(path: Path) -> Tables:
    import_module("rdkit.RDLogger").DisableLog("rdApp.*")
    supplier = import_module("rdkit.Chem").SDMolSupplier(str(path), sanitize=False, removeHs=False)
    molecules = list(supplier)
    atoms = (
        (atom.GetFormalCharge(), *molecule.GetConformer().GetAtomPosition(atom.GetIdx()))
        for molecule in molecules
        for atom in molecule.GetAtoms()
    )
    rows = ((each.GetProp("_Name").lstrip("\ufeff").strip(), each.GetNumBonds()) for each in molecules)
    return {"atom": columns("charge x y z", atoms), "molecule": columns("name nbonds", rows)}


def fractions(frames: Any) -> Tables:
    rows = (
        (symbol, *(round(value, 12) for value in place))
        for frame in frames
        for symbol, place in zip(frame.symbols, frame.get_scaled_positions(wrap=False))
    )
    return {"atom": columns("element x y z", rows)}


def poscar(path: Path) -> Tables:
    """ASE converts Cartesian positions, and guesses the elements that a file does not name."""
    frames = ase_frames(path, "vasp")
    table = dict(fractions(frames)["atom"])
    lines = [line.strip() for line in path.read_text().splitlines()]
    if lines[5][0].isdigit():
        table["element"] = [None] * len(frames[0])
    if any(line.startswith(("C", "c", "K", "k")) for line in lines[6:9]):
        return {"atom": {"element": table["element"]}}
    return {"atom": table}


def xdatcar(path: Path) -> Tables:
    return fractions(ase_frames(path, "vasp-xdatcar"))


def gro(path: Path) -> Tables:
    atoms = universe(path, "GRO").atoms
    return {"atom": {"name": atoms.names, **columns("x y z", (atoms.positions / 10).tolist())}}


def mol2(path: Path) -> Tables:
    frames = universe(path, "MOL2").trajectory
    return {"atom": columns("x y z", (place for frame in frames for place in frame.positions.tolist()))}


def inpcrd(path: Path) -> Tables:
    reader = import_module("MDAnalysis.coordinates.INPCRD").INPReader(str(path))
    return {"atom": columns("x y z", reader.ts.positions.tolist())}


def lammpsdump(path: Path) -> Tables:
    frames = import_module("ase.io").read(path, ":", format="lammps-dump-text", order=False)
    steps = [frame.info["timestep"] for frame in frames for _ in frame]
    header = next(line for line in path.read_text().splitlines() if line.startswith("ITEM: ATOMS"))
    if " x y z" not in header or path.read_text().count(header) < len(frames):
        return {"atom": {"frame.timestep": steps}}
    places = columns("x y z", (place for frame in frames for place in frame.positions))
    return {"atom": {"frame.timestep": steps, **places}}


def cube(path: Path) -> Tables:
    values, atoms = import_module("ase.io.cube").read_cube_data(str(path))
    return {"point": {"value": values.flatten()}, "atom": columns("x y z", atoms.positions / BOHR)}


def typed_atoms(atoms: Any) -> dict[str, Iterable[object]]:
    return {
        "name": atoms.names,
        "type": atoms.types,
        "resname": atoms.resnames,
        "mass": atoms.masses.tolist(),
        "charge": atoms.charges.tolist(),
    }


def prmtop(path: Path) -> Tables:
    return {"atom": typed_atoms(topology(path, "PRMTOP").atoms)}


def psf(path: Path) -> Tables:
    return {"atom": typed_atoms(topology(path, "PSF").atoms)}


def lammpslog(path: Path) -> Tables:
    table = import_module("lammps_logfile").read_log(str(path))
    return {"row": {name: table[name].tolist() for name in table if name != "run_num"}}


def gaussianlog(path: Path) -> Tables:
    """cclib leaves out some of the geometries, so they are compared only where it has them all."""
    data = import_module("cclib.parser").Gaussian(str(path), loglevel=50).parse()
    tables = {
        "mode": {"frequency": getattr(data, "vibfreqs", []), "ir_intensity": getattr(data, "vibirs", [])}
    }
    if path.read_text().count("Standard orientation:") == len(data.atomcoords):
        tables["atom"] = columns("x y z", data.atomcoords.reshape(-1, 3))
        if len(data.scfenergies) == len(data.atomcoords):
            tables["step"] = {"scf_energy": data.scfenergies / HARTREE}
    return tables


def xvg(path: Path) -> Tables:
    values = import_module("numpy").loadtxt(path, comments=["#", "@", "&"], ndmin=2)
    text = path.read_text()
    names = re.findall(r'@\s*xaxis\s+label\s+"(.*)"', text) or ["x"]
    names += re.findall(r'@\s*s\d+\s+legend\s+"(.*)"', text)
    return {"row": dict(zip(dict.fromkeys(names), values.T))}


def jcampdx(path: Path) -> Tables:
    with contextlib.redirect_stdout(io.StringIO()):
        data = import_module("jcamp").readfile(str(path))
    return {"point": {"y": [y for block in data.get("children", [data]) for y in block["y"]]}}


def mgf(path: Path) -> Tables:
    spectra = list(import_module("pyteomics.mgf").read(str(path), use_index=False, read_charges=False))
    peaks = (peak for spectrum in spectra for peak in zip(spectrum["m/z array"], spectrum["intensity array"]))
    masses = [spectrum["params"].get("pepmass", [math.nan])[0] for spectrum in spectra]
    return {"peak": columns("mz intensity", peaks), "spectrum": {"pepmass": masses}}


READERS: dict[str, Reader] = {
    "xyz": Reader("ASE", xyz),
    "pdb": Reader("gemmi", pdb),
    "mmcif": Reader("gemmi", mmcif),
    "sdf": Reader("RDKit", sdf),
    "poscar": Reader("ASE", poscar, SINGLE),
    "xdatcar": Reader("ASE", xdatcar, SINGLE),
    "gro": Reader("MDAnalysis", gro, SINGLE),
    "mol2": Reader("MDAnalysis", mol2, SINGLE),
    "inpcrd": Reader("MDAnalysis", inpcrd, SINGLE),
    "lammpsdump": Reader("ASE", lammpsdump),
    "cube": Reader("ASE", cube, SINGLE),
    "prmtop": Reader("MDAnalysis", prmtop, 1e-4),
    "psf": Reader("MDAnalysis", psf, SINGLE),
    "lammpslog": Reader("lammps-logfile", lammpslog),
    "gaussianlog": Reader("cclib", gaussianlog),
    "xvg": Reader("NumPy", xvg),
    "jcampdx": Reader("jcamp", jcampdx),
    "mgf": Reader("Pyteomics", mgf),
}
