rule chapter_5:
    """Chapter 5: extensions."""
    input:
        plan.chapter("chapter_5"),


rule neuron_models:
    """Four kinds of spiking neuron (Figures 5.4 and 5.5), and adaptation cancelled (section 5.2.1)."""
    input:
        plan.experiment("neuron_models"),


rule nonlinear_mapping:
    """A nonlinear oscillator on a double-exponential synapse (Theorems 5.1.3 and 5.1.4)."""
    input:
        plan.experiment("nonlinear_mapping"),


rule heterogeneous_filters:
    """A different filter in front of each neuron, as a basis in time (thesis 5.1.5)."""
    input:
        plan.experiment("heterogeneous_filters"),


rule optimal_filter:
    """Decoders and a filter solved together, recovering a known time constant (thesis 5.1.6)."""
    input:
        plan.experiment("optimal_filter"),


rule lagrange_burmann:
    """Mapping onto a synapse by inverting its series (Lagrange–Bürmann; thesis 5.1.2)."""
    input:
        plan.experiment("lagrange_burmann"),
