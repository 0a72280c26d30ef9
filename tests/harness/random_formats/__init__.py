"""Random descriptions, each with data that conforms and the result that it must give.

Nothing here parses. Each construct is made as a Piece: its source, and a function that writes data for it and
returns what that data means. The data has one meaning only, because keywords start with a K and marks are
ASCII punctuation that no value holds.
"""

import gzip
import random
from dataclasses import dataclass

from .description import saved_source, whole_description
from .document import Document, Place, spoil
from .results import Record, to_json, to_xml

MARKED_ENCODINGS = ["utf-8"] * 10 + ["utf-8-sig", "utf-16", "utf-32"]
DECLARED_ENCODINGS = ["GB18030", "UTF-16BE"]  # these have every character


@dataclass
class Spoiled:
    data: bytes
    place: Place
    json: list | None  # with --keep-going; None if the structure depends on the value


@dataclass
class Case:
    source: str
    saved_source: bytes
    data: bytes
    xml: str
    json: list  # as results.parse_json gives it
    spoiled: Spoiled | None = None  # None if the data has nothing to spoil


def make_case(seed):
    """Sizes go round with the seed, so that among many failures some are small. Below 0 come additions."""
    rng = random.Random(seed)
    encoding, packed = rng.choice(MARKED_ENCODINGS + DECLARED_ENCODINGS), rng.random() < 0.1

    def saved(text):
        return gzip.compress(text.encode(encoding), mtime=0) if packed else text.encode(encoding)

    declared = encoding if encoding in DECLARED_ENCODINGS else None
    source, write = whole_description(rng, 1 + seed % 12, declared, long=seed % 29 == 28, additions=seed < 0)
    document = Document(rng)
    root = Record("root", None, write(document))
    text = document.finish()
    case = Case(source, saved_source(rng, source), saved(text), to_xml(root), to_json(root))
    if document.spans:
        span = rng.choice(document.spans)
        spoiled_text, place = spoil(rng, text, span)
        if span.value:
            span.value.spoiled = True
        case.spoiled = Spoiled(saved(spoiled_text), place, span.value and to_json(root))
    return case
