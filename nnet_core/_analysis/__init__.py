"""From data to a result and its files. Nothing here knows of Snakemake or of jobs."""
