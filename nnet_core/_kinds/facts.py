"""Wording that the kinds share in `nnet check`."""

from nnet_core._util.errors import short_list


def identical_sets(classes: list[int], labels: tuple[str, ...]) -> str:
    """The taxa that are in one class, as `a = b, c = d`."""
    members: dict[int, list[str]] = {}
    for number, label in zip(classes, labels, strict=True):
        members.setdefault(number, []).append(label)
    sets = [names for names in members.values() if len(names) > 1]
    shown = (
        " = ".join(names[:5]) + f" = {len(names) - 5} more" * (len(names) > 5) for names in sets
    )
    return short_list(shown) or "none"
