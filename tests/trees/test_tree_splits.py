import numpy as np
import pytest
from examples import split_dict, without_zero
from running import table
from trees.simulated import kind, random_file, slow_splits

from nnet_core._network import compute_network
from nnet_core._settings import Settings
from nnet_core._util.errors import DataWarning

pytestmark = pytest.mark.filterwarnings("ignore:model internode counts", "ignore:only")


def written(trees, folder, least=0):
    splits = compute_network(trees.distances()[0], Settings()).splits
    own = trees.write_own_results(folder, splits, Settings.of({"min_support": least}))
    return splits, own, table(folder / "tree_splits.tsv")


def slow_counts(slow, side, group):
    """The decisive trees that hold a split of the groups, and all the decisive trees."""
    held = []
    for taxa, splits in slow:
        inside = frozenset(taxon for taxon in taxa if group(taxon) in side)
        if min(len({*map(group, part)}) for part in (inside, taxa - inside)) > 1:
            held.append(frozenset([inside, taxa - inside]) in splits)
    return sum(held), len(held)


@pytest.mark.parametrize("level", ["taxa", "groups"])
def test_counts_and_concordance_equal_the_slow_ones(level, tmp_path):
    path = random_file(tmp_path, 1, trees=150, absent=0.15)
    group = str if level == "taxa" else dict(zip("abcdefg", "VWXYZVW", strict=True)).get
    trees, slow = kind(path, group, level=level), slow_splits(path)
    splits, own, rows = written(trees, tmp_path)

    lengths = {}
    for taxa, found in slow:
        for split, length in found.items():
            one, other = (frozenset(map(group, side)) for side in split)
            if not one & other and len({*map(group, taxa)}) == len(trees.labels):
                lengths.setdefault(frozenset([one, other]), []).append(length)
    assert len(rows) == len(lengths) > 12
    for row in rows:
        side = frozenset(row["taxa"].split(", "))
        expected = np.mean(lengths[frozenset([side, frozenset(trees.labels) - side])])
        assert float(row["mean_length"]) == pytest.approx(expected)
        if len(side) > 1:
            assert (int(row["count"]), int(row["decisive"])) == slow_counts(slow, side, group)
    for i, concordance in enumerate(own.concordance):
        held, decisive = slow_counts(slow, {trees.labels[t] for t in splits.members(i)}, group)
        np.testing.assert_equal(concordance, 100 * held / decisive if decisive else np.nan)
    listed = written(trees, tmp_path, least=20)[2]
    assert listed == [r for r in rows if r["concordance"] == "NA" or float(r["concordance"]) >= 20]


def test_the_splits_and_the_outline_equal_splitstree(shared, tmp_path):
    _, own, rows = written(kind(shared / "data/trees/waterlilies.nwk"), tmp_path)

    def split(row):
        return without_zero(17, [int(k) - 1 for k in row["members"].replace(",", " ").split()])

    ours = {split(row): row for row in rows}
    theirs = table(shared / "reference/trees/waterlilies_consensus_splits.tsv")
    outline = split_dict(own.views["tree_consensus"].splits)
    assert len(ours) == len(theirs)
    for row in theirs:
        assert ours[split(row)]["count"] == row["count"]
        assert float(ours[split(row)]["mean_length"]) == pytest.approx(float(row["mean"]), 1e-6)
        if int(row["count"]) > 1:  # among the rarest, the outline depends on their order
            assert (split(row) in outline) == (row["in_outline"] == "1")
    for side, weight in outline.items():
        assert weight == pytest.approx(float(ours[side]["mean_length"]))


def test_without_lengths_the_outline_is_weighted_by_concordance(tmp_path):
    (path := tmp_path / "t").write_text(
        "((a,b),c,d);" * 5 + "((a,c),b,d);" * 3 + "((a,d),b,c);" * 2
    )
    outline = split_dict(written(kind(path), tmp_path)[1].views["tree_consensus"].splits)
    inner = {side: weight for side, weight in outline.items() if len(side) == 2}
    assert inner == {frozenset([2, 3]): 0.5, frozenset([1, 3]): 0.3}


def test_without_a_whole_tree_there_is_concordance_but_no_consensus(tmp_path):
    (path := tmp_path / "t").write_text("((a,b),c,d);((a,b),c,e);((a,b),d,e);((d,e),c,a);")
    with pytest.warns(DataWarning, match="no tree has all the taxa"):
        _, own, rows = written(kind(path), tmp_path)
    assert not rows and not own.views and np.nanmax(own.concordance) == 100
