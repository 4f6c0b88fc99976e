"""Gene trees: their distances, their quartets and their splits."""
