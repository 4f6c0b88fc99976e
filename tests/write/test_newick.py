import shutil
import subprocess

import dendropy
import numpy as np
import pytest
from examples import random_matrix
from ordering.tours import newick_splits, solve, tree_splits

from nnet_core._model.tree import Tree
from nnet_core._read.guides import guide_from_newick
from nnet_core._write.newick import newick

NAMES = ["Pan-1.2", "a b", "a_b", "x(1):[2],y;", "=1+1", "汉字", '"q"', "<b>", "7", "Hawai'i"]


def test_support_labels_the_inner_branches():
    tree = Tree(4, np.array([4, 4, 5, 5, 5, -1]), np.array([1, 0.25, -0.0, 1e-20, 1 / 3, np.nan]))
    text = "(c:0,d:1e-20,(a:1,b:0.25){}:0.333333333333);\n"
    assert newick(tree, "abcd", np.array([100, 100, 100, 100, 97.5, 0])) == text.format(97.5)
    assert newick(tree, "abcd", np.full(6, np.nan)) == newick(tree, "abcd", None) == text.format("")


@pytest.mark.parametrize("n", [2, 3, len(NAMES)])
def test_dendropy_reads_back_names_and_lengths(n):
    tree = solve(random_matrix(np.random.default_rng(n), n), ordering="tree").tree
    text = newick(tree, NAMES[:n], None)
    read = dendropy.Tree.get(data=text, schema="newick")
    assert sorted(taxon.label for taxon in read.taxon_namespace) == sorted(NAMES[:n])
    assert newick_splits(text, NAMES[:n]) == pytest.approx(tree_splits(tree), rel=1e-10)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_ape_reads_back_names_and_lengths(tmp_path):
    names = [name for name in NAMES if name.isascii() and "'" not in name]  # ape 5.7 fails on ''
    tree = solve(random_matrix(np.random.default_rng(0), len(names)), ordering="tree").tree
    (tmp_path / "t").write_text(newick(tree, names, np.full(len(tree.parent), 50.0)))
    script = """if (!requireNamespace("ape")) quit(status = 3); t <- ape::read.tree("t");
        writeLines(c(t$tip.label, format(sum(t$edge.length), digits = 12)))"""
    command = ["Rscript", "-e", " ".join(script.split())]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    if run.returncode == 3:
        pytest.skip("R has no ape")
    *tips, total = run.stdout.splitlines()
    assert sorted(tip.strip("'") for tip in tips) == sorted(names)  # ape may keep the quotes
    assert float(total) == pytest.approx(tree.length[:-1].sum(), rel=1e-10)


@pytest.mark.parametrize("n", [1, 3000])
def test_a_tree_of_any_depth_is_read_back(n):
    children = {n + k: [n + k - 1 if k else 0, k + 1] for k in range(n - 1)}
    tree, labels = Tree.of(n, children, 2 * n - 2), [f"t {i}" for i in range(n)]
    read = guide_from_newick(newick(tree, labels, None), labels)
    assert read.parent.tolist() == tree.parent.tolist()
