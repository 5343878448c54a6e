# `python scripts/describe_rules.py` copies the lists of tables and figures from the experiments'
# folders. jobs.smk has the rules that simulate each step and draw each figure.


rule companions:
    """The companion studies: Comsa et al. (2019), and Mayor and Gerstner (2005)."""
    input:
        plan.chapter("companions"),


rule comsa_membrane:
    """The alpha kernel, and a membrane that fires at the computed time (Comsa et al., 2019).

    Tables, in results/SCALE/comsa_membrane/:
        step example -> kernels, membrane, spike, derivatives
    Figures, in figures/SCALE/:
        comsa_membrane
    """
    input:
        plan.experiment("comsa_membrane"),


rule comsa_boolean:
    """AND, OR and XOR of two spike times (Comsa et al., 2019).

    Tables, in results/SCALE/comsa_boolean/:
        step train -> trials, decisions
        step further -> further_trials
    Figures, in figures/SCALE/:
        comsa_boolean
    """
    input:
        plan.experiment("comsa_boolean"),


rule comsa_mnist:
    """MNIST by time to first spike (Comsa et al., 2019).

    Tables, in results/SCALE/comsa_mnist/:
        step train -> epochs, outcome
        step released -> released_spikes, released_outcome, released_errors
    Figures, in figures/SCALE/:
        comsa_mnist
    """
    input:
        plan.experiment("comsa_mnist"),


rule mayor_liquid:
    """Many inputs in one liquid (Mayor and Gerstner, 2005), and delay networks on that task.

    Tables, in results/SCALE/mayor_liquid/:
        step readouts -> recall, firing, examples, weights, shifts
        step survey -> survey_recall, survey_weights
        step rewired -> rewired_recall, rewired_weights, rewired_shifts
        step kernels -> kernels
        step other_samples -> other_samples
        step delay_networks -> dn_recall, dn_firing
    Figures, in figures/SCALE/:
        mayor_fig_2, mayor_fig_3, mayor_fig_4, mayor_fig_5, mayor_firing, mayor_vs_dn
    """
    input:
        plan.experiment("mayor_liquid"),
