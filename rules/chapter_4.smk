# `python scripts/describe_rules.py` copies the lists of tables and figures from the experiments'
# folders. jobs.smk has the rules that simulate each step and draw each figure.


rule chapter_4:
    """Chapter 4: dynamics as a language."""
    input:
        plan.chapter("chapter_4"),


rule update_rules:
    """A peak detector, Voja and PES as dynamical systems (Figures 4.1-4.3 and 4.5-4.7).

    Tables, in results/SCALE/update_rules/:
        step rules -> peak, voja, pes, oscillators, peak_trace, circle, sphere, pes_trace, ringing,
            passbands, poles
    Figures, in figures/SCALE/:
        fig_4_1, fig_4_2, fig_4_3, fig_4_5, fig_4_6, fig_4_7
    """
    input:
        plan.experiment("update_rules"),


rule spiking_peak:
    """The peak detector in spiking neurons (section 4.2.1).

    Tables, in results/SCALE/spiking_peak/:
        step track -> errors, traces
    Figures, in figures/SCALE/:
        extra_spiking_peak
    """
    input:
        plan.experiment("spiking_peak"),


rule sampling:
    """Uniform, scattered and Leech-lattice encoders and evaluation points (section 4.1).

    Tables, in results/SCALE/sampling/:
        step represent -> errors
    Figures, in figures/SCALE/:
        extra_sampling
    """
    input:
        plan.experiment("sampling"),
