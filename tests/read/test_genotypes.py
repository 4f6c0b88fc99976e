"""PLINK, STRUCTURE, Genepop and GenAlEx: one study gives the same distances in each."""

import gzip
import itertools
import re
import shutil
from dataclasses import replace

import numpy as np
import pytest
from read import studies
from read.studies import Study, dialects, structure
from read.support import distances_of, spelled
from running import call

from nnet_core._read import companion_files, head
from nnet_core._read.groups import read_groups
from nnet_core._read.registry import choose_format
from nnet_core._read.size import estimate_size
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings, limits
from nnet_core._util.errors import InputError, collected_warnings

STUDY = Study.simulated(1)


def same_groups(found, expected):
    return len({*zip(found, expected, strict=True)}) == len({*found}) == len({*expected})


@pytest.mark.parametrize("seed", range(3))
def test_every_dialect_gives_the_distances_of_the_study(seed, open_as, tmp_path):
    study = Study.simulated(seed, 9 + 5 * seed, (60, 14)[seed % 2], lengths=seed % 2)
    expected = study.distances()
    if not seed % 2:
        assert distances_of(open_as("a.vcf", studies.vcf(study))) == pytest.approx(expected)
    for name, text in dialects(study).items():
        data = open_as(name, text)
        assert (name, data.labels, data.sites) == (name, tuple(study.names), len(study.loci))
        assert distances_of(data) == pytest.approx(expected), name
        assert data.ploidy == 2
        if name.startswith("alone"):
            assert data.populations is None, name
        else:
            assert same_groups(data.populations, study.populations), name
            with collected_warnings():
                assert read_groups(tmp_path / name, data.labels).group == data.populations


def test_files_as_they_are_saved(open_as, tmp_path):
    for name, text in dialects(STUDY).items():
        saved = text.replace("\n", "\r\n") + "\r\n"
        (tmp_path / f"{name}.gz").write_bytes(gzip.compress(saved.encode("utf-16")))
        assert spelled(open_as(f"{name}.gz")) == spelled(open_as(name, text)), name


def test_files_that_are_longer_than_their_head(open_as, tmp_path, monkeypatch):
    monkeypatch.setattr(head, "LENGTH", 2000)
    study = Study.simulated(2, 30, 400)
    for name, text in dialects(study).items():
        data = open_as(name, text)
        assert (name, len(data.labels), data.sites) == (name, 30, 400)
        size = estimate_size(tmp_path / name, Settings())
        assert 15 <= size.taxa <= 60 and 200 <= size.sites <= 810, name


