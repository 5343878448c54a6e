rule chapter_3:
    """Chapter 3: analysis of the NEF."""
    input:
        plan.chapter("chapter_3"),


rule spike_coding:
    """Chaos in an integrator, and precise spike times in an oscillator (Figures 3.1 and 3.2)."""
    input:
        plan.experiment("spike_coding"),


rule error_sources:
    """Static distortion, spike noise and state discrepancy (Figures 3.3 and 3.4)."""
    input:
        plan.experiment("error_sources"),


rule scaling:
    """The precision laws of Table 3.1, measured."""
    input:
        plan.experiment("scaling"),
