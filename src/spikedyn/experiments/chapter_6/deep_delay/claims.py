from spikedyn.kit import Measurement, Results, claim, median


@claim(uses=["deep_delay.channels"])
def deconvolution(results: Results) -> Measurement:
    layers = results["layers"]
    last = layers[layers.layer == layers.layer.max()]
    errors = last.pivot(index="trial", columns="channel", values="nrmse")
    return Measurement(
        median(errors.recurrent / errors.feed_forward),
        note=f"median over seeds; the median NRMSEs are {errors.recurrent.median():.2f} and "
        f"{errors.feed_forward.median():.2f}",
    )
