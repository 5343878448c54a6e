from spikedyn.kit import Measurement, Results, claim, median


@claim(uses=["deep_delay.channels"], control="oldest_point")
def deconvolution(results: Results) -> Measurement:
    layers = results["layers"]
    last = layers[layers.layer == layers.layer.max()]
    errors = last.pivot(index="trial", columns="channel", values="nrmse")
    return Measurement(
        median(errors.recurrent / errors.feed_forward),
        note="The median over seeds.",
        evidence=f"The median NRMSEs are {errors.recurrent.median():.2f} (recurrent) and "
        f"{errors.feed_forward.median():.2f} (feed-forward).",
    )
