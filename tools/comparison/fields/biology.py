"""The usual readers of sequences, alignments, annotations, trees and learning data."""

from __future__ import annotations

import gzip
import json
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from io import StringIO
from pathlib import Path
from typing import Any

from ..tables import Reader, Tables


def text(path: Path) -> StringIO:
    data = path.read_bytes()
    return StringIO((gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode(), newline=None)


def columns(items: Iterable[Any], **getters: Callable[[Any], object]) -> dict[str, list[object]]:
    rows = list(items)
    return {name: [get(row) for row in rows] for name, get in getters.items()}


def sequences(dialect: str, path: Path) -> Tables:
    records = import_module("Bio.SeqIO").parse(text(path), dialect)
    return {"entry": columns(records, id=lambda r: r.id, sequence=lambda r: str(r.seq))}


def fastq(path: Path) -> Tables:
    reads = import_module("Bio.SeqIO.QualityIO").FastqGeneralIterator(text(path))
    return {
        "read": columns(reads, id=lambda r: r[0].split()[0], sequence=lambda r: r[1], quality=lambda r: r[2])
    }


def flat_file(dialect: str, path: Path) -> Tables:
    records = list(import_module("Bio.SeqIO").parse(text(path), dialect))
    features = [feature for record in records for feature in record.features]
    table = columns(features, key=lambda f: f.type)
    for name in ("gene", "product", "translation"):
        if any(name in feature.qualifiers for feature in features):
            table[f"qualifiers.{name}"] = [feature.qualifiers.get(name, [None])[0] for feature in features]
    # Biopython gives capitals, whatever the file has.
    source = text(path).read()
    capitals = [str(record.seq) if record.seq.defined else "" for record in records]
    spelled = [letters.lower() if letters[:10].lower() in source else letters for letters in capitals]
    return {"entry": {"sequence": spelled}, "feature": table}


def stockholm(path: Path) -> Tables:
    """Biopython turns each dot into a dash, so the sequences of a file with dots are not compared."""
    records = [
        r for alignment in import_module("Bio.AlignIO").parse(text(path), "stockholm") for r in alignment
    ]
    table = columns(records, id=lambda r: r.id, sequence=lambda r: str(r.seq))
    if any("." in line.split()[-1] for line in text(path) if line.strip() and line[0] != "#"):
        del table["sequence"]
    return {"entry": table}


def phylip(path: Path) -> Tables:
    """Biopython has to be told the dialect."""
    for dialect in ("phylip-relaxed", "phylip", "phylip-sequential"):
        try:
            found = sequences(dialect, path)
        except (ValueError, AssertionError):
            continue
        sites = int(text(path).readline().split()[1])
        if all(len(str(sequence)) == sites for sequence in found["entry"]["sequence"]):
            return found
    raise ValueError("no dialect fits")


def vcf(path: Path) -> Tables:
    variants = list(import_module("pysam").VariantFile(str(path)))
    table = columns(
        variants,
        chrom=lambda v: v.chrom,
        pos=lambda v: v.pos,
        ref=lambda v: v.ref,
        alt=lambda v: v.alts and json.dumps(v.alts, separators=(",", ":")),
        qual=lambda v: v.qual,
    )
    if any("DP" in variant.info for variant in variants):
        table["info.DP"] = [variant.info.get("DP") for variant in variants]
    return {"variant": table}


def sam(path: Path) -> Tables:
    reads = list(import_module("pysam").AlignmentFile(str(path), check_sq=False))
    table = columns(
        reads,
        qname=lambda r: r.query_name,
        pos=lambda r: r.reference_start + 1,
        mapq=lambda r: r.mapping_quality,
        cigar=lambda r: r.cigarstring,
        tlen=lambda r: r.template_length,
        qual=lambda r: r.query_qualities_str,
    )
    if any(read.has_tag("NM") for read in reads):
        table["tag.NM"] = [dict(read.get_tags()).get("NM") for read in reads]
    return {"alignment": table}


def bed(path: Path) -> Tables:
    lines = (line for line in text(path) if line.strip() and not line.startswith(("#", "track", "browser")))
    parse = import_module("pysam").asBed()
    rows = [parse(data := line.rstrip("\n").encode(), len(data)) for line in lines]
    return {
        "interval": columns(
            rows, chrom=lambda r: r.contig, chromStart=lambda r: r.start, chromEnd=lambda r: r.end
        )
    }


def features(key: str, path: Path) -> Tables:
    found = list(import_module("gffutils").DataIterator(str(path)))
    table = columns(found, start=lambda f: f.start, end=lambda f: f.end, strand=lambda f: f.strand.strip("."))
    if any(key in feature.attributes for feature in found):
        table[f"attributes.{key}"] = [",".join(feature.attributes.get(key, [])) for feature in found]
    return {"feature": table}


def newick(path: Path) -> Tables:
    options = {"preserve_underscores": True, "suppress_leaf_node_taxa": True}
    rows = []
    for tree in import_module("dendropy").TreeList.get(file=text(path), schema="newick", **options):
        ids = {node: number for number, node in enumerate(tree.preorder_node_iter(), 1)}
        rows += [(ids[n], ids.get(n.parent_node), n.label, n.edge.length) for n in tree.postorder_node_iter()]
    return {"node": dict(zip(("id", "parent", "name", "length"), zip(*rows)))}


def conllu(path: Path) -> Tables:
    tokens = [token for sentence in import_module("conllu").parse_incr(text(path)) for token in sentence]
    table = columns(tokens, form=lambda t: t["form"], lemma=lambda t: t["lemma"], head=lambda t: t["head"])
    for name in {name for token in tokens for name in token["feats"] or ()}:
        table[f"feats.{name}"] = [(token["feats"] or {}).get(name) for token in tokens]
    return {"token": table}


def arff(path: Path) -> Tables:
    data, meta = import_module("scipy.io.arff").loadarff(text(path))
    numeric = [name for name, kind in zip(meta.names(), meta.types()) if kind == "numeric"]
    nominal = [name for name, kind in zip(meta.names(), meta.types()) if kind == "nominal"]
    table = {name: data[name].tolist() for name in numeric}
    table |= {name: [None if v == b"?" else v.decode().strip("' ") for v in data[name]] for name in nominal}
    return {"row": {name.strip("'\""): values for name, values in table.items()}}


def libsvm(path: Path) -> Tables:
    matrix, labels = import_module("sklearn.datasets").load_svmlight_file(str(path), zero_based=True)
    rows = [dict(zip(row.indices, row.data)) for row in matrix]
    table = {f"feature.{index}": [row.get(index) for row in rows] for index in set(matrix.indices)}
    return {"row": {"label": labels, **table}}


READERS: dict[str, Reader] = {
    "arff": Reader("SciPy", arff),
    "bed": Reader("pysam", bed),
    "clustal": Reader("Biopython", partial(sequences, "clustal")),
    "conllu": Reader("conllu", conllu),
    "embl": Reader("Biopython", partial(flat_file, "embl")),
    "fasta": Reader("Biopython", partial(sequences, "fasta-pearson")),
    "fastq": Reader("Biopython", fastq),
    "genbank": Reader("Biopython", partial(flat_file, "genbank")),
    "gff3": Reader("gffutils", partial(features, "ID")),
    "gtf": Reader("gffutils", partial(features, "gene_id")),
    "libsvm": Reader("scikit-learn", libsvm),
    "newick": Reader("DendroPy", newick),
    "phylip": Reader("Biopython", phylip),
    "sam": Reader("pysam", sam),
    "stockholm": Reader("Biopython", stockholm),
    "vcf": Reader("pysam", vcf, 1e-6),
}
