# `python scripts/describe_rules.py` copies the lists of tables and figures from the experiments'
# folders. jobs.smk has the rules that simulate each step and draw each figure.


rule chapter_3:
    """Chapter 3: analysis of the NEF."""
    input:
        plan.chapter("chapter_3"),


rule spike_coding:
    """Chaos in an integrator, and precise spike times in an oscillator (Figures 3.1 and 3.2).

    Tables, in results/SCALE/spike_coding/:
        step networks -> integrator, divergence, oscillator, orbit, spikes
        step saturation -> saturation
    Figures, in figures/SCALE/:
        fig_3_1, fig_3_2
    """
    input:
        plan.experiment("spike_coding"),


rule error_sources:
    """Static distortion, spike noise and state discrepancy (Figures 3.3 and 3.4).

    Tables, in results/SCALE/error_sources/:
        step constant -> noise, noise_samples, response, distortion, discrepancy, states
        step sines -> sines
        step rest -> rest
    Figures, in figures/SCALE/:
        fig_3_3, fig_3_4
    """
    input:
        plan.experiment("error_sources"),


rule scaling:
    """The precision laws of Table 3.1, measured.

    Tables, in results/SCALE/scaling/:
        step sweep -> errors, cosine_errors
    Figures, in figures/SCALE/:
        extra_scaling
    """
    input:
        plan.experiment("scaling"),
