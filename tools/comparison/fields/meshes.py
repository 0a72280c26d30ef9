"""The usual readers of meshes, matrices and models."""

from __future__ import annotations

import re
from collections.abc import Iterable
from importlib import import_module
from itertools import zip_longest
from pathlib import Path
from typing import Any

from ..tables import Reader, Tables

SINGLE = 1e-6
ELEMENTS = "C(QUAD[48R]|TRIA[36R]|SHEAR|BAR|BEAM|BEND|BUSH|GAP|ROD|TUBE|VISC|TETRA|PYRAM|PENTA|HEXA)"


def positions(points: Iterable[Any]) -> dict[str, list[float]]:
    return dict(zip("xyz", (list(map(float, axis)) for axis in zip(*points))))


def cells(lists: Iterable[Iterable[int]]) -> list[str]:
    texts = (",".join(map(str, indices)) for indices in lists)
    return [text and f"[{text}]" for text in texts]


def obj(path: Path) -> Tables:
    reader = import_module("tinyobjloader").ObjReader()
    if not reader.ParseFromFile(str(path)):
        raise ValueError(reader.Error())
    found = reader.GetAttrib()
    vertices, normals = found.vertices, found.normals
    return {
        "vertex": {name: vertices[i::3] for i, name in enumerate("xyz")},
        "normal": {name: normals[i::3] for i, name in enumerate("ijk")},
    }


def mtx(path: Path) -> Tables:
    io = import_module("scipy.io")
    _, _, stored, layout, field, symmetry = io.mminfo(path)
    matrix = io.mmread(path)
    if layout == "array":
        below = {"general": -len(matrix.T), "skew-symmetric": 1}.get(symmetry, 0)
        places = [(r, c) for c in range(len(matrix.T)) for r in range(len(matrix)) if r - c >= below]
        values = [matrix[place] for place in places]
    else:  # SciPy puts the mirrored entries last
        places, values = list(zip(matrix.row, matrix.col))[:stored], matrix.data[:stored]
    entry: dict[str, Any] = {"row": [r + 1 for r, _ in places], "column": [c + 1 for _, c in places]}
    return {"entry": entry if field == "pattern" else {**entry, "value": [float(v.real) for v in values]}}


def ply(path: Path) -> Tables:
    data = import_module("plyfile").PlyData.read(path)
    tables: dict[str, dict[str, Any]] = {
        "vertex": {item.name: data["vertex"][item.name].tolist() for item in data["vertex"].properties}
    }
    if "face" in data:
        tables["face"] = {"vertex_indices": cells(data["face"][data["face"].properties[0].name])}
    return tables


def off(path: Path) -> Tables:
    return {"vertex": positions(import_module("trimesh").load(path, process=False).vertices)}


def stl(path: Path) -> Tables:
    solids = import_module("stl.mesh").Mesh.from_multi_file(str(path), calculate_normals=False)
    return {"vertex": positions(point for solid in solids for point in solid.vectors.reshape(-1, 3))}


def vtk(path: Path) -> Tables:
    reader = import_module("vtkmodules.vtkIOLegacy").vtkDataSetReader()
    reader.SetFileName(str(path))
    reader.Update()
    data = reader.GetOutput()
    tables: dict[str, dict[str, Any]] = {
        "point": positions(map(data.GetPoint, range(data.GetNumberOfPoints())))
    }
    if data.IsA("vtkUnstructuredGrid"):
        numbers = range(data.GetNumberOfCells())
        corners = (data.GetCell(number).GetPointIds() for number in numbers)
        tables["cell"] = {"index": cells(map(ids.GetId, range(ids.GetNumberOfIds())) for ids in corners)}
        tables["cell_type"] = {"cell_type": list(map(data.GetCellType, numbers))}
    return tables


def msh(path: Path) -> Tables:
    gmsh = import_module("meshio.gmsh")
    mesh = gmsh.read(path)
    types = [gmsh.meshio_to_gmsh_type[block.type] for block in mesh.cells for _ in block.data]
    column = "block.type" if b"$MeshFormat\n4" in path.read_bytes().replace(b"\r", b"") else "type"
    return {"node": positions(mesh.points), "element": {column: types}}


def tsp(path: Path) -> Tables:
    problem = import_module("tsplib95").load(path)
    weights = [weight for line in problem.edge_weights for weight in line]
    return {
        "node": {"id": list(problem.node_coords), **positions(problem.node_coords.values())},
        "weight": {"value": weights[problem.type == "SOP" :]},
        "stop": {"id": [stop for tour in problem.tours for stop in tour]},
    }


def cnf(path: Path) -> Tables:
    return {"clause": {"literal": cells(import_module("pysat.formula").CNF(from_file=str(path)).clauses)}}


def bvh(path: Path) -> Tables:
    motion = import_module("bvh").Bvh(path.read_text() + "\n")
    names = [
        f"{joint}.{name}" for joint in motion.get_joints_names() for name in motion.joint_channels(joint)
    ]
    return {"frame": {name: list(map(float, values)) for name, values in zip(names, zip(*motion.frames))}}


def nastran(path: Path) -> Tables:
    model = import_module("pyNastran.bdf.bdf").BDF(debug=None)
    model.read_bdf(path, xref=False, validate=False, punch=b"BEGIN" not in path.read_bytes().upper())
    grids = model.nodes.values()
    elements = [element for element in model.elements.values() if re.fullmatch(ELEMENTS, element.type)]
    corners = zip_longest(*([node or None for node in element.nodes] for element in elements))
    return {
        "grid": {"id": [grid.nid for grid in grids], **positions(grid.xyz for grid in grids)},
        "element": {
            "eid": [element.eid for element in elements],
            **{f"g.{i}": column for i, column in enumerate(corners, 1) if any(column)},
        },
    }


def abaqus(path: Path) -> Tables:
    return {"node": positions(import_module("meshio.abaqus").read(path).points)}


READERS: dict[str, Reader] = {
    "obj": Reader("tinyobjloader", obj, SINGLE),
    "mtx": Reader("SciPy", mtx),
    "ply": Reader("plyfile", ply, SINGLE),
    "off": Reader("trimesh", off),
    "stl": Reader("numpy-stl", stl, SINGLE),
    "vtk": Reader("VTK", vtk, SINGLE),
    "msh": Reader("meshio", msh),
    "msh4": Reader("meshio", msh),
    "tsp": Reader("tsplib95", tsp),
    "cnf": Reader("PySAT", cnf),
    "bvh": Reader("bvh", bvh),
    "nastran": Reader("pyNastran", nastran),
    "abaqus": Reader("meshio", abaqus),
}
