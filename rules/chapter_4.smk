rule chapter_4:
    """Chapter 4: dynamics as a language."""
    input:
        plan.chapter("chapter_4"),


rule update_rules:
    """A peak detector, Voja and PES as dynamical systems (Figures 4.1-4.3 and 4.5-4.7)."""
    input:
        plan.experiment("update_rules"),


rule spiking_peak:
    """The peak detector in spiking neurons (section 4.2.1)."""
    input:
        plan.experiment("spiking_peak"),


rule sampling:
    """Uniform, scattered and Leech-lattice encoders and evaluation points (section 4.1)."""
    input:
        plan.experiment("sampling"),
