"""What each figure of splits is about."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Topic:
    name: str  # in warnings
    title: str  # of the file
    caption: str = ""  # in the key
    least_support: float = 0  # that its splits can have


NETWORK = Topic("network", "Split network")
TOPICS = {  # by the stem of the file
    "network": NETWORK,
    "consensus": Topic(
        "consensus",
        "Consensus network",
        "Consensus: splits of at least half of the bootstrap replicates, with their mean weights",
        50,
    ),
    "tree_consensus": Topic(
        "consensus of the trees",
        "Consensus of gene trees",
        "Consensus: the commonest splits of the gene trees that fit one cycle",
    ),
}
