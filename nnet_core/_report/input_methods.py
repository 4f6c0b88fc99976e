"""The sentences of a methods paragraph on the input: what it was read as, and the filters."""

from collections.abc import Iterator, Sequence
from typing import Any

from nnet_core._report.words import counted, listed
from nnet_core._util.errors import short_list

Record = dict[str, Any]


def treatment(summary: Record) -> str:
    """Equal for data sets that were read and filtered alike, whatever each of them lost."""
    reasons = (_reason(name, summary["settings"][name]) for name in summary.get("filtered", {}))
    return " ".join([*_reading(summary["settings"]), *reasons])


def input_sentences(summaries: Sequence[Record]) -> Iterator[str]:
    """For data sets of one `treatment`. What the filters removed is summed over them."""
    read_as = [own["description"].partition(": ")[0] for own in summaries if own.get("description")]
    if len(summaries) == len(read_as) == 1:
        yield f"The input was read as {read_as[0]}."
    elif read_as:
        titles = {text.partition(", ")[0].partition(" in the sheet ")[0] for text in read_as}
        yield f"The {len(summaries):,} data sets were read as {' or '.join(sorted(titles))}."
    yield from _reading(summaries[0]["settings"])
    if dropped := filter_phrases(summaries):
        subject = "Filters" if len(summaries) == 1 else "Summed over the data sets, filters"
        yield f"{subject} removed{', in this order,' * (len(dropped) > 1)} {'; '.join(dropped)}."
    warnings = (text for own in summaries for text in own["warnings"])
    if any(text.startswith("left out for having no group") for text in warnings):
        yield "Taxa without a group were left out."


def _reading(settings: Record) -> Iterator[str]:
    if excluded := settings["exclude"]:
        yield f"The following taxa were excluded: {', '.join(excluded)}."
    if columns := settings["ignore_columns"]:
        yield f"These columns of the table were left out: {', '.join(columns)}."
    if (alleles := settings["allele_columns"]) > 1:
        yield f"Each locus was read from {alleles} columns, with one allele in each."
    if values := settings["missing"]:
        yield f"Cells with the value {' or '.join(values)} were read as missing data."


def filter_phrases(summaries: Sequence[Record]) -> list[str]:
    """What each filter dropped, such as "12 sites with more than 20% missing data"."""
    phrases = []
    for name, first in summaries[0].get("filtered", {}).items():
        dropped = [summary["filtered"][name] for summary in summaries]
        reason = _reason(name, summaries[0]["settings"][name])
        if isinstance(first, int):
            phrases.append(f"{counted(sum(dropped), 'site')} {reason}")
        else:
            names = f" ({short_list(first, 5)})" if first and len(summaries) == 1 else ""
            phrases.append(f"{counted(sum(map(len, dropped)), 'taxon', 'taxa')} {reason}{names}")
    return phrases


def _reason(name: str, value: Any) -> str:
    match name, value:
        case "vcf_filter", _:
            return "that failed the VCF's own filters"
        case "include", _:
            return "outside the chosen taxa or groups"
        case (("taxon_missing" | "site_missing"), _):
            return f"with more than {100 * value:g}% missing data"
        case "minor_count", _:
            return f"with fewer than {counted(value, 'copy', 'copies')} of the rarer alleles"
        case "keep_sites", "variable":
            return "without variation"
        case "keep_sites", "informative":
            return "without parsimony information"
        case "keep_sites", _:
            return f"outside codon position{'s' * (',' in value)} {listed(value.split(','))}"
        case "thin", "locus":
            return "by keeping only the first site of each locus"
        case _:
            return f"by thinning to a spacing of at least {counted(value, 'position')}"
