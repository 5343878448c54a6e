# The methods on equal terms. These experiments are outside the default target.


rule fair_comparison:
    """Ten methods and your own, on equal terms: delay, autocorrelation, Mackey-Glass, NARMA-10.

    Tables, in results/SCALE/fair_comparison/:
        step library -> library_scores, library_evaluations, library_predictions
        step together -> scores, evaluations, predictions
    Figures, in figures/SCALE/:
        fair_comparison
    """
    input:
        plan.experiment("fair_comparison"),


rule user_file:
    """The same contest on a file of your own. `spikedyn benchmark FILE` runs this rule.

    Each method is a step. The job user_file_page joins them, in results/benchmarks/STEM/:
        scores, ranking, predictions, series, index.html
    """
    input:
        plan.benchmark,
