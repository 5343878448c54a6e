# `python scripts/describe_rules.py` copies the lists of tables and figures from the experiments'
# folders. jobs.smk has the rules that simulate each step and draw each figure.


rule chapter_7:
    """Chapter 7: neuromorphic hardware."""
    input:
        plan.chapter("chapter_7"),


rule hardware:
    """The experiments on Loihi and Braindrop, or on what stands in for them."""
    input:
        rules.chapter_7.input,


rule hardware_integrator:
    """An integrator on Loihi and Braindrop (Figure 7.1), and the cost of synaptic mismatch.

    Tables, in results/SCALE/hardware_integrator/:
        step loihi (only with the board) -> loihi_errors, loihi_traces
        step braindrop (only with the board) -> braindrop_errors, braindrop_traces
        step loihi_emulator -> loihi_emulator_errors, loihi_emulator_traces
        step braindrop_model -> braindrop_model_errors, braindrop_model_traces
        step uncompensated -> uncompensated_errors, uncompensated_traces
    Figures, in figures/SCALE/:
        fig_7_1, braindrop_mismatch
    """
    input:
        plan.experiment("hardware_integrator"),


rule hardware_delay:
    """The Delay Network on the CPU, Loihi and Braindrop (Figure 7.2 and Table 7.1).

    Tables, in results/SCALE/hardware_delay/:
        step cpu -> cpu_errors, cpu_traces
        step loihi (only with the board) -> loihi_errors, loihi_traces
        step braindrop (only with the board) -> braindrop_errors, braindrop_traces
        step loihi_emulator -> loihi_emulator_errors, loihi_emulator_traces
        step braindrop_model -> braindrop_model_errors, braindrop_model_traces
        step cpu_defaults -> cpu_defaults_errors
    Figures, in figures/SCALE/:
        fig_7_2, table_7_1, table_7_1_cases
    """
    input:
        plan.experiment("hardware_delay"),
