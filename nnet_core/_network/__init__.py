"""One whole Neighbor-Net: the ordering and the weights together."""

from nnet_core._network.compute import Solution, compute_network, is_circular, is_tree

__all__ = ["Solution", "compute_network", "is_circular", "is_tree"]
