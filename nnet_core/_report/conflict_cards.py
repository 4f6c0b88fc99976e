"""Each conflict of the tree test in a plain sentence."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from nnet_core._model.conflict import Conflict
from nnet_core._report.entries import Scene
from nnet_core._report.words import listed, p_equals
from nnet_core._util.errors import short_list

MOST_NAMES = 3


def described(conflict: Conflict, scene: Scene, alphabet: str | None) -> dict[str, Any]:
    """A conflict for the page. Its `sentence` has pairs of a text and the set that it names."""

    def closer(one: str, other: str) -> list[tuple[str, str | None]]:
        verb = "is" if len(getattr(conflict, one)) == 1 else "are"
        return [named(one), (f" {verb} closer to ", None), named(other)]

    def named(which: str) -> tuple[str, str]:
        return _named(getattr(conflict, which), scene), which

    ending = ". The test cannot tell which."
    if conflict.first_site is not None:
        sites = f"sites {conflict.first_site:,} to {conflict.last_site:,}"
        cause = ", as after a recombination" * (alphabet in ("dna", "protein"))
        ending += f" The conflict is strongest in {sites}{cause}."
    elif conflict.stretch_p is not None:
        ending += " No stretch of the sites stands out."
    shown = "no split shows it" if conflict.split is None else f"split {conflict.split + 1}"
    sentence = [
        *closer("a", "b"),
        (" than a tree allows, or else ", None),
        *closer("a_sister", "b_sister"),
        (ending, None),
    ]
    profile = [float(f"{value:.3g}") for value in conflict.profile]
    about = f"{p_equals(conflict.p)} · {shown}"
    return vars(conflict) | {"about": about, "sentence": sentence, "profile": profile}


def _named(taxa: Sequence[int], scene: Scene) -> str:
    """By their names, or by their groups where there are too many names."""
    groups = Counter(scene["groups"][taxon] for taxon in taxa)
    if len(taxa) > MOST_NAMES >= len(groups) and None not in groups:
        return f"{len(taxa):,} taxa of {listed([name for name, _ in groups.most_common()])}"
    names = (scene["labels"][taxon] or scene["taxa"][taxon] for taxon in taxa)
    return short_list(names, MOST_NAMES)
