"""The exceptions. They pickle with their attributes, so that they can leave a worker process."""

import warnings
from collections.abc import Sequence
from typing import Any

# bellows_status and bellows_severity
MISMATCH, USAGE, BAD_BYTECODE = 1, 2, 3
SEVERITY_ERROR = 0


class Error(ValueError):
    """Input that Bellows refuses. `str(error)` is what the commands print. What does not apply is None."""

    __module__ = "belvm"

    message: str = ""
    file: str | None = None
    line: int | None = None
    column: int | None = None
    field: str | None = None
    expected: str | None = None
    found: str | None = None
    path: str | None = None
    note: str | None = None
    hint: str | None = None


class DataError(Error):
    """The data does not conform to the description."""

    __module__ = "belvm"


class BytecodeError(Error):
    """The bytecode is damaged, invalid, or from a newer release."""

    __module__ = "belvm"


class CompileError(Error):
    """The description does not compile. The attributes are those of the first of `errors`."""

    __module__ = "belvm"

    errors: Sequence[Error] = ()


class CompileWarning(UserWarning):
    """The description is legal, but surely holds a slip."""

    __module__ = "belvm"


class DataWarning(UserWarning):
    """The data was read, but a person should look at something."""

    __module__ = "belvm"


def text_of(members: dict[str, Any]) -> str:
    return str(members["text"]).rstrip("\n")


def warn(members: dict[str, Any]) -> None:
    """The native module calls this for a reader's warnings and notices."""
    warnings.warn(text_of(members), DataWarning, stacklevel=3)


def with_members(error: Error, members: dict[str, Any]) -> Error:
    for name in Error.__annotations__:
        # Lines count from 1, so 0 is none; but an empty `found` is what was found.
        setattr(error, name, None if members[name] == 0 else members[name])
    return error


def exception_for(members: dict[str, Any]) -> Exception:
    """The native module calls this with the members of a bellows_error."""
    status, text = members["status"], text_of(members)
    if status in (MISMATCH, BAD_BYTECODE):
        return with_members((DataError if status == MISMATCH else BytecodeError)(text), members)
    if status == USAGE:
        return ValueError("\n".join(filter(None, (members[name] for name in ("message", "note", "hint")))))
    return (
        OSError(members["errno"], members["message"], members["file"]) if members["errno"] else OSError(text)
    )


def compile_error(reports: list[dict[str, Any]]) -> Error:
    failures = [report for report in reports if report["severity"] == SEVERITY_ERROR]
    error = CompileError("\n".join(map(text_of, reports)))
    error.errors = [with_members(Error(text_of(failure)), failure) for failure in failures]
    return with_members(error, failures[0])
