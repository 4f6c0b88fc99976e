"""The small cases and the real files of genotypes, profiles, long tables, blocks and NEXUS."""

import re

import numpy as np
import pytest
from read.format_cases import FORMAT_CASES
from read.support import distances_of

from nnet_core._util.errors import InputError

# The taxa, the sites that are used, and some distances.
RESULTS = {
    "plink.ped": (4, 3, {"ash birch": 0, "ash cedar": 1, "cedar elm": 0.25}),
    "plink_family.ped": (4, 2, {"ash birch": 0.25}),
    "plink.raw": (4, 3, {"ash birch": 0, "ash cedar": 1, "cedar elm": 1 / 6}),
    "plink.traw": (4, 4, {"ash birch": 0, "ash cedar": 1}),
    "one_row.str": (4, 3, {"ash birch": 0, "ash cedar": 0.75}),
    "two_rows.str": (4, 2, {"ash birch": 0.25}),
    "genepop.gen": (4, 2, {"ash birch": 0}),
    "genalex.csv": (4, 2, {"ash birch": 0}),
    "chewbbaca.tsv": (4, 4, {"ash birch": 0, "cedar elm": 0, "ash cedar": 1}),
    "cgmlst_zero.tsv": (4, 4, {"ash birch": 0, "cedar elm": 0}),
    "pubmlst.tsv": (4, 3, {"1 3": 2 / 3}),
    "cldf_values.csv": (3, 2, {"ashish birchic": 0.5, "ashish cedaran": 1}),
    "wordlist.tsv": (3, 2, {"Ashish Birchic": 0.5, "Ashish Cedaran": 1}),
    "blocks.xmfa": (3, 7, {"ash cedar": 3 / 7}),
    "pyrad.loci": (3, 7, {"ash cedar": 3 / 7}),
    "stacks.phylip": (4, 8, {"ash birch": 1 / 8}),
    "snapp.nex": (4, 4, {"ash birch": 0.5, "ash cedar": 1}),
    "dots.nex": (4, 8, {"ash birch": 0.125}),
    "gap.nex": (4, 10, {"ash bay": 0.4}),
    "comment_in_name.nex": (3, 4, {"ash birch": 0.25}),
    "underscore_blocks.nex": (3, 4, {"ash cedar": 0.5}),
    "ntax_subset.nex": (4, 4, {"a b": 0.25}),
    "exset_label.nex": (3, 2, {"ash birch": 0.5}),
    "exset_first_of_two.nex": (4, 2, {"a b": 1}),
    "exset_second_matrix.nex": (4, 4, {"a b": 0.5}),
    "wtset_taxset.nex": (4, 4, {"a b": 0.25}),
}
ERRORS = {
    "same_strict_names.phy": "line 3: duplicate name 'Oak_forest'",
    "space_in_name.nex": "line 4: the name K 2 has a space, so it needs quotes",
    "teiphy_frequency.nex": "the MATRIX has StatesFormat=Frequency",
}


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize("name", FORMAT_CASES)
def test_cases(name, open_as):
    if name in ERRORS:
        with pytest.raises(InputError, match=re.escape(ERRORS[name])):
            open_as(name, FORMAT_CASES[name])
        return
    data = open_as(name, FORMAT_CASES[name])
    taxa, sites, pairs = RESULTS[name]
    assert (len(data.labels), data.counts.sum()) == (taxa, sites)
    d = distances_of(data)
    found = {pair: d[tuple(map(data.labels.index, pair.split()))] for pair in pairs}
    assert found == pytest.approx(pairs)


def test_what_else_the_cases_give(open_as):
    def case(name):
        return open_as(name, FORMAT_CASES[name])

    assert case("genepop.gen").populations == ("pop1", "pop1", "pop2", "pop2")
    assert case("plink_family.ped").populations == ("north", "north", "south", "south")
    assert case("plink.ped").populations is None
    for name in ("blocks.xmfa", "pyrad.loci"):
        assert case(name).site_locus.tolist() == [0, 0, 0, 0, 1, 1, 1]
    case("wtset_taxset.nex")
    assert open_as.warnings == [
        "line 8: the weights of the file's WTSET are not used: each site counts once"
    ]


def test_the_cases_are_those_that_are_shared(shared):
    assert {name: (shared / "cases" / name).read_text() for name in FORMAT_CASES} == FORMAT_CASES


# The taxa, the sites and the populations.
WILD = {
    "nancycats.str": (237, 9, 17),
    "nancycats.gen": (237, 9, 17),
    "test.pops.1row.10sites.str": (117, 10, 9),
    "test.nopops.2row.30sites.str": (117, 30, 0),
    "c3line.gen": (12, 3, 3),
    "rootrot.csv": (187, 56, 18),
    "Qagr_adult_genotypes.txt": (262, 10, 1),
    "Qagr_genotypes.xlsx": (568, 10, 17),
    "example.ped": (5, 7, 0),
    "chewie.tab": (10, 10, 0),
    "Grapetree_Agona.profile.gz": (67, 3002, 0),
    "otsutsugamushi.txt": (183, 7, 0),
    "values.csv": (42, 21, 0),
    "KSL.qlc": (7, 200, 0),
}


@pytest.fixture
def wild(shared, open_as):
    return lambda name: open_as(shared / "data" / "wild" / name)


@pytest.mark.parametrize("name", WILD)
def test_real_files(name, wild):
    data = wild(name)
    assert (len(data.labels), data.sites, len(set(data.populations or ()))) == WILD[name]
    assert not data.unknown


def test_real_blocks(wild, open_as):
    loci = wild("example.loci")
    assert (len(loci.labels), loci.site_locus.max() + 1) == (48, 11)
    assert wild("simple_short.xmfa").labels == ("b", "c")
    assert "left out for having no data: a" in open_as.warnings  # the third has only gaps


def test_the_two_files_of_the_cats_agree(wild):
    """Their names and their order differ, so each cat is known by its sorted distances."""
    one, other = (
        sorted(np.sort(distances_of(wild(name), undefined="fill")).round(12).tolist())
        for name in ("nancycats.str", "nancycats.gen")
    )
    assert one == other and len(set(map(tuple, one))) > 200


def test_two_files_of_the_same_turtles_agree(wild):
    one, other = wild("test.pops.1row.10sites.str"), wild("test.nopops.2row.30sites.str")

    def calls(data):
        spelled = [tuple(data.states[state] for state in call) for call in data.calls]
        return [[spelled[code] for code in data.patterns[p]] for p in data.site_pattern[:10]]

    assert one.labels == other.labels and calls(one) == calls(other)
