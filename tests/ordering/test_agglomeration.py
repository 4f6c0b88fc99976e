import io
import shutil
import subprocess
from itertools import combinations, pairwise, product

import dendropy
import numpy as np
import pytest
from examples import random_circular, random_matrix, random_tree
from ordering.tours import (
    GREEDY,
    clades,
    every_cycle,
    fits,
    lengths,
    newick_splits,
    shared_distances,
    solve,
    tree_splits,
)

from nnet_core._api.orderings import agglomerate, balanced_length, kalmanson_violation
from nnet_core._ordering.cycles import canonical
from nnet_core._util.errors import InputError


@pytest.mark.parametrize("ordering", ["tree", "hybrid"])
@pytest.mark.parametrize("n", [3, 4, 5, 8, 20, 50])
def test_the_tree_is_dendropys_neighbor_joining_tree(ordering, n):
    d, labels = random_matrix(np.random.default_rng(n), n), [f"t{i}" for i in range(n)]
    rows = [["", *labels]] + [[label, *map(str, row)] for label, row in zip(labels, d, strict=True)]
    table = io.StringIO("\n".join(map(",".join, rows)))
    theirs = dendropy.PhylogeneticDistanceMatrix.from_csv(table).nj_tree().as_string("newick")
    assert tree_splits(solve(d, ordering=ordering).tree) == pytest.approx(
        newick_splits(theirs, labels), abs=1e-12
    )


def test_the_tree_of_the_primates_is_apes(shared):
    d, labels = shared_distances(shared, "alignments/primates-mtDNA.nex")
    theirs = (shared / "reference/primates-mtDNA.p.nj.nwk").read_text()
    expected = newick_splits(theirs, [label.replace(" ", "_") for label in labels])
    assert tree_splits(solve(d, ordering="tree").tree) == pytest.approx(expected, abs=1e-9)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_bionj_gives_apes_tree(tmp_path):
    rng = np.random.default_rng(97)
    matrices = [
        random_matrix(rng, n) + k * random_tree(rng, n)[0] for n in (6, 15, 40) for k in (0, 1)
    ]
    for k, d in enumerate(matrices):
        np.savetxt(tmp_path / str(k), d)
    script = """if (!requireNamespace("ape")) quit(status = 3)
        for (k in 0:5) {
            d <- as.matrix(read.table(as.character(k)))
            rownames(d) <- colnames(d)
            writeLines(ape::write.tree(ape::bionj(d)))
        }"""
    (tmp_path / "bionj.R").write_text(script)
    run = subprocess.run(["Rscript", "bionj.R"], cwd=tmp_path, capture_output=True, text=True)
    if run.returncode == 3:
        pytest.skip("R has no ape")
    unlike_nj = 0
    for d, text in zip(matrices, run.stdout.splitlines(), strict=True):
        theirs = newick_splits(text, [f"V{i + 1}" for i in range(len(d))])
        ours = tree_splits(solve(d, ordering="bionj").tree)
        assert ours.keys() == theirs.keys()
        # ape works in single precision, where rounding picks which of the last four go first.
        # That moves the five branches between them.
        assert sum(abs(ours[side] - theirs[side]) > 1e-4 for side in ours) <= 5
        unlike_nj += ours.keys() != tree_splits(solve(d, ordering="tree").tree).keys()
    assert unlike_nj


@pytest.mark.parametrize("ordering", GREEDY)
def test_a_tree_is_recovered_with_its_lengths(ordering):
    d, splits = random_tree(np.random.default_rng(5), 40)
    assert tree_splits(solve(d, ordering=ordering).tree) == pytest.approx(splits)


def containing(n, links):
    """Every cycle that has these pairs as neighbours."""
    return every_cycle(n)[fits(every_cycle(n), links)]


@pytest.mark.parametrize("n", [4, 5, 6, 7, 8] * 4)
def test_theorem_23_each_tsp_step_has_the_least_balanced_length(n, request):
    d = random_matrix(np.random.default_rng(list(request.node.name.encode())), n)
    found = solve(d, ordering="tsp")
    below, final = clades(found.tree), list(pairwise([*found.splits.cycle, found.splits.cycle[0]]))
    paths, links = [{x} for x in range(n)], []

    def tours(one, other):
        """The lengths of the tours, for each link that can join the two paths."""
        cycles = {link: containing(n, [*links, link]) for link in product(one, other)}
        return {frozenset(link): lengths(d, c) for link, c in cycles.items() if len(c)}

    def chosen_link(one, other):
        means = {link: tour.mean() for link, tour in tours(one, other).items()}
        return tuple(min(means, key=means.get))

    for clade in below[n:-1]:
        means = [
            (np.concatenate(list(tours(one, other).values())).mean(), one | other)
            for one, other in combinations(paths, 2)
        ]
        assert next(mean for mean, joined in means if joined == clade) < min(means)[0] + 1e-12
        links.append(chosen_link(*(path for path in paths if path < clade)))
        assert links[-1] in final or links[-1][::-1] in final
        paths = [path for path in paths if not path < clade] + [clade]
    # Any two of the last three paths may be joined; then the cycle closes the shorter way.
    endings = [containing(n, [*links, chosen_link(*pair)]) for pair in combinations(paths, 2)]
    assert any(
        lengths(d, c).min() == pytest.approx(lengths(d, found.splits.cycle)) for c in endings
    )


