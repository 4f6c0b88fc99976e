"""A study as Snakemake jobs: the plan, the stamps, the batches and the work of each job."""
