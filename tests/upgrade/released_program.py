"""A user's program, written against release 0.1.0. It prints what it gets, as JSON."""

import inspect
import json
import pickle
import warnings
from pathlib import Path

import numpy as np

import nnet_core as nnet


def described(net):
    splits = [[sorted(s.taxa), s.weight, s.support, s.lower, s.upper] for s in net.splits]
    numbers = net.rss, net.fit, net.ls_fit, net.tour_length, net.optimality
    has_tree = net.tree and net.tree.count("(")
    return [net.labels, net.cycle, splits, net.fitted_distances(), numbers, has_tree]


def parameters(function):
    """Those that a caller can give by position or by name."""
    own = inspect.signature(function).parameters.values()
    return {
        p.name: i if p.kind != p.KEYWORD_ONLY else None for i, p in enumerate(own) if p.kind < 4
    }


def main():
    found = {}
    alignment = nnet.read_alignment(
        "data/hybrid.fasta",
        format="fasta",
        alphabet="dna",
        names="first-word",
        exclude=["S_alpina"],
        ambiguity="missing",
    )
    found["alignment"] = [alignment.labels, alignment.alphabet, alignment.sites]
    model = {"model": "k80", "gamma": 2, "deletion": "complete", "undefined": "error"}
    found["distances"] = d, labels = matrix = nnet.distances(alignment, **model)
    found["file"] = nnet.read_distances(Path("matrix.tsv"), format="matrix", exclude="s03")

    newick = f"(({labels[0]},{labels[4]}),{','.join([*labels[1:4], *labels[5:]])});"
    choices = [
        {"reduction": (0.5, 0.25, 0.25), "min_weight": 0.01},
        {"ordering": "hybrid", "alpha": 0.3, "refine": "tour"},
        {"ordering": "optimal", "time_limit": 60, "weights": "inverse-square"},
        {"cycle": list(labels), "weights": "closed-form"},
        {"tree": newick},
    ]
    found["networks"] = [described(nnet.neighbor_net(d, labels, **own)) for own in choices]
    found["whole matrix"] = described(nnet.neighbor_net(nnet.DistanceMatrix(*matrix)))
    found["backwards"] = described(nnet.neighbor_net(d[::-1, ::-1].tolist(), labels[::-1]))
    resampling = {"replicates": 30, "seed": 4, "resample": "blocks", "block_size": 10}
    supported = nnet.bootstrap(alignment, **resampling, **model)
    found["bootstrap"] = described(pickle.loads(pickle.dumps(supported)))
    found["types"] = [
        isinstance(alignment, nnet.Alignment),
        isinstance(supported, nnet.Network),
        isinstance(supported.splits[0], nnet.Split),
        len({*supported.splits, *supported.splits}),
        Path(nnet.snakefile()).is_file(),
    ]

    cycle, tree = nnet.agglomerate(d, weighting="tree", alpha=0.4)
    found["agglomerate"] = [cycle, tree.parent, np.nan_to_num(tree.length)]
    found["balanced length"] = nnet.balanced_length(d, [[0, 1], [4, 2]])
    found["violation"] = nnet.kalmanson_violation(d, cycle)
    try:
        nnet.neighbor_net([[0, 1], [2, 0]], ["a", "b"])
    except nnet.InputError as error:
        found["error"] = isinstance(error, ValueError)
    Path("apart.fa").write_text(">a\nAC--\n>b\n--GT\n>c\nACGA\n>d\nTCGT\n")
    with warnings.catch_warnings(record=True) as caught:
        found["filled"] = nnet.distances(nnet.read_alignment("apart.fa"))
    found["warned"] = any(w.category is nnet.DataWarning for w in caught)

    public = {name: getattr(nnet, name) for name in nnet.__all__}
    found["parameters"] = {
        name: parameters(value) if inspect.isfunction(value) else {}
        for name, value in public.items()
    }
    print(json.dumps(found, default=lambda value: value.tolist()))


if __name__ == "__main__":
    main()
