format_version: 1
outdir: out
datasets: datasets.tsv
replicates: 10
batch_size: 5
figures: none
