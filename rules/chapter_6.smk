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
    """Spiking neurons that delay a signal by a second (Figure 6.1)."""
    input:
        plan.experiment("delay"),


rule ideal_delay:
    """The Delay Network without neurons: its window, bases and paths (Figures 6.2-6.5, 6.7)."""
    input:
        plan.experiment("ideal_delay"),


rule pade_error:
    """The error of the Padé approximants, by order and frequency (Figure 6.8)."""
    input:
        plan.experiment("pade_error"),


rule legendre_scaling:
    """The step response of a Legendre system of very high order (Figure 6.9)."""
    input:
        plan.experiment("legendre_scaling"),


rule bench_linear:
    """The linear benchmark: random and NEF reservoirs learn delays (Figures 6.11, 6.12, Table 6.1)."""
    input:
        plan.experiment("bench_linear"),


rule bench_autocorrelation:
    """The nonlinear benchmark: Delay Networks and an ESN compute u(t) u(t - θ) (thesis 6.2.1)."""
    input:
        plan.experiment("bench_autocorrelation"),


rule sparse_esn:
    """Sparse echo state networks against the Delay Network, by cost (thesis 6.2.1)."""
    input:
        plan.experiment("sparse_esn"),


rule force:
    """The FORCE methods against the Delay Network, on a delay task (Figure 6.13)."""
    input:
        plan.experiment("force"),


rule force_oscillation:
    """The check that the FORCE methods can learn: a decaying oscillation (Section 6.2.2)."""
    input:
        plan.experiment("force_oscillation"),


rule capacity:
    """The memory capacity of stacked LSTMs and stacked Delay Network cells (Figure 6.14)."""
    input:
        plan.experiment("capacity"),


rule mackey_glass:
    """LSTM, Delay Network and hybrid stacks on the Mackey-Glass series (Figure 6.15, Table 6.2)."""
    input:
        plan.experiment("mackey_glass"),


rule own_methods:
    """Your own methods on the delay, autocorrelation and Mackey-Glass benchmarks."""
    input:
        plan.experiment("own_methods"),


rule periodicity:
    """Detecting repeated patterns from the Delay Network's state (Figures 6.16 and 6.17)."""
    input:
        plan.experiment("periodicity"),


rule deep_delay:
    """Delay Networks in series: their error, and deconvolution (Figures 6.18 and 6.19)."""
    input:
        plan.experiment("deep_delay"),


rule rolling_window:
    """The example in nengolib's documentation of RollingWindow."""
    input:
        plan.experiment("rolling_window"),


rule synapse_mappings:
    """A delay on discrete, delayed and double-exponential synapses (Figures 6.20 and 6.21)."""
    input:
        plan.experiment("synapse_mappings"),


rule time_cells:
    """Time cells in a spiking Delay Network, beside those of rodents (Figure 6.22)."""
    input:
        plan.experiment("time_cells"),


rule variable_delay:
    """A spiking Delay Network whose length is changed while it runs (thesis 6.1.5)."""
    input:
        plan.experiment("variable_delay"),
