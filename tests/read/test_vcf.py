"""VCF: alleles that are none, reference blocks, positions, and the compiled scanner."""

import numpy as np
import pytest

from nnet_core._distances import Distances
from nnet_core._read import read
from nnet_core._read.vcf import scanner, splitting
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings

HEADER = "##fileformat=VCFv4.5\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c d\n"


@pytest.fixture(params=["plain", "compiled"])
def vcf(request, tmp_path, monkeypatch):
    """Reads records that are written with spaces, each way."""
    monkeypatch.setattr(splitting, "_LARGE", 0 if request.param == "compiled" else 2**40)

    def load(*records):
        (tmp_path / "x.vcf").write_text((HEADER + "\n".join(records)).replace(" ", "\t"))
        return read(tmp_path / "x.vcf", Settings())

    return load


def distances(alignment):
    return Distances(alignment, Settings()).observed()[0]


@pytest.mark.parametrize("star", ["*", "<*:DEL>", "<*>", "<NON_REF>"])
def test_a_deletion_counts_once(vcf, star):
    with collected_warnings() as warnings:
        alignment = vcf(
            "1 1 . ATTT A . . . GT 1/1 0/0 0/0 0/0",
            f"1 2 . T C,{star} . . . GT 2/2 0/0 1/1 0/0",
            f"1 3 . T {star},C . . . GT 1/1 0/0 2/2 0|1",
            "1 9 . T C . . . GT 0/0 0/0 1/1 1/1",
        )
    assert distances(alignment)[[0, 1, 1], [1, 2, 3]].tolist() == [1 / 2, 3 / 4, 1 / 3]
    assert len(warnings) == 1 and warnings[0].endswith("missing data: 3 calls")


@pytest.mark.parametrize(
    "block",
    [
        "A <NON_REF> . . END=1000 GT:DP 0/0:9 0/0:9 0/0:9 0/0:9",
        "A <*> . . MinDP=3;END=3 GT 0/0 0/0 0/0 0/0",
        "A . . PASS END=50;BLOCKAVG_min30p3a GT 0/0 0/0 0/0 0/0",
        "A <*> . . . GT:LEN 0/0:100 0/0:9 0/0:100 0/0:9",
        "A G,<*> . . . GT:LEN 0/0:100 1/1 0/0:100 0/0:9",
    ],
)
def test_a_reference_block_is_refused(vcf, block):
    with pytest.raises(InputError, match=r"line 4: .* genotype the gVCF first"):
        vcf("1 1 . A G . . . GT 0/0 1/1 0/0 0/0", f"1 2 . {block}")


@pytest.mark.parametrize(
    "record",
    [
        "A <NON_REF> . . END=2",
        "A . . . .",
        "A <DEL> . . END=900",
        "A . . . END=900;SVTYPE=DEL",
        "ACAC . . . END=5",
        "A . . . CIEND=900",
    ],
)
def test_what_only_looks_like_a_block_is_one_site(vcf, record):
    alignment = vcf("1 1 . A G . . . GT 0/0 1/1 0/0 0/0", f"1 2 . {record} GT 0/0 0/0 0/0 0/0")
    assert distances(alignment)[0, 1] == 0.5


def test_positions_and_filters(vcf):
    fixed = ["x 7 . A G . PASS", "y 1e+05 . A G . q10", "x 3000000000 . A G . ."]
    alignment = vcf(*(f"{start} . GT 0 1 0 1" for start in fixed))
    assert alignment.site_position.tolist() == [7, 100_000, 3_000_000_000]
    assert alignment.site_passes.tolist() == [True, False, True]
    assert alignment.site_locus.tolist() == [0, 1, 0]
    assert vcf("x . . A G . . . GT 0 1 0 1").site_position is None


@pytest.mark.parametrize(
    ("samples", "message"),
    [
        ("0 0 0", "expected 13 columns as in #CHROM, found 12"),
        ("0 0 0 0 0", "expected 13 columns as in #CHROM, found 14"),
        ("0 0 0x 0", "expected a genotype such as 0/1 for c, found '0x'"),
        ("0  0 0", "expected a genotype such as 0/1 for b"),
        ("0 0 0 2", "d has the genotype 2, but ALT is 'G'"),
    ],
)
def test_a_fault_is_found_on_its_line(vcf, samples, message):
    good = "1 1 . A G,T . . . GT 0 1 2 0"
    with pytest.raises(InputError, match=f"line 6: {message}"):
        vcf(good, "", good, f"1 2 . A G . . . GT {samples}", good)


def test_the_scanner_reads_what_the_plain_way_reads(tmp_path, monkeypatch):
    rng = np.random.default_rng(0)
    usual = ["0/0", "0|1", "1/1", "./.", ".", "1", "0/1/1/1/1/1", "|0|1", "./1"]
    lines = []
    for position in range(400):
        calls = (
            rng.choice(usual, 4)
            if position % 3
            else map("{}/{}".format, *rng.integers(40, size=(2, 4)))
        )
        keys, form = [
            ("GT", "{}"),
            ("GT:AD", "{}:3,4"),
            ("GT:FT", "{}:é"),
            ("DP:GT", "7:{}"),
            ("GTX", "{}"),
        ][rng.choice(5, p=[0.4, 0.4, 0.1, 0.05, 0.05])]
        alt = ",".join(["C", "*", *["AT"] * 37])
        fields = [f"c{position // 90}é", str(position), ".", "A", alt, ".", ".", "ü", keys]
        line = "\t".join([*fields, *map(form.format, calls)])
        odd = [line + "\t", " " + line, line.replace("\t", " "), "# note", "", line + "\r"]
        lines.append(line if rng.random() < 0.9 else odd[rng.integers(len(odd))])
    (path := tmp_path / "x.vcf").write_text(HEADER + "\n".join(lines), encoding="utf-8")

    found, scanned, scan = [], [], scanner._scan
    monkeypatch.setattr(scanner, "_scan", lambda *a: scanned.append(scan(*a)) or scanned[-1])
    for large, piece, nodes in ((2**40, 2**20, 99), (0, 2**20, 2**14), (0, 64, 40)):
        monkeypatch.setattr(splitting, "_LARGE", large)
        monkeypatch.setattr(splitting, "_PIECE", piece)
        monkeypatch.setattr(scanner, "_MOST_NODES", nodes)
        with collected_warnings() as warnings:
            values, arrays = read(path, Settings()).pack()
        found.append((values, {name: array.tolist() for name, array in arrays.items()}, warnings))
    assert found[0] == found[1] == found[2]
    assert sum(records for _, records, _ in scanned) > 300
    assert len(found[0][0]["calls"]) > 256
