rule network:
    input:
        NNET.before("network"),
        packed=DATASET.packed,
    output:
        distances=DATASET.results / "distances.tsv",
        network=DATASET.network,
        stamp=DATASET.stamp("network"),
    log:
        DATASET.log("network"),
    wildcard_constraints:
        name=NAME,
    group:
        NNET.group("start")
    localrule: NNET.light
    conda:
        "../../envs/nnet.yaml"
    threads: NNET.threads("network")
    resources:
        mem_mb=NNET.mem_mb("network"),
        runtime=NNET.runtime("network"),
    params:
        nnet=NNET.command,
        job=NNET.job("network"),
    shell:
        "{params.nnet:q} network --unit datasets/{wildcards.name:q} --job {params.job:q} 2> {log:q}"
