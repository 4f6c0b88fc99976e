rule overview:
    """Reads each summary.json, and the scene.json of each drawing."""
    input:
        NNET.drawings,
    output:
        summary=report(
            RUN.results / "summary.tsv", caption="../report/summary.rst", category="Overview"
        ),
        page=report(RUN.results / "report.html", caption="../report/page.rst", category="Overview"),
        stamp=RUN.stamp("report"),
    log:
        RUN.log("report"),
    localrule: True
    conda:
        "../../envs/nnet.yaml"
    params:
        nnet=NNET.command,
        job=NNET.report_job,
    shell:
        "{params.nnet:q} report <<< {params.job:q} 2> {log:q}"