def test_the_limit_on_taxa(open_as, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TAXA", 10)
    for name, text in dialects(STUDY).items():
        with pytest.raises(InputError, match="over the limit of 10 taxa"):
            open_as(name, text)


@pytest.fixture(scope="module")
def from_plink(tmp_path_factory):
    if not (shutil.which("plink1.9") and shutil.which("plink2")):
        pytest.skip("PLINK is absent")
    folder = tmp_path_factory.mktemp("plink")
    names = [f"p{p}_{name}" for name, p in zip(STUDY.names, STUDY.populations, strict=True)]
    (folder / "study.vcf").write_text(studies.vcf(replace(STUDY, names=names)))
    for program, out, options in (
        ("plink1.9", "a", "--make-bed"),
        ("plink1.9", "a", "--recode"),
        ("plink1.9", "a", "--recode A"),
        ("plink1.9", "a", "--recode A-transpose"),
        ("plink1.9", "a", "--recode transpose"),
        ("plink1.9", "a", "--recode structure"),
        ("plink1.9", "digits", "--recode 12 tab"),
        ("plink1.9", "zero", "--recode 01 --output-missing-genotype 9"),
        ("plink1.9", "compound", "--recode compound-genotypes"),
        ("plink1.9", "dominance", "--recode AD include-alt"),
        ("plink2", "b", "--make-bed"),
        ("plink2", "b", "--make-pgen"),
        ("plink2", "b", "--export A"),
        ("plink2", "b", "--export A-transpose"),
        ("plink2", "by_individual", "--export ind-major-bed"),
    ):
        given = f"--vcf study.vcf --id-delim _ --threads 1 --memory 640 --out {out} {options}"
        call([program, *given.split()], cwd=folder)
    return folder


@pytest.mark.parametrize(
    "name",
    [
        *("a.bed", "a.ped", "a.raw", "a.traw", "a.tped", "a.recode.strct_in", "digits.ped"),
        *("zero.ped", "compound.ped", "dominance.raw", "b.bed", "b.raw", "b.traw"),
        "by_individual.bed",
    ],
)
def test_what_plink_writes_gives_the_distances_of_its_vcf(name, from_plink, open_as):
    vcf, data = open_as(from_plink / "study.vcf"), open_as(from_plink / name)
    assert len(open_as.warnings) == (name == "zero.ped")
    assert data.labels == tuple(STUDY.names)
    assert np.array_equal(distances_of(data), distances_of(vcf))
    assert same_groups(data.populations, STUDY.populations)
    if not name.endswith(".raw"):
        assert np.array_equal(data.site_locus, vcf.site_locus)
    if not name.endswith((".raw", "_in")):
        assert np.array_equal(data.site_position, vcf.site_position)


def test_the_companions_of_a_bed(from_plink, open_as, tmp_path):
    for extension in ("bed", "bim", "fam"):
        shutil.copy(from_plink / f"a.{extension}", tmp_path / f"v1.2.{extension}")
    bed, bim, fam = sorted(tmp_path.iterdir())
    assert companion_files(bed, Settings()) == [bim, fam]
    assert estimate_size(bed, Settings())[:3] == (12, 60, True)
    for file, message in ((fam, "give the .bed"), (from_plink / "b.pgen", "plink2 --make-bed")):
        with pytest.raises(InputError, match=message):
            open_as(file)
    bim.write_text(bim.read_text().partition("\n")[2])
    with pytest.raises(InputError, match="the three files do not belong together"):
        open_as(bed)
    fam.unlink()
    with pytest.raises(InputError, match=r"needs v1\.2\.fam in the same folder"):
        open_as(bed)


def test_a_map_gives_loci(open_as, tmp_path):
    ped = "f a 0 0 0 0 A A C C G G\nf b 0 0 0 0 A T C C T G\n"
    (tmp_path / "a.map").write_text("# Stacks v2.41\nun 7_3 0 4\nun 7_20 0 21\nun 9_5 0 150\n")
    assert open_as("a.ped", ped).site_locus.tolist() == [0, 0, 1]
    (tmp_path / "a.map").write_text("1 x 0 4\n1 y 0 -21\n2 z 0 1e+05\n")
    assert spelled(open_as("a.ped")) == {"a": "AG", "b": "(AT)(GT)"}
    (tmp_path / "a.map").write_text("1 x 0 4\n1 y 0 21\n")
    with pytest.raises(InputError, match=r"each of 2 markers \(as in a.map\)"):
        open_as("a.ped")


LEADING = {
    "none": lambda name, p: [],
    "population": lambda name, p: [p],
    "flag": lambda name, p: [p, 1],
    "place": lambda name, p: [p, 0, p],
    "sex": lambda name, p: [f"wood{p}", int(name[-1]) % 2 + 1],
}


def test_structure_is_read_rightly_or_with_a_warning(open_as):
    """With few loci and much drift, a locus may look just like a column of populations."""
    right = []
    designs = itertools.product((False, True), (0.1, 0.8), ((6, 5), (20, 30)), (0, 0.1))
    for seed, (lengths, drift, (individuals, loci), missing) in enumerate(designs):
        study = Study.simulated(seed, individuals, loci, missing, lengths, drift)
        for leading, rows in itertools.product(LEADING.values(), (1, 2)):
            right.append(open_as("a.str", structure(study, leading, rows)).sites == loci)
            assert right[-1] or "alleles from column" in "".join(open_as.warnings)
    assert np.mean(right) > 0.9


POLYPLOID = "\t\tA\tB\n\t\t-9\t-9\n" + "".join(
    f"{name}\t1\t{a}\t{b}\n"
    for name, alleles in (("a", "11 21 31"), ("b", "12 22 --"))
    for a, b in ([x.replace("-", "-9") for x in pair] for pair in alleles.split())
)
HAPLOID = "a 1 1 3 -9 2 4\nb 1 2 -9 4 2 4\nc 2 -9 3 1 3 1\nd 2 1 2 1 -9 1\n"


@pytest.mark.parametrize(
    ("name", "text", "settings", "rows", "warning"),
    [
        (
            "a.ped",
            "x 1 0 0 0 0 A A\ny 1 0 0 0 0 A T\ny 2 0 0 0 0 T T\n",
            {},
            {"x_1": "A", "y_1": "(AT)", "2": "T"},
            "",
        ),
        ("a.ped", "x a 0 0 0 0 A 0 C C\nx b 0 0 0 0 A A C T\n", {}, {"a": "?C"}, "such as A/0"),
        ("a.str", "a 0 1\na 1 3\nb 0 -9\nb 0 -9\n", {}, {"a": "(01)(13)", "b": "0?"}, ""),
        ("a.str", "A B\na 101 0\na 103 0\nb 99 120\nb 99 122\n", {}, {"a": "(101103)?"}, "0 was"),
        ("a.str", "A B\na 1 999\na 2 999\nb 1 3\nb 1 4\n", {}, {"a": "(12)(999)"}, "999 was"),
        ("a.str", "A B\na 1 9\na 2 9\nb 1 3\nb 1 4\n", {"missing": "9"}, {"a": "(12)?"}, ""),
        ("a.str", "A B\na 1 3\na 2 3\nb 1 3\nb 1 4\n", {"ignore_columns": "A"}, {"a": "3"}, ""),
        ("a.str", "A B C D E\n" + HAPLOID, {}, {"a": "13?24"}, ""),
        ("a.txt", POLYPLOID, {}, {"a": "(123)1", "b": "(12)2"}, "recessive alleles"),
        (
            "a.gen",
            "t\nA\nB\npop\n,0102\n03\n,0101 00\nPOP\nx y, 0202 04\n",
            {},
            {"individual_1": "(12)3", "individual_2": "1?", "x y": "24"},
            "were numbered",
        ),
        ("a.gen", 't\nA\nPop\n"a,"\t98102\n"b,"\t102102\n', {}, {"a": "(98102)"}, ""),
        ("a.gen", "t\nA,B\nPop\na, 0100 0101\nb, 0101 0101\n", {}, {"a": "?1"}, "such as 0100"),
        ("a.csv", "3,2,1,2\nt,,,P\nI,P,x,y,z\na,P,0,1,-1\nb,P,1,1,0\n", {}, {"a": "01?"}, ""),
        ("a.csv", "2,2,1,2\nt,,,P\nI,P,x,y\na,P,0,12\nb,P,14,16\n", {}, {"a": "?(12)"}, "0 was"),
        (
            "a.csv",
            "2,2,1,2\n,,,P\nI,P,x,,,y,,\na,P,1,2,0,3,3,4\nb,P,0,0,0,3,4,5\n",
            {},
            {"a": "(12)(334)", "b": "?(345)"},
            "",
        ),
        (
            "a.csv",
            "2,2,1,2\nt,,,P\nI,P,x,,y,,X\na,P,1,2,3,3,9.5\nb,P,1,1,3,4,8.5\n",
            {},
            {"a": "(12)3"},
            "the last 1 were left out",
        ),
    ],
)
def test_what_is_read(name, text, settings, rows, warning, open_as):
    found = spelled(open_as(name, text, **settings))
    assert {taxon: found[taxon] for taxon in rows} == rows
    assert warning in "".join(open_as.warnings) and bool(warning) == bool(open_as.warnings)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.ped", "x a 0 0 0 0 A A\nx b 0 0 0 0 A\n", "line 2: expected 6 columns and 2 alleles"),
        ("a.ped", "x a 1 1 A A C C\nx b 1 1 A A C T\n", "line 1: expected the sex"),
        ("a.raw", "FID IID PAT MAT SEX PHENOTYPE s\na a 0 0 0 0 0.4\n", "for imputed dosages"),
        ("a.str", "a 1 2\na 1 3\nb 1 2\nc 1 2\nc 1 1\n", "line 3: expected two rows for b"),
        ("a.str", "a 1 2 3\na 1 3\nb 1 2 3\nb 1 2 3\n", "line 2: expected 4 columns"),
        ("a.str", "a 0 1 2 1 0\nb 2 -9 0 1 1\nc 1 1 0 2 2\n", "look like dosages"),
        ("a.str", "A B C D E F G\na 1 2\na 1 3\nb 1 2\nb 1 1\n", "names 7 loci"),
        ("a.gen", "t\nA\nB\nPop\na, 0101 0102\nb, 0101\n", "line 6: expected a genotype for each"),
        ("a.gen", "t\nA\nB\nPop\na, 101 102\nb, 202 102\n", "may have removed leading zeros"),
        ("a.gen", "t\nA\nPop\na 0101\nb 0102\n", "a name, a comma and genotypes"),
        ("a.csv", "1,3,1,3\nt,,,P\nI,P,x,\na,P,1,2\nb,P,1,1\n", "3 samples, but the file has 2"),
        ("a.csv", "1,1,1,1\nt,,,P\nI,P,x,\na,P,1,2\nb,P,1,1\n", "line 5: line 1 says"),
        ("a.csv", "3,2,1,2\nt,,,P\nI,P,x,,y,,,X\na,P,1,2,1,1,,5\nb,P,1,1,1,2,,6\n", "3 loci"),
    ],
)
def test_faults_are_named(name, text, message, open_as):
    with pytest.raises(InputError, match=re.escape(message)):
        open_as(name, text)


def test_plain_tables_are_not_taken_for_these_formats(write):
    """Numbers may happen to look like PLINK's columns, or like GenAlEx's counts."""
    rng = np.random.default_rng(0)
    for _ in range(300):
        states = rng.choice(["01", "012", "0123", "12", "1234"])
        rows = rng.choice(list(states), (rng.integers(4, 9), rng.integers(3, 14))).tolist()
        sites = len(rows[0])
        if rng.random() < 0.6:
            rows = [[f"t{i}", *row] for i, row in enumerate(rows)]
        if rng.random() < 0.5:
            rows.insert(0, ["id"] * (len(rows[0]) - sites) + [f"c{i}" for i in range(sites)])
        text = studies.table(rows, rng.choice(list(" \t,")))
        format, _ = choose_format(TextFile(write(text)), Settings())
        assert format.name not in ("plink", "structure", "genepop", "genalex", "profile"), text
