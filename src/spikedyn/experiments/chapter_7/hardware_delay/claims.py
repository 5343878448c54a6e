from spikedyn.kit import Estimate, Results, claim, estimate


def _mean_error(results: Results, *backends: str) -> Estimate:
    """From the first of the backends that ran."""
    name = next((name for name in backends if f"{name}_errors" in results), backends[-1])
    return estimate(results[f"{name}_errors"].nrmse)


@claim()
def window_cpu(results: Results) -> Estimate:
    return _mean_error(results, "cpu")


@claim()
def window_emulator(results: Results) -> Estimate:
    return _mean_error(results, "loihi_emulator")


@claim()
def window_loihi(results: Results) -> Estimate:
    return _mean_error(results, "loihi", "loihi_emulator")


@claim()
def window_braindrop(results: Results) -> Estimate:
    return _mean_error(results, "braindrop", "braindrop_model")
