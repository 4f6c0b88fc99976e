rule bundle:
    """All the jobs from read to draw for many small data sets, in one process.

    Its steps.json lists them. Their files are not named here, so that Snakemake removes none of
    them when one data set fails or the job is killed.
    """
    output:
        stamp=touch(BUNDLE.stamp("bundle")),
    log:
        BUNDLE.log("bundle"),
    wildcard_constraints:
        name=NAME,
    conda:
        "../../envs/nnet.yaml"
    resources:
        mem_mb=NNET.mem_mb("bundle"),
        runtime=NNET.runtime("bundle"),
    params:
        nnet=NNET.command,
    shell:
        "{params.nnet:q} bundle --unit bundles/{wildcards.name:q} 2> {log:q}"
