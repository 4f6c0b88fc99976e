# Slurm, through Snakemake's own plugin. Each rule asks for the memory and time that its data need.
executor: slurm
jobs: 200                # in the queue at once
local-cores: 2           # for the steps that are too small to queue
retries: 2               # each with twice the memory and time of the last
keep-going: true
scheduler: greedy
latency-wait: 60         # seconds for a file to show on a shared file system
slurm-pass-command-as-script: true
slurm-init-seconds-before-status-checks: 10

# Most sites want these:
# default-resources:
#   slurm_account: my-project
#   slurm_partition: short
