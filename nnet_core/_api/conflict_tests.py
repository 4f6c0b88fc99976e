"""The tree test and PHI."""

from dataclasses import dataclass, replace
from typing import Unpack

from nnet_core._api.functions import Data, prepare
from nnet_core._api.given import given_guide
from nnet_core._api.keywords import PhiKeywords, TreeTestKeywords, with_settings
from nnet_core._api.named_conflict import NamedConflict
from nnet_core._conflict import run_tests
from nnet_core._model.alignment import Alignment
from nnet_core._model.gene_trees import GeneTrees
from nnet_core._network import compute_network
from nnet_core._util.errors import InputError, warn


@dataclass(frozen=True)
class TreeTestResult:
    """What `tree_test` returns. If there was no test, `not_tested` says why and `p` is None."""

    p: float | None
    bend: float | None  # 0 for no saturation
    conflicts: tuple[NamedConflict, ...]  # strongest first; none unless p ≤ 0.05
    not_tested: str | None


@dataclass(frozen=True)
class PhiTestResult:
    """What `phi_test` returns. If there was no test, `not_tested` says why and `p` is None."""

    p: float | None
    phi: float | None
    informative_sites: int | None
    not_tested: str | None


@with_settings
def tree_test(alignment: Data, **settings: Unpack[TreeTestKeywords]) -> TreeTestResult:
    """Test whether one tree, seen through some saturation, can explain the data.

    The test is nnet's own, and not a published method. A small p does not name the cause of a
    conflict, and a large p does not prove a tree. It does not depend on `model` or on the settings
    of the network: those only decide which split a conflict names.

    Parameters
    ----------
    alignment : Alignment or GeneTrees
        From `read_alignment`, `make_alignment` or `read_trees`.
    {settings}

    Returns
    -------
    TreeTestResult
        It has `p`, `bend` and `conflicts`. Data that cannot be tested give a warning, a `p` of
        None, and the reason in `not_tested`.

    Examples
    --------
    The first half of "mix" is that of "ash", and its second half that of "oak".

    >>> from nnet_core import make_alignment
    >>> halves = {"ash": ("CGAAA", "CGAAA"), "mix": ("CGAAA", "AACGA"), "oak": ("AACGA", "AACGA")}
    >>> halves["yew"] = ("AAAAT", "AAAAT")
    >>> test = tree_test(make_alignment({name: 40 * a + 40 * b for name, (a, b) in halves.items()}))
    >>> test.p < 0.01, len(test.conflicts)
    (True, 1)
    """
    loaded, chosen = prepare("tree_test", alignment, settings, TreeTestKeywords)
    kind = loaded.kind(chosen)
    guide = given_guide(settings, chosen, kind.labels)
    splits = compute_network(kind.distances()[0], chosen, guide).splits
    found = run_tests(kind, splits, replace(chosen, tests=("tree",)))
    conflicts = tuple(
        NamedConflict.of(number, conflict, kind.labels)
        for number, conflict in enumerate(found.conflicts, 1)
    )
    if reason := found.not_tested.get("tree"):
        warn(f"the tree test was not made: {reason}")
    return TreeTestResult(found.tree_p, found.bend, conflicts, reason)


@with_settings
def phi_test(alignment: Alignment, **settings: Unpack[PhiKeywords]) -> PhiTestResult:
    """The PHI test for recombination (Bruen, Philippe and Bryant 2006), for DNA and protein.

    A small p says that nearby sites agree more than distant ones. Recombination does that, but so
    do lineages that are fast in one region and slow in another.

    Parameters
    ----------
    alignment : Alignment
        From `read_alignment` or `make_alignment`.
    {settings}

    Returns
    -------
    PhiTestResult
        It has `p`, `phi` and `informative_sites`. Data that cannot be tested give a warning, a `p`
        of None, and the reason in `not_tested`.

    Examples
    --------
    >>> from nnet_core import make_alignment
    >>> halves = {"ash": "CC", "elm": "CA", "fir": "AC", "oak": "AA"}
    >>> alignment = make_alignment({name: 200 * a + 200 * b for name, (a, b) in halves.items()})
    >>> test = phi_test(alignment)
    >>> test.p < 0.001, test.informative_sites
    (True, 400)
    """
    if isinstance(alignment, GeneTrees):
        raise InputError("PHI needs sequences, and these are gene trees: use tree_test")
    loaded, chosen = prepare("phi_test", alignment, settings, PhiKeywords)
    found = run_tests(loaded.kind(chosen), None, replace(chosen, tests=("phi",)))
    if reason := found.not_tested.get("phi"):
        warn(f"PHI was not computed: {reason}")
    return PhiTestResult(found.phi_p, found.phi, found.informative_sites, reason)
