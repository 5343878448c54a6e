from spikedyn.experiments.chapter_6.mackey_glass.measures import by_model
from spikedyn.kit import Finding, Results, finding


@finding(number=1, uses=["mackey_glass.released"])
def table_6_2_measured_recall(results: Results) -> Finding:
    """Table 6.2 measured recall of the input 15 steps back, not its prediction 15 steps ahead."""
    if missing := results["released_outcome"].missing.iloc[0]:
        return Finding(None, f"{missing}.")
    errors = by_model(results["released_errors"])
    listed = "; ".join(
        f"{model} {row.recall:.3f} and {row.predict:.3f} (published {row.published:.3f})"
        for model, row in errors.iterrows()
    )
    # The table's task is the one on which every network is within twice its published error.
    recall, predict = (
        (errors[task] < 2 * errors.published).all() for task in ("recall", "predict")
    )
    return Finding(
        None if recall == predict else bool(recall),
        f"Test NRMSE of the author's released networks, on recall and on prediction: {listed}.",
    )
