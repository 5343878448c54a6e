rule chapter_7:
    """Chapter 7: neuromorphic hardware."""
    input:
        plan.chapter("chapter_7"),


rule hardware:
    """The experiments on Loihi and Braindrop, or on what stands in for them."""
    input:
        rules.chapter_7.input,


rule hardware_integrator:
    """An integrator on Loihi and Braindrop (Figure 7.1), and the cost of synaptic mismatch."""
    input:
        plan.experiment("hardware_integrator"),


rule hardware_delay:
    """The Delay Network on the CPU, Loihi and Braindrop (Figure 7.2 and Table 7.1)."""
    input:
        plan.experiment("hardware_delay"),
