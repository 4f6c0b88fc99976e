"""Which models suit some gene trees, and what a user should know before trusting one."""

import numpy as np

from nnet_core._model.gene_trees import GeneTrees
from nnet_core._model.split_system import smaller_side
from nnet_core._settings import Settings
from nnet_core._trees.limits import MAX_TAXA_NANUQ
from nnet_core._util.errors import InputError, short_list, warn

TREE_MODELS = ("internode", "path", "nanuq")


def suitable_models(trees: GeneTrees) -> list[str]:
    return [model for model in TREE_MODELS if not _why_unsuited(trees, model)]


def check_model(trees: GeneTrees, settings: Settings) -> None:
    if reason := _why_unsuited(trees, settings.model):
        models = ", ".join(suitable_models(trees))
        raise InputError(f"model {settings.model} {reason}; the models that suit: {models}")


def _why_unsuited(trees: GeneTrees, model: str) -> str:
    n = len(trees.labels)
    if model not in ("p", *TREE_MODELS):
        return "does not suit gene trees"
    if model == "nanuq" and not 4 <= n <= MAX_TAXA_NANUQ:
        return f"takes from 4 to {MAX_TAXA_NANUQ} taxa, and there are {n:,}"
    if model == "path" and (lacking := np.isnan(trees.length)).any():
        edge, tree = lacking.argmax(), trees.tree_of_edge()
        first, stop = trees.first_tip[tree[edge] :][:2]
        run = trees.start[edge] - first, trees.stop[edge] - first
        clade = smaller_side(trees.tips[first:stop], *run)
        return (
            f"needs all branch lengths, and {len(np.unique(tree[lacking])):,} of the "
            f"{len(trees):,} trees lack some: the first is on line {trees.lines[tree[edge]]}, at "
            f"the branch to {short_list((trees.labels[taxon] for taxon in clade), 3)}"
        )
    return ""


def warn_of_doubts(trees: GeneTrees, settings: Settings) -> None:
    if settings.deletion == "complete":
        warn("gene trees have no sites, so deletion changed nothing")
    is_taxa = settings.level == "taxa"
    if is_taxa and len(trees) > 1 and np.mean(np.bincount(trees.tips) == 1) > 0.5:
        warn(
            "most names are in only one tree: a taxon needs the same name in every tree, or else "
            "join the names of each species with groups and level groups"
        )
    counts_edges = settings.model in ("p", "internode")
    if counts_edges and (empty := np.count_nonzero(trees.is_inner() & (trees.length == 0))):
        warn(
            f"model internode counts inner branches of length 0 like any other (there are "
            f"{empty:,}): if they stand for polytomies, collapse them first or use model nanuq"
        )
