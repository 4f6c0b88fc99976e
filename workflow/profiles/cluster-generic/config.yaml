# SGE, PBS, LSF or Slurm, whichever is on the PATH. Where there are several, put
# `--scheduler sge` (or pbs, lsf, slurm) after `queue` in the two commands.
# Your site's own options go at the end of the first, such as `--options='-q short -A my-project'`.
# There is no cancel command: nnet's workflow cancels its jobs itself when it is stopped.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  "$NNET_PYTHON" -m nnet_core queue submit
  --threads {threads} --mem-mb {resources.mem_mb} --minutes {resources.runtime}
cluster-generic-status-cmd: '"$NNET_PYTHON" -m nnet_core queue status'
jobs: 200                # in the queue at once
local-cores: 2           # for the steps that are too small to queue
retries: 2               # each with twice the memory and time of the last
keep-going: true
scheduler: greedy
latency-wait: 60         # seconds for a file to show on a shared file system
max-status-checks-per-second: 2
