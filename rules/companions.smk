rule companions:
    """The companion studies: Comsa et al. (2019), and Mayor and Gerstner (2005)."""
    input:
        plan.chapter("companions"),


rule comsa_membrane:
    """The alpha kernel, and a membrane that fires at the computed time (Comsa et al., 2019)."""
    input:
        plan.experiment("comsa_membrane"),


rule comsa_boolean:
    """AND, OR and XOR of two spike times (Comsa et al., 2019)."""
    input:
        plan.experiment("comsa_boolean"),


rule comsa_mnist:
    """MNIST by time to first spike (Comsa et al., 2019)."""
    input:
        plan.experiment("comsa_mnist"),


rule mayor_liquid:
    """Many inputs in one liquid (Mayor and Gerstner, 2005), and delay networks on that task."""
    input:
        plan.experiment("mayor_liquid"),
