"""Allele frequencies, and the distances that are made from them."""
