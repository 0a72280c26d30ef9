"""Sequences, alignments, annotations, trees and learning data."""

import pytest
from gallery import fault, refusal, sample, table, tree


def test_fasta_passes_over_leading_text():
    entries = table("fasta@2", fault("fasta-leading-text"))
    assert entries == {"id": ["one", "two"], "description": ["first", ""], "sequence": ["ACGTAC", "GG"]}


def test_fasta_tells_comments_from_titles_and_states():
    entries = table("fasta@2", ">a # 2 # 90\n;old\nAC GT\n!a remark\nac\n>b\n01?2\n")
    assert (entries["description"], entries["sequence"]) == (["# 2 # 90", ""], ["ACGTac", "01?2"])


def test_fastq_counts_wrapped_qualities():
    reads = table("fastq@2", fault("fastq-wrapped"))
    assert (reads["sequence"], reads["quality"]) == (["ACGTACGT", "AC"], ["III@II+I", "II"])


def test_genbank_passes_over_a_release_header():
    (entry,) = tree("genbank@2", fault("genbank-release-header"))["entries"]
    assert (entry["name"], entry["sequence"], len(entry["features"])) == ("DEMO1", "acgtacgtacgt", 1)


def test_genbank_reads_an_unquoted_qualifier_whole():
    features = table("genbank@2", fault("genbank-unquoted-qualifier-with-blank"), "feature")
    assert (features["location"], features["qualifiers.label"]) == (["1..6"], ["my promoter"])


@pytest.mark.parametrize("edition", ["genbank@2", "embl"])
@pytest.mark.parametrize(
    ("written", "value"), [("", ""), (' "a b"', "a b"), ("5'/3' end", "5'/3' end"), ('"1"', "1"), ("1", 1)]
)
def test_a_qualifier_ends_with_its_feature(edition, written, value):
    source, coding = tree(edition, sample(edition, '"other DNA"', written))["entries"][0]["features"]
    assert (source["qualifiers"], coding["key"]) == ({"mol_type": value}, "CDS")


@pytest.mark.parametrize(
    ("location", "span"),
    [
        ("complement(<3..>9)", [3, 9, "-"]),
        ("7", [7, 7, "+"]),
        ("join(complement(7..9),complement(1..3))", [None] * 3),
        ("join(1..3,X1.2:7..9)", [None] * 3),
    ],
)
def test_genbank_gives_a_span_only_where_it_is_plain(location, span):
    feature = tree("genbank@2", sample("genbank@2", r"1\.\.72", location))["entries"][0]["features"][0]
    assert [feature.get(key) for key in ("location", "start", "end", "strand")] == [location, *span]


def test_newick_passes_over_leading_counts():
    nodes = table("newick@2", fault("newick-leading-count"))
    assert nodes["name"] == ["ant", "bee", "", "cat", ""]
    assert (nodes["id"], nodes["parent"]) == (["3", "4", "2", "5", "1"], ["2", "2", "1", "1", ""])


def test_newick_keeps_rooting_and_annotations():
    nodes = table("newick@2", fault("newick-annotations-dropped"))
    assert nodes["tree.rooted"] == ["true"] * 3
    assert (nodes["length"], nodes["annotations.rate"]) == (["1.0", "2.0", ""], ["0.5", "0.25", ""])


@pytest.mark.parametrize(
    "node", ["a[&k=1,m=2]:3", "a:[&k=1,m=2]3", "a:3[&&NHX:k=1:m=2]", "a[&k=1]:3[&m=2][x]"]
)
def test_newick_annotations_stand_anywhere_in_a_node(node):
    first = tree("newick@2", f"({node},b);")["trees"][0]["nodes"][0]
    assert (first["name"], first["length"], first["annotations"]) == ("a", 3, {"k": 1, "m": 2})


@pytest.mark.parametrize(
    ("lines", "names"),
    [
        ("Sea otter ACGTACGTACGT\nPinemartenTTGTACGTACAA\n", ["Sea otter", "Pinemarten"]),
        ("Enhydra_lutris ACGTACGTAC GT\nb TTGTACGTAC AA\n", ["Enhydra_lutris", "b"]),
        ("A         ACGTACGTAC\nGT\nC         TTGTACGTAC\nAA\n", ["A", "C"]),
        ("A         ACGTACGTAC\nC         TTGTACGTAC\nGT\nAA\n", ["A", "C"]),
    ],
)
def test_phylip_dialects_give_the_same_sequences(lines, names):
    entries = table("phylip", f"2 12\n{lines}" * 2)
    assert (entries["id"], entries["sequence"]) == (names * 2, ["ACGTACGTACGT", "TTGTACGTACAA"] * 2)


