import shutil

import numpy as np
import pytest
from distances.making import aligned
from populations.studies import random_calls, write_vcf
from running import call

from nnet_core._filters import apply_filters, filter_facts
from nnet_core._kinds import kind_of
from nnet_core._model.distance_matrix import DistanceMatrix
from nnet_core._model.groups import Groups
from nnet_core._read import read
from nnet_core._settings import Settings
from nnet_core._util.errors import DataWarning, InputError


def filtered(data, groups=None, **settings):
    return apply_filters(data, Settings.of(settings), groups)


def kept(data, **settings):
    return np.flatnonzero(filtered(data, **settings)[0].site_pattern >= 0).tolist()


@pytest.fixture(scope="module")
def vcf(tmp_path_factory):
    rng = np.random.default_rng(1)
    positions = (1 + rng.integers(20, size=(3, 100)).cumsum(1)).ravel().tolist()
    filters = rng.choice(["PASS", ".", "q10", "q10;s50"], 300).tolist()
    path, calls = tmp_path_factory.mktemp("filters") / "a.vcf", random_calls(1, [0, 1] * 5, 300)
    return write_vcf(path, calls, [*"a" * 100, *"b" * 100, *"c" * 100], positions, filters)


@pytest.mark.filterwarnings("ignore:thin locus leaves only")
@pytest.mark.skipif(not shutil.which("vcftools"), reason="needs vcftools")
@pytest.mark.parametrize(
    ("settings", "flags"),
    [
        ({"vcf_filter": "pass"}, "--remove-filtered-all"),
        ({"site_missing": 0}, "--max-missing 1"),
        ({"site_missing": 1 - 0.8}, "--max-missing 0.8"),
        ({"site_missing": 0.3}, "--max-missing 0.7"),
        ({"minor_count": 1}, "--mac 1"),
        ({"minor_count": 2}, "--mac 2"),
        ({"minor_count": 5}, "--mac 5"),
        ({"thin": 1}, "--thin 1"),
        ({"thin": 15}, "--thin 15"),
        ({"thin": "locus"}, "--thin 1000000"),
        (
            {
                "vcf_filter": "pass",
                "include": "s01,s02,s04,s07,s08",
                "site_missing": 0.2,
                "minor_count": 2,
                "thin": 40,
            },
            "--remove-filtered-all --indv s01 --indv s02 --indv s04 --indv s07 --indv s08 "
            "--max-missing 0.8 --mac 2 --thin 40",
        ),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_the_sites_and_distances_are_those_after_vcftools(settings, flags, vcf, tmp_path):
    call(["vcftools", "--vcf", vcf, "--recode", *flags.split()], cwd=tmp_path)
    lines = (tmp_path / "out.recode.vcf").read_text().splitlines()
    theirs = [int(line.split("\t")[2]) for line in lines if line[0] != "#"]
    data = read(vcf, Settings())
    assert kept(data, **settings) == theirs and 0 < len(theirs) < 300

    ours, dropped = filtered(data, **settings)
    assert sum(n for n in dropped.values() if isinstance(n, int)) == 300 - len(theirs)
    clean = read(tmp_path / "out.recode.vcf", Settings())
    assert ours.labels == clean.labels and ours.variable_sites() == clean.variable_sites()
    np.testing.assert_array_equal(ours.missing(), clean.missing())
    if settings.get("thin") != "locus":
        one, other = (kind_of(x, Settings()) for x in (ours, clean))
        np.testing.assert_array_equal(one.distances()[0], other.distances()[0])
        np.testing.assert_array_equal(
            *(k.replicate(np.random.default_rng(1)) for k in (one, other))
        )


def test_minor_count_counts_copies_of_any_ploidy_and_of_all_other_alleles(tmp_path):
    calls = random_calls(2, [0] * 6, 150, alleles=3, ploidies=(1, 2, 4))
    data = read(write_vcf(tmp_path / "a.vcf", calls), Settings())
    copies = [np.bincount([a for c in row[1:] for a in c], minlength=3) for row in calls]
    for least in (1, 2, 4):
        slow = [i for i, n in enumerate(copies) if n.sum() - n.max() >= least]
        assert kept(data, minor_count=least, include="s01,s02,s03,s04,s05") == slow
    inbred = read(write_vcf(tmp_path / "b.vcf", [[[0, 0], [0, 0], [1, 1]]]), Settings())
    assert kept(inbred, minor_count=2) == [0]
    assert kept(aligned(["AAA", "AAA", "RGA"], ambiguity="heterozygous"), minor_count=2) == [1]


def test_keep_sites_and_thin_on_an_alignment():
    rows = ["AAAAAAA", "AAAAC-A", "AACCGCA", "ACCGGCN"]
    data = aligned(rows, np.array([0, 0, -1, -1, 1, 1, -1]))
    assert kept(data, keep_sites="variable") == [1, 2, 3, 4, 5]
    assert kept(data, keep_sites="informative") == [2]
    assert kept(data, keep_sites="1,2") == [0, 1, 3, 4, 6]
    assert kept(data, keep_sites="3", site_missing=0) == [2]
    assert kept(data, thin="locus") == [0, 2, 4, 6]
    assert kept(aligned(rows), thin=2, keep_sites="variable") == [1, 3, 5]
    genotypes = aligned(["AAR", "AAR", "ARR", "GRR"], ambiguity="heterozygous")
    assert kept(genotypes, keep_sites="informative") == [1]


def test_each_filter_sees_what_the_one_before_left():
    data = aligned(["AAAA", "ACC-", "ACGA", "AAGT", "T---", "TTTT"])
    groups = Groups(("x", "x", "x", None, "x", "y"), (None,) * 6, {})
    left, dropped = filtered(
        data, groups, include="x,d", taxon_missing=0.5, site_missing=0, minor_count=1
    )
    assert left.labels == tuple("abcd") and (left.site_pattern >= 0).tolist() == [0, 1, 1, 0]
    assert list(filter_facts(dropped)) == [
        ("include", "dropped 1 taxon: f"),
        ("taxon_missing", "dropped 1 taxon: e"),
        ("site_missing", "dropped 1 site"),
        ("minor_count", "dropped 1 site"),
    ]


def test_nothing_that_was_dropped_stays_behind():
    data = aligned(["012", "01?", "111", "100", "??0"], alphabet="standard")
    with pytest.warns(DataWarning, match="no data at the sites that the filters leave: e"):
        left, _ = filtered(data, thin=5)
    assert left.labels == tuple("abcd") and left.states == ("0", "1") and len(left.patterns) == 1
    assert kind_of(left, Settings(model="jaccard")).distances()[0][0].tolist() == [0, 0, 1, 1]


def test_a_matrix_takes_include_and_warns_of_the_rest():
    d = np.add.outer(range(5), range(5)) * (1.0 - np.eye(5))
    with pytest.warns(DataWarning, match="matrix, so taxon_missing changed nothing"):
        left, dropped = filtered(
            DistanceMatrix(d, tuple("abcde")), include="e,a,b,d", taxon_missing=0
        )
    assert left.distances[0].tolist() == [0, 1, 3, 4] and dropped == {"include": ["c"]}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"minor_count": 3}, "minor_count 3 leaves no site of the 2"),
        ({"include": "a"}, "include leaves 1 of the 3 taxa"),
        ({"taxon_missing": 0}, "taxon_missing leaves 1 of the 3 taxa"),
        ({"include": "a,B"}, r"include names 'B'.*did you mean b"),
        ({"keep_sites": "3"}, "codon positions, which are for dna"),
        ({"thin": "locus"}, "thin locus needs loci"),
    ],
)
def test_a_filter_that_cannot_work_says_why(settings, message):
    with pytest.raises(InputError, match=message):
        filtered(aligned(["01", "1?", "?0"]), **settings)


def test_a_filter_that_leaves_hardly_a_site_warns(vcf):
    with pytest.warns(DataWarning, match="thin locus leaves only 3 of the 300 sites"):
        filtered(read(vcf, Settings()), thin="locus")


def test_include_may_name_a_taxon_of_another_file():
    settings = Settings.of({"include": "a,b,c,d,x"})
    with pytest.warns(DataWarning, match="include names 'x'"):
        assert apply_filters(aligned(["A"] * 5), settings, may_lack=["x"])[0].labels == tuple(
            "abcd"
        )
