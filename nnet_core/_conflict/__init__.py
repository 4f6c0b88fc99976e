"""Whether the data conflict with a tree: the tree test, and PHI.

What is imported here is light. The compiled parts are imported when a test is run.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from nnet_core._conflict.phi_test import PhiTest, phi_of, phi_test
from nnet_core._conflict.results import TestResults
from nnet_core._conflict.tree_test import TreeTest, tree_test
from nnet_core._conflict.wording import sentence
from nnet_core._model.runs import NotTestable
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings import Settings
from nnet_core._util.errors import short_list, warn

if TYPE_CHECKING:
    from nnet_core._kinds import Kind

__all__ = [
    "PhiTest",
    "TestResults",
    "TreeTest",
    "adjusted",
    "phi_test",
    "run_tests",
    "sentence",
    "tree_test",
]


def run_tests(kind: "Kind", splits: SplitSystem | None, settings: Settings) -> TestResults:
    """The tests that `settings.tests` names. One that cannot be made gives its reason."""
    found: dict[str, Any] = {}
    not_tested = {}
    for name, run in (("tree", _add_tree_test), ("phi", _add_phi)):
        try:
            if name not in settings.tests:
                raise NotTestable("the setting tests does not include it")
            run(found, kind, splits, settings)
        except NotTestable as reason:
            not_tested[name] = str(reason)
    return TestResults(**found, not_tested=not_tested)


def _add_tree_test(
    found: dict[str, Any], kind: "Kind", splits: SplitSystem | None, settings: Settings
) -> None:
    from nnet_core._conflict.doubts import doubts

    test = tree_test(kind.runs(), settings.seed, splits)
    found.update(tree_p=test.p, bend=test.bend, conflicts=test.conflicts)
    if test.left_out:
        names = short_list(kind.labels[tip] for tip in test.left_out)
        warn(f"the tree test leaves out taxa that share too few sites with others: {names}")
    for doubt in doubts(test, kind):
        warn(doubt)
    if settings.model == "p":
        _suggest_correction(test, kind)


def _add_phi(
    found: dict[str, Any], kind: "Kind", splits: SplitSystem | None, settings: Settings
) -> None:
    from nnet_core._conflict.informative_sites import InformativeSites

    sites = InformativeSites.of(kind.sequences(), settings)
    found["informative_sites"] = len(sites.pattern)
    test = phi_of(sites, settings.seed)
    found.update(phi_p=test.p, phi=test.phi, phi_sampled=test.sampled)


def _suggest_correction(test: TreeTest, kind: "Kind") -> None:
    """Only where the bend is strong and sure, and the data are of a kind that has corrections."""
    if test.bend < 0.4 or test.bend - 2 * test.bend_error < 0.2 or test.largest_distance < 0.1:
        return
    numbers = kind.numbers()
    models = {"dna": "tn93 with gamma 0.5", "protein": "lg"}
    correctable = kind.settings.level == "taxa" and kind.settings.gaps == "missing"
    if (
        correctable
        and numbers.get("alphabet") in models
        and numbers["variable_sites"] < numbers["sites"]
    ):
        warn(
            f"the p-distances look saturated: the largest may be {test.bend:.0%} too short, which "
            f"can make boxes of its own. Try a correction, such as model "
            f"{models[numbers['alphabet']]}"
        )


def adjusted(ps: Sequence[float | None]) -> list[float | None]:
    """Benjamini and Hochberg's (1995) adjustment, over the values that are not None.

    >>> adjusted([0.01, None, 0.04, 0.03, 0.5])
    [0.04, None, 0.05333333333333334, 0.05333333333333334, 0.5]
    """
    ranked = sorted((p, i) for i, p in enumerate(ps) if p is not None)
    qs: list[float | None] = [None] * len(ps)
    least = 1.0
    for rank, (p, i) in reversed(list(enumerate(ranked, 1))):
        qs[i] = least = min(least, p * len(ranked) / rank)
    return qs
