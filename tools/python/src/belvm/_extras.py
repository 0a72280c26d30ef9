"""The optional dependencies."""

from importlib.util import find_spec

MODULES = {
    "arrow": ["pyarrow"],
    "pandas": ["pandas", "pyarrow"],
    "polars": ["polars"],
    "dask": ["dask", "fsspec", "pandas", "pyarrow"],
}


def require(extra: str) -> None:
    missing = [name for name in MODULES[extra] if not find_spec(name)]
    if missing:
        advice = f"this needs {' and '.join(missing)}: pip install 'bellows-vm[{extra}]'"
        raise ModuleNotFoundError(advice, name=missing[0])
