from spikedyn.kit import Measurement, Results, claim, median


@claim(uses=["deep_delay.channels"], control="no_recurrence")
def deconvolution(results: Results) -> Measurement:
    layers = results["layers"]
    last = layers[layers.layer == layers.layer.max()]
    errors = last.pivot(index="trial", columns="channel", values="nrmse")
    evidence = (
        f"At the last layer, the median NRMSE is {errors.recurrent.median():.2f} with Delay "
        f"Networks and {errors.feed_forward.median():.2f} with feed-forward layers."
    )
    trivial, context = {}, ""
    if "fast_lowpass" in results:
        lowpass = results["fast_lowpass"].set_index("trial").nrmse
        ratio = float((lowpass / errors.feed_forward).median())
        trivial = {"a one-dimensional recurrent lowpass in each layer": ratio}
        context = (
            f"the last layer's NRMSE is {errors.recurrent.median():.2f} with Delay Networks and "
            f"{lowpass.median():.2f} with recurrent lowpass filters"
        )
        evidence += (
            f" It is {lowpass.median():.2f} if each layer is a fast recurrent lowpass of one "
            "dimension, which holds no window."
        )
    return Measurement(
        median(errors.recurrent / errors.feed_forward),
        note="The value is the median over trials.",
        evidence=evidence,
        trivial=trivial,
        context=context,
    )
