"""Profiles, and the queues of clusters."""
