"""Summaries and scenes as a run would write them."""

from pathlib import Path

from nnet_core._draw import draw_figures
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._settings import SETTING_STAGES, Settings


def summary_of(settings=None, **numbers):
    stages = set(SETTING_STAGES) - {"draw", "plan"}
    return {
        "input": "mice.fasta",
        "alphabet": "dna",
        "taxa": 9,
        "sites": 1200,
        "splits": 36,
        "fit": 98.7,
        "ls_fit": 99.9,
        "delta": 0.2,
        "q_residual": 0.01,
        "replicates": 100,
        "undefined_pairs": 0,
        "quartets_sampled": False,
        "circular": False,
        "is_tree": False,
        "variable_sites": 300,
        "trees": None,
        "tree_p": 0.4,
        "phi_p": 0.6,
        "phi_sampled": False,
        "not_tested": {},
        "read_as": "fasta",
        "description": "FASTA, 9 taxa × 1,200 sites (dna): a, b, c and 6 more",
        "filtered": {},
        "settings": Settings.of(settings or {}).plain(*stages),
        "versions": {"nnet": "1.2.3"},
        "warnings": [],
    } | numbers


def scene_of(view, **settings):
    options = DrawingOptions.of(Settings.of(settings | {"figures": "none"}))
    return draw_figures({"network": view}, Path("nothing is written"), options)["network"]
