"""The objects that the other folders pass around: data, splits, trees and groups."""
