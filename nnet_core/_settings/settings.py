"""Every setting, defined once: its default, its parser, its help and the stage that uses it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from nnet_core._settings import parsers as parse
from nnet_core._settings.limits import MAX_REPLICATES, MAX_TAXA_INVERSE, MAX_TAXA_OPTIMAL
from nnet_core._util.errors import InputError, suggestion

GAMMA_MODELS = ("jc69", "k80", "f81", "tn93", "poisson")
FILE_SETTINGS = ("loci", "cycle", "tree", "groups")
_POSITIVE = parse.number(lambda x: x > 0, "a positive number")
_SHARE = parse.number(lambda x: 0 <= x <= 1, "a number from 0 to 1")
_PERCENT = parse.number(lambda x: 0 <= x <= 100, "a percentage from 0 to 100")


def _setting(stage: str, default: Any, parser: parse.Parser, help: str) -> Any:
    """`default` is spelled as a user would write it."""
    metadata = {"stage": stage, "default": default, "parser": parser, "help": help}
    return field(default=parser(default), metadata=metadata)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The settings of one data set. `Settings.of` makes them from what a user wrote."""

    format: str = _setting(
        "read",
        "auto",
        parse.choice(
            "auto fasta phylip phylip-strict phylip-relaxed phylip-sequential phylip-interleaved "
            "nexus clustal stockholm mega vcf characters matrix plink structure genepop genalex "
            "profile long pairs xmfa loci trees"
        ),
        "the file's format, where its content leaves a doubt",
    )
    alphabet: str = _setting(
        "read",
        "auto",
        parse.choice("auto dna protein standard genotype"),
        "what the symbols stand for; dna covers RNA",
    )
    names: str = _setting(
        "read", "full", parse.choice("full first-word"), "how much of a FASTA header is the name"
    )
    exclude: tuple[str, ...] = _setting(
        "read", "none", parse.words, "taxa to leave out, separated by commas"
    )
    ambiguity: str = _setting(
        "read",
        "missing",
        parse.choice("missing heterozygous"),
        "whether R, Y, S, W, K and M are missing data or genotypes",
    )
    encoding: str | None = _setting(
        "read",
        "auto",
        parse.optional(parse.codec, "auto"),
        "the code page of a file that is not in Unicode, such as cp1251",
    )
    transpose: bool = _setting(
        "read", "false", parse.boolean, "the table has a column for each taxon"
    )
    missing: tuple[str, ...] = _setting(
        "read", "none", parse.words, "further cell values that mean no data, such as 0,LNF"
    )
    ignore_columns: tuple[str, ...] = _setting(
        "read", "none", parse.words, "the titles or numbers of columns that hold no characters"
    )
    allele_columns: int = _setting(
        "read",
        1,
        parse.integer(1, 100),
        "the columns that one locus has in a plain table, such as 2 for microsatellites",
    )
    values: str = _setting(
        "read", "distance", parse.choice("distance similarity"), "what the values of a matrix are"
    )
    repair: bool = _setting(
        "read",
        "false",
        parse.boolean,
        "correct a matrix with negative, unequal or absent values, or a diagonal that is not 0",
    )
    gaps: str = _setting(
        "read",
        "missing",
        parse.choice("missing state"),
        "whether a gap is missing data or, for model p, one more state",
    )
    loci: Path | None = _setting(
        "read",
        "none",
        parse.optional(parse.path),
        "a RAxML or NEXUS partition file that says where the loci are",
    )
    vcf_filter: str = _setting(
        "filter",
        "all",
        parse.choice("all pass"),
        "the VCF records to keep; pass keeps those whose FILTER is PASS or a dot",
    )
    include: tuple[str, ...] = _setting(
        "filter", "none", parse.words, "the only taxa or groups to keep, separated by commas"
    )
    taxon_missing: float = _setting(
        "filter", 1, _SHARE, "drop taxa with a greater share of missing data"
    )
    site_missing: float = _setting(
        "filter", 1, _SHARE, "drop sites with a greater share of missing data"
    )
    minor_count: int = _setting(
        "filter",
        0,
        parse.integer(0, 10**9),
        "drop sites with fewer copies of alleles other than the commonest",
    )
    keep_sites: str = _setting(
        "filter",
        "all",
        parse.keep_sites,
        "the sites to keep: all, variable, informative, or codon positions such as 1,2",
    )
    thin: int | str = _setting(
        "filter",
        0,
        parse.thin,
        "keep sites at least this far apart on a contig; locus keeps the first of each locus",
    )
    model: str = _setting(
        "distances",
        "p",
        parse.choice(
            "p jc69 k80 f81 f84 tn93 logdet paralinear poisson jtt wag lg jaccard dice "
            "nei fst internode path nanuq"
        ),
        "the distance between two taxa",
    )
    gamma: float | None = _setting(
        "distances",
        "none",
        parse.optional(_POSITIVE),
        f"the shape of rate variation among sites, for {', '.join(GAMMA_MODELS)}",
    )
    deletion: str = _setting(
        "distances",
        "pairwise",
        parse.choice("pairwise complete"),
        "whether a site with missing data is left out for that pair or for all",
    )
    undefined: str = _setting(
        "distances",
        "fill",
        parse.choice("fill error"),
        "what to do with a pair that is saturated or shares no site",
    )
    quartet_alpha: float = _setting(
        "distances", 0.001, _SHARE, "the level at which model nanuq rejects a tree for four taxa"
    )
    quartet_beta: float = _setting(
        "distances", 0.95, _SHARE, "the level at which model nanuq rejects a star for four taxa"
    )
    level: str = _setting(
        "distances", "taxa", parse.choice("taxa groups"), "what the tips of the network are"
    )
    ordering: str = _setting(
        "network",
        "classic",
        parse.choice("classic tsp tree hybrid bionj unreduced optimal"),
        "how the circular order of the taxa is found",
    )
    reduction: tuple[float, float, float] = _setting(
        "network", "thirds", parse.reduction, "α, β and γ of classic, such as 0.5,0.25,0.25"
    )
    alpha: float = _setting(
        "network",
        0.5,
        _SHARE,
        "the tree weighting of the orderings tree and hybrid",
    )
    time_limit: float = _setting(
        "network", 300, _POSITIVE, "the seconds that the ordering optimal may take for one tour"
    )
    refine: str = _setting(
        "network",
        "none",
        parse.choice("none tour fit"),
        "local search for a shorter cycle, or for one that fits better",
    )
    cycle: Path | None = _setting(
        "network",
        "none",
        parse.optional(parse.path),
        "a file with one taxon a line: use this cycle",
    )
    tree: Path | None = _setting(
        "network",
        "none",
        parse.optional(parse.path),
        "a Newick or NEXUS tree: use the shortest cycle that agrees with it",
    )
    weights: str = _setting(
        "network",
        "nnls",
        parse.choice("nnls closed-form inverse inverse-square"),
        "how split weights are fitted",
    )
    min_weight: float = _setting(
        "network",
        "1e-6",
        parse.number(lambda x: 0 <= x < 1, "a number from 0 to below 1"),
        "splits lighter than this times the largest distance count as absent",
    )
    resample: str = _setting(
        "bootstrap",
        "sites",
        parse.choice("sites codons blocks loci"),
        "what the bootstrap draws; loci are CHARSETs or VCF contigs",
    )
    block_size: int | None = _setting(
        "bootstrap",
        "none",
        parse.optional(parse.integer(1, 2_000_000_000)),
        "the sites in a block, when blocks are resampled",
    )
    seed: int = _setting(
        "bootstrap", 1, parse.integer(0, 2**63 - 1), "the seed of the bootstrap's random numbers"
    )
    tests: tuple[str, ...] = _setting(
        "tests",
        "tree,phi",
        parse.any_of("tree phi"),
        "the tests of conflict to run: any of tree, phi, or none",
    )
    replicates: int = _setting(
        "support",
        100,
        parse.integer(0, MAX_REPLICATES),
        "bootstrap replicates; 0 for none, and a distance matrix has none",
    )
    min_support: float = _setting(
        "support",
        5,
        _PERCENT,
        "the least percentage listed in support.tsv",
    )
    keep_replicates: bool = _setting(
        "support", "false", parse.boolean, "also write each replicate's splits to replicates.tsv.gz"
    )
    nexus_support: str = _setting(
        "write",
        "percent",
        parse.choice("percent fraction"),
        "the scale of support in NEXUS files; SplitsTree4 expects fraction",
    )
    groups: Path | None = _setting(
        "groups",
        "none",
        parse.optional(parse.path),
        "a table of taxon and group, and perhaps colour and label",
    )
    group_column: str | None = _setting(
        "groups",
        "none",
        parse.optional(parse.text),
        "the title or number of the column of groups to use",
    )
    layout: str = _setting(
        "draw", "auto", parse.choice("auto equal-angle outline"), "how figures draw the network"
    )
    figures: tuple[str, ...] = _setting(
        "draw",
        "svg,pdf,png",
        parse.any_of("svg pdf png"),
        "the figures to write: any of svg, pdf, png, or none",
    )
    root: tuple[str, ...] = _setting(
        "draw",
        "none",
        parse.words,
        "where figures are rooted: midpoint, or the taxa or group of an outgroup",
    )
    rotate: float | None = _setting(
        "draw",
        "auto",
        parse.optional(parse.number(lambda x: True, "a number of degrees"), "auto"),
        "turn figures by so many degrees anticlockwise",
    )
    flip: bool = _setting("draw", "false", parse.boolean, "draw the mirror image")
    labels: str = _setting(
        "draw",
        "auto",
        parse.choice("auto level radial all groups none"),
        "how figures show the names",
    )
    font_size: float | None = _setting(
        "draw",
        "auto",
        parse.optional(parse.number(lambda x: 1 <= x <= 72, "1 to 72 points"), "auto"),
        "the size of the names, in points",
    )
    width: float | None = _setting(
        "draw",
        "auto",
        parse.optional(parse.number(lambda x: 20 <= x <= 5000, "20 to 5000 millimetres"), "auto"),
        "the width of figures, in millimetres",
    )
    show_support: float = _setting(
        "draw", 0, _PERCENT, "draw only the inner splits with at least this support"
    )
    long_edges: str = _setting(
        "draw",
        "full",
        parse.choice("full shorten"),
        "whether figures cut edges that are much longer than the rest",
    )
    batch_size: int | None = _setting(
        "plan",
        "auto",
        parse.optional(parse.integer(1, MAX_REPLICATES), "auto"),
        "replicates in one job; auto goes by the size of the data alone",
    )
    compare: str | None = _setting(
        "plan",
        "all",
        parse.optional(parse.name),
        "the comparison that the data set belongs to, or none",
    )

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Settings":
        settings = cls(**parse_settings(values))
        for clash, message in settings._clashes():
            if clash:
                raise InputError(message)
        return settings

    def _clashes(self) -> Iterable[tuple[bool, str]]:
        given = "cycle" if self.cycle else "tree" if self.tree else None
        yield bool(self.cycle and self.tree), "cycle and tree both set the cycle: give only one"
        yield (
            bool(self.cycle) and self.refine != "none",
            "cycle takes the cycle as it is, so it cannot go with refine: drop one of them",
        )
        yield (
            bool(given) and self.ordering != "classic",
            f"{given} sets the cycle, so it cannot go with ordering {self.ordering}: drop one",
        )
        yield (
            self.reduction != Settings.reduction and (self.ordering != "classic" or bool(given)),
            f"reduction belongs to the ordering classic, and does nothing with "
            f"{given or self.ordering}",
        )
        yield (
            self.alpha != Settings.alpha and self.ordering not in ("tree", "hybrid"),
            f"alpha belongs to the orderings tree and hybrid, not to {self.ordering}",
        )
        yield (
            self.gamma is not None and self.model not in GAMMA_MODELS,
            f"gamma goes with the models {', '.join(GAMMA_MODELS)}, not with {self.model}",
        )
        yield (
            (self.resample == "blocks") != (self.block_size is not None),
            "resample: blocks and block_size go together: give both or neither",
        )
        yield (
            self.model == "fst" and self.level != "groups",
            "model fst is a distance between groups: set level to groups",
        )
        yield (
            self.gaps == "state" and self.model != "p",
            f"gaps state goes with model p, not with {self.model}",
        )
        levels = self.quartet_alpha, self.quartet_beta
        yield (
            levels != (Settings.quartet_alpha, Settings.quartet_beta) and self.model != "nanuq",
            f"quartet_alpha and quartet_beta belong to model nanuq, not to {self.model}",
        )

    @property
    def groups_change_data(self) -> bool:
        """Whether the groups decide which data there are, and not only how they are shown."""
        return self.level == "groups" or bool(self.include)

    @property
    def may_drop_tips(self) -> bool:
        """Whether the network may have fewer tips than the file has taxa, `exclude` aside."""
        return self.groups_change_data or self.taxon_missing < 1

    def borrowed_for_reading(self) -> list[str]:
        """The settings of later stages that the reading of this data set depends on."""
        names = ["groups", "group_column"] * self.groups_change_data
        names += ["level"] * (self.level != Settings.level)
        return names + ["undefined"] * (self.repair and self.undefined != Settings.undefined)

    def check_taxa(self, taxa: int) -> None:
        """Refuse the methods that cannot serve so many taxa."""
        if self.ordering == "optimal" and taxa > MAX_TAXA_OPTIMAL:
            raise InputError(
                f"ordering optimal takes at most {MAX_TAXA_OPTIMAL} taxa, and there are {taxa}: "
                "use ordering tsp with refine tour"
            )
        if self.weights.startswith("inverse") and taxa > MAX_TAXA_INVERSE:
            raise InputError(
                f"weights {self.weights} takes at most {MAX_TAXA_INVERSE} taxa, and there are "
                f"{taxa}: use weights nnls"
            )

    def plain(self, *stages: str) -> dict[str, Any]:
        """The settings of these stages in JSON's types, which `Settings.of` reads back."""
        values = {name: getattr(self, name) for name in settings_of(*stages)}
        return {
            name: str(v) if isinstance(v, Path) else list(v) if isinstance(v, tuple) else v
            for name, v in values.items()
        }


SETTINGS: dict[str, Mapping[str, Any]] = {f.name: f.metadata for f in fields(Settings)}
SETTING_STAGES = tuple(dict.fromkeys(about["stage"] for about in SETTINGS.values()))


def settings_of(*stages: str) -> list[str]:
    return [name for name, about in SETTINGS.items() if about["stage"] in stages]


def parse_settings(values: Mapping[str, Any]) -> dict[str, Any]:
    """Check each value alone, and give it its proper type."""
    parsed = {}
    for name, value in values.items():
        if name not in SETTINGS:
            raise InputError(f"unknown setting {name!r}{suggestion(str(name), SETTINGS)}")
        try:
            parsed[name] = SETTINGS[name]["parser"](value)
        except ValueError as expected:
            found = "empty" if value is None else repr(value)
            raise InputError(f"{name} must be {expected}, not {found}") from None
    return parsed
