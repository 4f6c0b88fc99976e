"""The colour and the marker of each group."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from nnet_core._draw.page import INK, Item, Marks
from nnet_core._layout import Points
from nnet_core._model.groups import Groups
from nnet_core._util.errors import InputError, warn

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
PALETTE = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#f0e442", "#000000")
MORE = ("#882255", "#332288", "#999933", "#888888")  # for use with shapes
WIDEST = 1.25  # how far a marker may reach, in radii; a pie is this large


def _polygon(corners: int, radii: list[float], degrees: float) -> Points:
    angles = np.radians(degrees) + 2 * np.pi * np.arange(corners) / corners
    return np.resize(radii, corners) * np.exp(1j * angles)


SHAPES = (
    None,
    _polygon(4, [1.25], 45),
    _polygon(3, [1.3], -90),
    _polygon(4, [1.25], 0),
    _polygon(3, [1.3], 90),
    _polygon(10, [1.3, 0.7], -90),
    _polygon(8, [1.5, 0.7], 45),
)


@dataclass(frozen=True, eq=False)
class Style:
    colour: str
    corners: Points | None = None

    def marks(self, centres: Points, radius: float) -> Marks:
        return Marks(centres, radius, self.colour, self.corners)

    def ink(self) -> str:
        """The colour, made dark enough for text on white."""
        if self in (UNGROUPED, PLAIN):
            return INK
        rgb = np.array([*bytes.fromhex(self.colour[1:])]) / 255
        luminance = rgb**2.2 @ [0.2126, 0.7152, 0.0722]
        darker = rgb * (0.17 / max(luminance, 0.17)) ** (1 / 2.2)
        return "#" + bytes(round(255 * part) for part in darker).hex()


UNGROUPED = Style("#ffffff")
PLAIN = Style(INK)  # where no taxon has a colour


def check_colours(groups: Groups) -> dict[str, str]:
    """The user's colours as #rrggbb, by group. Those of single taxa are checked too."""
    for typed in dict.fromkeys(filter(None, groups.taxon_colours or ())):
        _colour_code(typed, "a taxon")
    return {name: _colour_code(typed, f"group {name!r}") for name, typed in groups.colours.items()}


def _colour_code(typed: str, owner: str) -> str:
    from PIL import ImageColor

    text = re.sub("^(?=[0-9a-fA-F]{6}$)", "#", typed.replace(" ", ""))
    try:
        return "#" + bytes(ImageColor.getrgb(text)[:3]).hex()
    except ValueError:
        raise InputError(
            f"{owner} has the colour {typed!r}, which is not one: "
            "use a web colour name such as teal, or a code such as #0072b2"
        ) from None


def taxon_styles(groups: Groups) -> tuple[list[Style], dict[str, Style]]:
    """The style of each taxon, and the entries of the legend. A taxon's own colour has none."""
    legend = group_styles(groups)
    typed = groups.taxon_colours or (None,) * len(groups.group)
    own = {text: Style(_colour_code(text, "a taxon")) for text in dict.fromkeys(typed) if text}
    unset = UNGROUPED if legend or own else PLAIN
    styles = [
        legend[group] if group is not None else own[text] if text else unset
        for group, text in zip(groups.group, typed, strict=True)
    ]
    return styles, legend


def group_styles(groups: Groups) -> dict[str, Style]:
    """In the order of the legend. Twelve colours and seven shapes make 84 different markers."""
    names = sorted({group for group in groups.group if group is not None}, key=_natural)
    own = check_colours(groups)
    palette = [colour for colour in PALETTE + MORE if colour not in own.values()] or PALETTE
    colours = cycle(palette)
    shapes = cycle(SHAPES if len(names) > len(PALETTE) else SHAPES[:1])
    styles = {name: Style(own.get(name) or next(colours), next(shapes)) for name in names}
    markers = {(styles[name].colour, id(styles[name].corners)) for name in names if name not in own}
    if len(markers) < len(set(names) - own.keys()):
        warn(
            f"there are {len(names)} groups, so some share a marker: "
            "merge groups, or give them colours in the groups table"
        )
    return styles


def _natural(name: str) -> tuple[list[tuple[int, str]], str]:
    """A sort key that puts pop2 before pop10."""
    parts = re.split("([0-9]+)", name.casefold())
    return [(len(part) * (i % 2), part) for i, part in enumerate(parts)], name


def tip_markers(tips: Points, styles: list[Style], radius: float) -> list[Item]:
    """A marker at each tip, rare ones on top; a pie where identical taxa differ in group."""
    at_tip: dict[complex, Counter[Style]] = {}
    for tip, style in zip(tips.tolist(), styles, strict=True):
        at_tip.setdefault(tip, Counter())[style] += 1
    centres: dict[Style, list[complex]] = {style: [] for style, _ in Counter(styles).most_common()}
    slices: list[Item] = []
    for tip, counts in at_tip.items():
        if len(counts) == 1:
            centres[next(iter(counts))].append(tip)
            continue
        cuts = 2 * np.pi * np.cumsum([0, *counts.values()]) / counts.total()
        for style, start, stop in zip(counts, cuts, cuts[1:], strict=False):
            arc = -1j * np.exp(1j * np.linspace(start, stop, 2 + int(5 * (stop - start))))
            slices.append(Marks(np.array([tip]), WIDEST * radius, style.colour, np.append(arc, 0)))
    return [*(style.marks(np.array(at), radius) for style, at in centres.items() if at), *slices]
