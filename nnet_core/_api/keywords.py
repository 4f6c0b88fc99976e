"""The settings as keywords: their types for an editor, and their defaults and help for `help()`."""

import inspect
import os
import textwrap
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, TypedDict, TypeVar, get_args

from nnet_core._settings import SETTINGS
from nnet_core._settings.parsers import Choice

File = str | os.PathLike[str]
Names = str | Collection[str] | None  # a list, or one string with commas
Function = TypeVar("Function", bound=Callable[..., Any])


class _GroupKeywords(TypedDict, total=False):
    groups: File | Mapping[str, Any] | None
    group_column: str | int | None


class _TaxonKeywords(_GroupKeywords, total=False):
    include: Names


class _FilterKeywords(_TaxonKeywords, total=False):
    vcf_filter: str
    taxon_missing: float
    site_missing: float
    minor_count: int
    keep_sites: str | Collection[int]
    thin: int | str


class _FileKeywords(TypedDict, total=False):
    format: str
    encoding: str
    exclude: Names


class MakeKeywords(_FilterKeywords, total=False):
    format: str
    alphabet: str
    names: str
    exclude: Names
    ambiguity: str
    transpose: bool
    missing: str | Collection[str | int] | None
    ignore_columns: str | Collection[str | int] | None
    allele_columns: int
    gaps: str
    loci: File | None


class AlignmentKeywords(MakeKeywords, total=False):
    encoding: str


class MatrixKeywords(_FileKeywords, _TaxonKeywords, total=False):
    missing: str | Collection[str | int] | None
    ignore_columns: str | Collection[str | int] | None
    values: str
    repair: bool
    undefined: str


class TreesKeywords(_FileKeywords, _TaxonKeywords, total=False):
    taxon_missing: float


class DistanceKeywords(_FilterKeywords, total=False):
    model: str
    gamma: float | None
    deletion: str
    undefined: str
    quartet_alpha: float
    quartet_beta: float
    level: str


class NetworkKeywords(TypedDict, total=False):
    ordering: str
    reduction: str | Sequence[float]
    alpha: float
    time_limit: float
    refine: str
    cycle: File | Iterable[str] | None
    tree: File | None
    weights: str
    min_weight: float


class _ResampleKeywords(TypedDict, total=False):
    resample: str
    block_size: int | None
    seed: int


class BootstrapKeywords(DistanceKeywords, NetworkKeywords, _ResampleKeywords, total=False):
    replicates: int


class TreeTestKeywords(DistanceKeywords, NetworkKeywords, _ResampleKeywords, total=False):
    pass


class PhiKeywords(_FilterKeywords, total=False):
    deletion: str
    seed: int


class GraphKeywords(TypedDict, total=False):
    layout: str


class PlotKeywords(_GroupKeywords, GraphKeywords, total=False):
    tests: Names
    root: Names
    rotate: float | str
    flip: bool
    labels: str
    font_size: float | str
    width: float | str
    show_support: float
    long_edges: str


class WriteKeywords(PlotKeywords, total=False):
    figures: Names
    min_support: float
    keep_replicates: bool
    nexus_support: str


def with_settings(function: Function) -> Function:
    """Spell out `**settings: Unpack[...]` in the signature and in the docstring's `{settings}`.

    An editor reads the annotation, but `help()` and a notebook read only these two.
    """
    signature = inspect.signature(function)
    *named, rest = signature.parameters.values()
    types = get_args(rest.annotation)[0].__annotations__
    names = [name for name in SETTINGS if name in types]
    named += [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=_default(name))
        for name in names
    ]
    function.__signature__ = signature.replace(parameters=named)  # type: ignore[attr-defined]
    described = "\n".join(map(_described, names))
    function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("{settings}", described)
    return function


def _default(name: str) -> Any:
    """As Python spells it."""
    about = SETTINGS[name]
    if about["default"] == "none" and not isinstance(about["parser"], Choice):
        return None
    return {"false": False, "1e-6": 1e-6}.get(about["default"], about["default"])


def _described(name: str) -> str:
    parser, text = SETTINGS[name]["parser"], SETTINGS[name]["help"]
    choices = f"{{{', '.join(parser.values)}}}, " if isinstance(parser, Choice) else ""
    title = textwrap.fill(
        f"{name} : {choices}default {_default(name)!r}", 96, subsequent_indent=8 * " "
    )
    return f"{title}\n    {text[0].upper()}{text[1:]}."
