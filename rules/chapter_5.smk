# `python scripts/describe_rules.py` copies the lists of tables and figures from the experiments'
# folders. jobs.smk has the rules that simulate each step and draw each figure.


rule chapter_5:
    """Chapter 5: extensions."""
    input:
        plan.chapter("chapter_5"),


rule neuron_models:
    """Four kinds of spiking neuron (Figures 5.4 and 5.5), and adaptation cancelled (section 5.2.1).

    Tables, in results/SCALE/neuron_models/:
        step sines -> sines
        step adaptation -> integrators, integrator_traces
    Figures, in figures/SCALE/:
        fig_5_4, fig_5_5, extra_adaptive
    """
    input:
        plan.experiment("neuron_models"),


rule nonlinear_mapping:
    """A nonlinear oscillator on a double-exponential synapse (Theorems 5.1.3 and 5.1.4).

    Tables, in results/SCALE/nonlinear_mapping/:
        step oscillate -> cycles, traces
    Figures, in figures/SCALE/:
        extra_nonlinear_mapping
    """
    input:
        plan.experiment("nonlinear_mapping"),


rule heterogeneous_filters:
    """A different filter in front of each neuron, as a basis in time (thesis 5.1.5).

    Tables, in results/SCALE/heterogeneous_filters/:
        step decode -> errors, traces
    Figures, in figures/SCALE/:
        extra_heterogeneous_filters
    """
    input:
        plan.experiment("heterogeneous_filters"),


rule optimal_filter:
    """Decoders and a filter solved together, recovering a known time constant (thesis 5.1.6).

    Tables, in results/SCALE/optimal_filter/:
        step recover -> fits
    Figures, in figures/SCALE/:
        extra_optimal_filter
    """
    input:
        plan.experiment("optimal_filter"),


rule lagrange_burmann:
    """Mapping onto a synapse by inverting its series (Lagrange–Bürmann; thesis 5.1.2).

    Tables, in results/SCALE/lagrange_burmann/:
        step analyse -> trials
    Figures, in figures/SCALE/:
        extra_lagrange_burmann
    """
    input:
        plan.experiment("lagrange_burmann"),