def test_bed_does_not_take_peak_values_for_thick_ends():
    peaks = table("bed", "chr1\t5\t90\tpeak one\t0\t.\t182\t5.09\t-1\t50\n")
    assert (peaks["name"], peaks["thickStart"], peaks["extra.2"]) == (["peak one"], [""], ["5.09"])


def test_bed_may_be_parted_by_blanks():
    assert table("bed", "chr1   5  90 a  7 -\n")["strand"] == ["-"]


def test_vcf_genotypes_may_lack_their_last_fields():
    variants = table("vcf@2", sample("vcf@2", "0/1:17", "0/1"))
    assert (variants["genotype.plant_a.DP"], variants["genotype.plant_b.DP"]) == (["", ""], ["14", ""])


@pytest.mark.parametrize(
    ("edition", "pattern", "replacement", "cause"),
    [
        ("arff", r"Lock.*", "{1 4.5}", "sparse rows"),
        ("arff", r",ebb\n", "\n", "fewer values"),
        ("arff", r",ebb\n", ",ebb,7\n", "end of the line"),
        ("arff", "site string", "site relational", "relational"),
        ("bed", "\t350", "\t35", "ends before it starts"),
        ("bed", "210,400,", "210,", "expected Integer"),
        ("bed", "chr3", "track name=more\nchr3", "second track"),
        ("clustal", r"marten    FEIA.*\n", "", "cut short"),
        ("clustal", "marten    FEIA", "seal      FEIA", "same sequences"),
        ("clustal", "FEIA", "FEI", "differ in length"),
        ("conllu@2", r"\t_\n", "\n", "10 columns"),
        ("conllu@2", "^", "# global.columns = ID FORM\n", "CoNLL-U Plus"),
        ("embl", r" +ggtcatctgt.*\n", "", "not as long as the ID line"),
        ("embl", "; SV.*", " Reviewed; 72 AA.", "UniProt"),
        ("fasta@2", ">.*\n", "", "no title line"),
        ("fasta@2", ">", ">P1;", "PIR"),
        ("fasta@2", "GGTCATCTGTAA", "40 40 38", "end of the line"),
        ("fasta@2", "GGTCATCTGTAA", "GGT#CAT", "end of the line"),
        ("fasta@2", "GGTCATCTGTAA", "Page not found", "a sentence"),
        ("fastq@2", r"\+run7:1", "+run8:1", "another read"),
        ("fastq@2", r"@@\?>\n", "", "differ in length"),
        ("fastq@2", "GATT", "GA7T", "end of the line"),
        ("genbank@2", r" +1 atgg.*\n", "", "not as long as the LOCUS line"),
        ("genbank@2", "//\n", "", '"//"'),
        ("genbank@2", r"1\.\.72", "", "its key and its location"),
        ("gff3", "ID=gene1.*", 'gene_id "g1";', "GTF"),
        ("gff3", r"\t0\tID=cds1.*", "", "9 columns"),
        ("gtf", "gene_id.*", "ID=gene1", "GFF3"),
        ("libsvm", "3:0.75", "3:", "Float"),
        ("libsvm", r"(?s).*", "1\n2\n", "no index:value pairs"),
        ("newick@2", "^", "#NEXUS\n", "NEXUS"),
        ("newick@2", r"\)\);", ");", "expected"),
        ("phylip", r"CG\?A\n", "", "cut short"),
        ("phylip", "CGGA", "CGGAT", "as long as the first line"),
        ("sam", "IIIHH", "IIHH", "differ in length"),
        ("sam", r"TTGCA\t\*", "TTGCA", "11 columns"),
        ("stockholm", "//\n", "", "//"),
        ("stockholm", "marten       GCC\n", "", "lacks a sequence"),
        ("stockholm", ">>>", ">>", "not as long as the sequences"),
        ("vcf@2", r"\t1/1:14", "", "genotype"),
        ("vcf@2", r"\t\.\tGT.*", "", "8 columns"),
        ("vcf@2", r"^.*\n", "", "##fileformat"),
    ],
)
def test_refusal_names_its_cause(edition, pattern, replacement, cause):
    assert cause in refusal(edition, sample(edition, pattern, replacement)).splitlines()[0]
