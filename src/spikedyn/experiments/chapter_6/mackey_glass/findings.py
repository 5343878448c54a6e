from spikedyn.kit import Finding, Results, finding, published_claims


@finding(number=1, needs="full", uses=["mackey_glass.train"])
def table_6_2_measured_recall(results: Results) -> Finding:
    """Table 6.2 measured recall of the input 15 steps back, not its prediction 15 steps ahead."""
    errors = results["errors"].groupby(["model", "task"]).nrmse.mean().unstack()
    published = published_claims().published[[f"mg_recall_{m}" for m in errors.index]].to_numpy()
    listed = "; ".join(
        f"{model} {row.recall:.3f} and {row.predict:.3f} (published {theirs:.3f})"
        for (model, row), theirs in zip(errors.iterrows(), published, strict=True)
    )
    nearer = abs(errors.recall - published) < abs(errors.predict - published)
    return Finding(
        bool(nearer.all()),
        f"Test NRMSE of recall and of prediction: {listed}. Recall is nearer the published error "
        f"for {nearer.sum()} of {len(nearer)} models. This tests the errors alone: the target in "
        "the author's released notebook is the earlier input either way.",
    )
