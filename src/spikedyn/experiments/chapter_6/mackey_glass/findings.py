"""What the thesis gets wrong about Table 6.2."""

from spikedyn.experiments.chapter_6.mackey_glass.measures import by_model
from spikedyn.experiments.chapter_6.mackey_glass.params import NAMES
from spikedyn.kit import Finding, Results, finding


@finding(number=1, uses=["mackey_glass.released"])
def table_6_2_measured_recall(results: Results) -> Finding:
    """Table 6.2 measured recall of the input 15 steps back, not prediction as the text says."""
    if missing := results["released_outcome"].missing.iloc[0]:
        return Finding(None, f"The folder {missing}.")
    errors = by_model(results["released_errors"])
    listed = " ".join(
        f"The {NAMES[model]} scores {row.recall:.3f} on recall and {row.predict:.2f} on "
        f"prediction, and the table gives {row.published:.3f}."
        for model, row in errors.iterrows()
    )
    # The table's task is the one on which every network is within twice its published error.
    recall, predict = (
        (errors[task] < 2 * errors.published).all() for task in ("recall", "predict")
    )
    return Finding(
        None if recall == predict else bool(recall),
        f"We measured the NRMSE of the author's released networks on both tasks. {listed}",
    )
