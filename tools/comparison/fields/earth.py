"""The usual readers of the formats of earth science, navigation and radio engineering."""

from __future__ import annotations

import cmath
import math
import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from importlib import import_module
from pathlib import Path
from typing import Any

from ..tables import Reader, Tables


def lines_of(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8", errors="replace").splitlines()


def read_las(path: Path) -> Tables:
    log = import_module("lasio").read(str(path), mnemonic_case="preserve")
    columns: dict[str, list[object]] = {}
    for position, curve in enumerate(log.curves, 1):
        name = curve.original_mnemonic or str(position)
        if len(curve.data) and curve.data.dtype.kind == "f":
            columns.setdefault(name, list(curve.data))
    return {"row": columns}


def rinex_body(path: Path) -> list[str]:
    with import_module("georinex.rio").opener(path) as file:
        return list(file.read().partition("END OF HEADER")[2].splitlines())


def moment(words: Sequence[str]) -> datetime:
    year, month, day, hour, minute = map(int, words[:5])
    return datetime(year if year > 99 else (year + 20) % 100 + 1980, month, day, hour, minute) + timedelta(
        seconds=float(words[5])
    )


def in_file_order(data: Any, keys: list[tuple[datetime, str]]) -> Any:
    """georinex sorts by time and satellite, so its rows are looked up in the order of the file."""
    return data.to_dataframe(dim_order=["time", "sv"]).reindex(keys)


def read_rinexnav(path: Path) -> Tables:
    data = import_module("georinex").rinexnav(path)
    keys: list[tuple[datetime, str]] = []
    seen: Counter[tuple[datetime, str]] = Counter()
    for line in rinex_body(path):
        if found := re.match(r"([A-Z]?)([ \d]\d)((?: +\d+){6}(?:\.\d)?)", line[:23]):
            key = moment(found[3].split()), f"{found[1] or data.svtype[0]}{int(found[2]):02}"
            keys.append((key[0], f"{key[1]}_{seen[key]}") if seen[key] else key)
            seen[key] += 1
    frame = in_file_order(data, keys)
    names = {"eccentricity": "Eccentricity", "sqrt_a": "sqrtA", "i0": "Io", "toe": "Toe", "idot": "IDOT"}
    return {"message": {ours: frame[theirs] for ours, theirs in names.items() if theirs in frame}}


def read_rinexobs(path: Path) -> Tables:
    data = import_module("georinex").rinexobs(path)
    keys: list[tuple[datetime, str]] = []
    time = None
    for line in rinex_body(path):
        if found := re.match(r">?((?: +\d+){6}\.\d+) +(\d)", line):
            time = moment(found[1].split()) if found[2] in "016" else None
        if time:
            listed = line[:3] if data.version >= 3 else line[32:68]
            keys += [(time, name.replace(" ", "0")) for name in re.findall(r"[A-Z][ \d]\d", listed)]
    frame = in_file_order(data, keys)
    return {"observation": {f"obs.{code}.value": frame[code] for code in frame if frame[code].notna().any()}}


def read_sp3(path: Path) -> Tables:
    """georinex fills the places of absent satellites with chance values, so only whole files can agree."""
    positions = import_module("georinex").load_sp3(path, None)["position"].values.reshape(-1, 3)
    return {"position": dict(zip("xyz", positions[positions.any(axis=1)].T))}


def read_tle(path: Path) -> Tables:
    lines, sgp4 = lines_of(path), import_module("sgp4.api")
    sets = [
        sgp4.Satrec.twoline2rv(first, second[:69])
        for first, second in zip(lines, lines[1:])
        if first.startswith("1 ") and second.startswith("2 ")
    ]
    turns_a_day = 1440 / math.tau
    columns = {
        "inclination": [math.degrees(one.inclo) for one in sets],
        "eccentricity": [one.ecco for one in sets],
        "bstar": [one.bstar for one in sets],
        "nddot": [one.nddot * turns_a_day * 1440**2 for one in sets],
        "mean_motion": [one.no_kozai * turns_a_day for one in sets],
    }
    return {"satellite": columns}


def read_epw(path: Path) -> Tables:
    with path.open(encoding="latin1") as file:
        frame, _ = import_module("pvlib.iotools").read_epw(file)
    names = {
        "dry_bulb": ("temp_air", 99.9),
        "global_horizontal": ("ghi", 9999),
        "wind_speed": ("wind_speed", 999),
        "visibility": ("visibility", 9999),
        "snow_depth": ("snow_depth", 999),
        "albedo": ("albedo", 999),
        "precipitation_hours": ("liquid_precipitation_quantity", 99),
    }
    return {"hour": {ours: frame[name].mask(frame[name] == null) for ours, (name, null) in names.items()}}


def read_asc(path: Path) -> Tables:
    with import_module("rasterio").open(path, DATATYPE="Float64") as grid:
        cells = grid.read(1, masked=True).filled(math.nan)
    return {"row": {str(number): column for number, column in enumerate(cells.T, 1)}}


def read_worldfile(path: Path) -> Tables:
    """affine moves the origin from the first pixel's centre to its corner."""
    matrix = import_module("affine").loadsw(path.read_text())
    x, y = matrix * (0.5, 0.5)
    values = {"x_scale": matrix.a, "x_skew": matrix.b, "y_skew": matrix.d, "y_scale": matrix.e}
    return {"worldfile": {name: [value] for name, value in {**values, "x_origin": x, "y_origin": y}.items()}}


def read_nmea(path: Path) -> Tables:
    pynmea2 = import_module("pynmea2")
    sentences = [pynmea2.parse(line) for line in lines_of(path) if line.strip()]
    fixes = [one for one in sentences if getattr(one, "sentence_type", "") in ("GGA", "RMC", "GLL", "GNS")]
    columns = {
        "latitude": [fix.latitude if fix.lat else None for fix in fixes],
        "longitude": [fix.longitude if fix.lon else None for fix in fixes],
        "speed": [getattr(fix, "spd_over_grnd", None) for fix in fixes],
        "date": [getattr(fix, "datestamp", None) for fix in fixes],
    }
    return {"fix": columns}


def read_igc(path: Path) -> Tables:
    with path.open(encoding="latin1") as file:
        errors, fixes = import_module("aerofiles.igc").Reader().read(file)["fix_records"]
    if errors:
        raise ValueError(errors[0])
    names = {
        "latitude": "lat",
        "longitude": "lon",
        "pressure_altitude": "pressure_alt",
        "gnss_altitude": "gps_alt",
    }
    columns = {ours: [fix[theirs] for fix in fixes] for ours, theirs in names.items()}
    return {"fix": {**columns, "time": [datetime.strftime(fix["datetime"], "%FT%TZ") for fix in fixes]}}


def spellings(value: complex, notation: str) -> dict[str, Any]:
    """Angles are left out, because they do not survive a magnitude of 0 or a full turn."""
    if notation == "ri":
        return {"real": value.real, "imag": value.imag}
    return {"mag": cmath.polar(value)[0]} if notation == "ma" else {"db": 20 * math.log10(abs(value))}


def read_touchstone(path: Path) -> Tables:
    file = import_module("skrf.io.touchstone").Touchstone(str(path))
    frequencies, matrices = file.get_sparameter_arrays()
    columns: dict[str, list[object]] = {"frequency": list(frequencies)}
    between = "_" if file.rank >= 10 else ""
    for matrix in matrices if file.parameter == "s" else []:
        for i, row in enumerate(matrix, 1):
            for j, value in enumerate(row, 1):
                for part, number in spellings(value, file.format).items():
                    columns.setdefault(f"S{i}{between}{j}_{part}", []).append(number)
    return {"point": columns}


READERS: dict[str, Reader] = {
    "las": Reader("lasio", read_las),
    "rinexnav": Reader("georinex", read_rinexnav),
    "rinexobs": Reader("georinex", read_rinexobs),
    "sp3": Reader("georinex", read_sp3),
    "tle": Reader("sgp4", read_tle),
    "epw": Reader("pvlib", read_epw),
    "asc": Reader("rasterio", read_asc),
    "worldfile": Reader("affine", read_worldfile),
    "nmea": Reader("pynmea2", read_nmea),
    "igc": Reader("aerofiles", read_igc),
    "touchstone": Reader("scikit-rf", read_touchstone, 1e-7),
    "ghcnd": Reader(),
    "hurdat2": Reader(),
}
