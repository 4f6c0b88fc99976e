"""`nnet run`: starting Snakemake, watching it, and telling the user how it went."""