def slow_algorithm_1(d, weighting, alpha):
    """Every sum afresh. A path is a list of one or two blocks, and a block is {taxon: µ}."""

    def flat(path):
        return {x: mu for block in path for x, mu in block.items()}

    def ends(path):
        taxa = list(flat(path))
        return {x: 1 / min(len(taxa), 2) for x in (taxa[0], taxa[-1])}

    def scaled(block, total):
        return {x: total * mu / sum(block.values()) for x, mu in block.items()}

    def delta(one, other):
        return sum(one[x] * other[y] * d[x, y] for x in one for y in other)

    def turns(path):
        return path, [dict(reversed(block.items())) for block in path[::-1]]

    first = ends if weighting == "tsp" else flat
    second = ends if weighting in ("tsp", "hybrid") else flat
    paths = [[{x: 1.0}] for x in range(len(d))]
    while (m := len(paths)) > 2:
        between = np.array([[delta(first(p), first(q)) * (p != q) for p in paths] for q in paths])
        total = between.sum(axis=0)
        q = ((m - 2) * between - total - total[:, None]).round(9)
        pair = min(combinations(range(m), 2), key=lambda pair: (q[pair], between[pair]))
        r, s = (paths[k] for k in sorted(pair, key=lambda k: (-len(flat(paths[k])), total[k])))
        paths = [path for path in paths if path not in (r, s)]
        options = []
        for one, other in product(turns(r), turns(s)):
            i, j = list(flat(one))[-1], next(iter(flat(other)))
            away = sum(delta({i: 1, j: 1}, second(path)) for path in paths)
            options.append(((m - 2) * d[i, j] - away, one, other))
        _, r, s = min(options, key=lambda option: option[0])
        if weighting == "original":
            u, v, *rest = r + s
            u, v = scaled(u, 0.5), scaled(v, 0.5)
            for w in rest:
                u, v = scaled(u, 0.25) | scaled(v, 0.5), scaled(w, 0.25)
        else:
            share = len(flat(r)) / len(flat(r + s)) if weighting == "unreduced" else alpha
            u, v = scaled(flat(r), share), scaled(flat(s), 1 - share)
        paths.append([u, v])
    closed = [np.array(list(flat(paths[0] + turn))) for turn in turns(paths[1])]
    return canonical(min(closed, key=lambda cycle: lengths(d, cycle)))


@pytest.mark.parametrize(
    ("weighting", "alpha"),
    [*product(["tsp", "unreduced", "original"], [0.5]), *product(["tree", "hybrid"], [0.5, 0.8])],
)
def test_agrees_with_a_slow_algorithm_1(weighting, alpha):
    rng = np.random.default_rng(1)
    for n in [4, 5, 6, 9, 14, 22] * 3:
        d = random_matrix(rng, n)
        cycle, tree = agglomerate(d, weighting=weighting, alpha=alpha)
        assert cycle.tolist() == slow_algorithm_1(d, weighting, alpha).tolist()
        assert fits(cycle, clades(tree))


@pytest.mark.parametrize("ordering", GREEDY)
def test_the_order_of_rows_does_not_matter_without_ties(ordering):
    rng = np.random.default_rng(2)
    for n in range(4, 25):
        d, order = random_matrix(rng, n), rng.permutation(n)
        shuffled = solve(d[np.ix_(order, order)], ordering=ordering).splits.cycle
        assert (canonical(order[shuffled]) == solve(d, ordering=ordering).splits.cycle).all()


def test_equation_8_finds_the_cycle_of_circular_distances():
    rng = np.random.default_rng(8)
    for n in range(4, 30):
        d, splits = random_circular(rng, n, 2 / n)
        assert fits(agglomerate(d, weighting="original").cycle, splits)


@pytest.mark.parametrize("n", range(3, 9))
def test_balanced_length_is_half_the_mean_tour(n):
    rng = np.random.default_rng(n)
    d = random_matrix(rng, n)
    for cuts in range(n):
        paths = np.split(rng.permutation(n), np.sort(rng.permutation(n - 1)[:cuts] + 1))
        cycles = containing(n, [link for path in paths for link in pairwise(path)])
        assert balanced_length(d, paths) == pytest.approx(lengths(d, cycles).mean() / 2)
        assert balanced_length(d, [p for p in paths if len(p) > 1]) == pytest.approx(
            balanced_length(d, paths)
        )


@pytest.mark.parametrize("n", [4, 5, 7, 12])
def test_the_worst_violation_is_that_of_all_quartets(n):
    rng = np.random.default_rng(n)
    for _ in range(20):
        d, cycle = random_matrix(rng, n), rng.permutation(n).tolist()
        worst = max(
            max(d[i, j] + d[k, m], d[i, m] + d[j, k]) - d[i, k] - d[j, m]
            for i, j, k, m in combinations(cycle, 4)
        )
        amount, quartet = kalmanson_violation(d, cycle)
        assert amount == pytest.approx(max(worst, 0))
        if worst > 0:
            i, j, k, m = quartet
            assert d[i, m] + d[j, k] - d[i, k] - d[j, m] == pytest.approx(worst)
            around = [x for x in cycle if x in quartet]
            assert np.roll(around, -around.index(i)).tolist() == list(quartet)
        else:
            assert quartet is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: agglomerate(d, weighting="nj"), "weighting must be one of tsp"),
        (lambda d: agglomerate(d, alpha=2), "alpha must be a number"),
        (lambda d: agglomerate(d, weighting="tsp", alpha=0.3), "alpha belongs to"),
        (lambda d: agglomerate(d[:3]), "square"),
        (lambda d: balanced_length(d, [0, 1]), "sequences of row indices"),
        (lambda d: balanced_length(d, [[0, 1], [1, 2]]), "come twice: 1"),
        (lambda d: balanced_length(d, [[0, -1]]), "there is no -1"),
        (lambda d: balanced_length(d, [[]]), "empty"),
        (lambda d: kalmanson_violation(d, [0, 1, 3]), "lacks 2"),
        (lambda d: kalmanson_violation(d, "abcd"), "a sequence of row indices"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call(1 - np.eye(4))
