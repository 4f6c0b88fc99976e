"""Sizes of gene trees past which work is refused. One tree may have MAX_TAXA tips."""

MAX_TREES = 1_000_000
MAX_TIPS = 50_000_000  # in all the trees together
MAX_TAXA_NANUQ = 100
