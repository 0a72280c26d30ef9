"""Bellows reads line-oriented text files from a short description of their format.

`read_table` and `read` find a file's format and read it. Or get a `Program` from `compile`, `load` or
`gallery`, then call its `read`, `records`, `table` or `check`.
"""

from ._errors import BytecodeError, CompileError, CompileWarning, DataError, DataWarning, Error
from ._finding import detect, infer, read, read_table
from ._input import Data
from ._loading import compile, gallery, list_formats, load
from ._native import VERSION
from ._program import Program
from ._reading import Options
from ._rejects import Reject
from ._table import Table

__version__ = VERSION
__all__ = [
    "BytecodeError",
    "CompileError",
    "CompileWarning",
    "Data",
    "DataError",
    "DataWarning",
    "Error",
    "Options",
    "Program",
    "Reject",
    "Table",
    "compile",
    "detect",
    "gallery",
    "infer",
    "list_formats",
    "load",
    "read",
    "read_table",
]
