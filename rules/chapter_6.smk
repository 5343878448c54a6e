# `python scripts/describe_rules.py` copies the lists of tables and figures from the experiments'
# folders. jobs.smk has the rules that simulate each step and draw each figure.


rule chapter_6:
    """Chapter 6: the Delay Network."""
    input:
        plan.chapter("chapter_6"),


rule rc_vs_nef:
    """Reservoirs and FORCE against the NEF (sections 6.2.1 and 6.2.2)."""
    input:
        plan.experiment("bench_linear", "bench_autocorrelation", "force", "force_oscillation"),


rule lstm:
    """LSTMs against Delay Network cells (section 6.2.3)."""
    input:
        plan.experiment("capacity", "mackey_glass"),


rule delay:
    """Spiking neurons that delay a signal by a second (Figure 6.1).

    Tables, in results/SCALE/delay/:
        step run -> trials, traces, encoders
    Figures, in figures/SCALE/:
        fig_6_1
    """
    input:
        plan.experiment("delay"),


rule ideal_delay:
    """The Delay Network without neurons: its window, bases and paths (Figures 6.2-6.5, 6.7).

    Tables, in results/SCALE/ideal_delay/:
        step analyse -> errors, window, bases, paths, sphere
    Figures, in figures/SCALE/:
        fig_6_2, fig_6_3, fig_6_4, fig_6_5, fig_6_7
    """
    input:
        plan.experiment("ideal_delay"),


rule pade_error:
    """The error of the Padé approximants, by order and frequency (Figure 6.8).

    Tables, in results/SCALE/pade_error/:
        step sweep -> errors
    Figures, in figures/SCALE/:
        fig_6_8
    """
    input:
        plan.experiment("pade_error"),


rule legendre_scaling:
    """The step response of a Legendre system of very high order (Figure 6.9).

    Tables, in results/SCALE/legendre_scaling/:
        step step_response -> response, crossing
    Figures, in figures/SCALE/:
        fig_6_9
    """
    input:
        plan.experiment("legendre_scaling"),


rule bench_linear:
    """The linear benchmark: random and NEF reservoirs learn delays (Figures 6.11, 6.12, Table 6.1).

    Tables, in results/SCALE/bench_linear/:
        step benchmark -> trials
        step levels -> levels
        step quiet -> quiet_levels
        step hankel -> hankel
        step timing -> step_times
        step large_timing -> large_step_times
        step search -> evaluations
        step validation -> validation
    Figures, in figures/SCALE/:
        fig_6_11, fig_6_12, table_6_1, search_progress
    """
    input:
        plan.experiment("bench_linear"),


rule bench_autocorrelation:
    """The nonlinear benchmark: Delay Networks and an ESN compute u(t) u(t - θ) (thesis 6.2.1).

    Tables, in results/SCALE/bench_autocorrelation/:
        step benchmark -> trials
        step reseeded -> reseeded
        step other_encoders -> other_encoders
        step scan -> scan
        step search -> evaluations
        step validation -> validation
    Figures, in figures/SCALE/:
        bench_autocorrelation, bench_esn_radius
    """
    input:
        plan.experiment("bench_autocorrelation"),


rule sparse_esn:
    """Sparse echo state networks against the Delay Network, by cost (thesis 6.2.1).

    Tables, in results/SCALE/sparse_esn/:
        step sweep -> trials
    Figures, in figures/SCALE/:
        extra_sparse_esn
    """
    input:
        plan.experiment("sparse_esn"),


rule force:
    """The FORCE methods against the Delay Network, on a delay task (Figure 6.13).

    Tables, in results/SCALE/force/:
        step sweep -> trials
        step baselines -> baseline_trials
        step lowpass -> lowpass_trials
    Figures, in figures/SCALE/:
        fig_6_13
    """
    input:
        plan.experiment("force"),


rule force_oscillation:
    """The check that the FORCE methods can learn: a decaying oscillation (Section 6.2.2).

    Tables, in results/SCALE/force_oscillation/:
        step learn -> trials, traces
    Figures, in figures/SCALE/:
        force_oscillation
    """
    input:
        plan.experiment("force_oscillation"),


rule capacity:
    """The memory capacity of stacked LSTMs and stacked Delay Network cells (Figure 6.14).

    Tables, in results/SCALE/capacity/:
        step fine -> history, errors, operations
        step coarse -> coarse_history, coarse_errors
        step released -> released_errors, released_outcome
    Figures, in figures/SCALE/:
        fig_6_14, capacity_2ms
    """
    input:
        plan.experiment("capacity"),


rule mackey_glass:
    """LSTM, Delay Network and hybrid stacks on the Mackey-Glass series (Figure 6.15, Table 6.2).

    Tables, in results/SCALE/mackey_glass/:
        step attractor -> attractor
        step ridge -> ridge_errors
        step baselines -> baseline_errors
        step train -> history, errors, models
        step cost -> sizes, timing, operations
        step released -> released_errors, released_outcome
        step released_starts -> released_starts
    Figures, in figures/SCALE/:
        fig_6_15, table_6_2
    """
    input:
        plan.experiment("mackey_glass"),


rule own_methods:
    """Your own methods on the delay, autocorrelation and Mackey-Glass benchmarks.

    Tables, in results/SCALE/own_methods/:
        step delay -> delay
        step autocorrelation -> autocorrelation
        step mackey_glass -> mackey_glass
    Figures, in figures/SCALE/:
        own_autocorrelation, own_delay, own_mackey_glass
    """
    input:
        plan.experiment("own_methods"),


rule periodicity:
    """Detecting repeated patterns from the Delay Network's state (Figures 6.16 and 6.17).

    Tables, in results/SCALE/periodicity/:
        step detect -> signals, lowpass_chain, conditioning, zoom
    Figures, in figures/SCALE/:
        fig_6_16, fig_6_17
    """
    input:
        plan.experiment("periodicity"),


rule deep_delay:
    """Delay Networks in series: their error, and deconvolution (Figures 6.18 and 6.19).

    Tables, in results/SCALE/deep_delay/:
        step errors -> errors
        step channels -> layers, fast_lowpass, traces
    Figures, in figures/SCALE/:
        fig_6_18, fig_6_19
    """
    input:
        plan.experiment("deep_delay"),


rule rolling_window:
    """The example in nengolib's documentation of RollingWindow.

    Tables, in results/SCALE/rolling_window/:
        step run -> trials, traces, window, bases
    Figures, in figures/SCALE/:
        example_rolling_window
    """
    input:
        plan.experiment("rolling_window"),


rule synapse_mappings:
    """A delay on discrete, delayed and double-exponential synapses (Figures 6.20 and 6.21).

    Tables, in results/SCALE/synapse_mappings/:
        step time_steps -> time_steps
        step synapses -> synapses, traces, louder
        step responses -> order_errors, synapse_errors
    Figures, in figures/SCALE/:
        fig_6_20, fig_6_21
    """
    input:
        plan.experiment("synapse_mappings"),


rule time_cells:
    """Time cells in a spiking Delay Network, beside those of rodents (Figure 6.22).

    Tables, in results/SCALE/time_cells/:
        step run -> trials, cells
        step heat_map -> activity, path
        step baselines -> baselines
    Figures, in figures/SCALE/:
        fig_6_22
    """
    input:
        plan.experiment("time_cells"),


rule variable_delay:
    """A spiking Delay Network whose length is changed while it runs (thesis 6.1.5).

    Tables, in results/SCALE/variable_delay/:
        step run -> trials, lags, traces, activity
    Figures, in figures/SCALE/:
        extra_variable_delay
    """
    input:
        plan.experiment("variable_delay"),
