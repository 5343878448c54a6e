import pandas as pd
import seaborn as sns

from spikedyn.kit import Drawing, Results, curve, figure, panels


@figure()
def fig_6_8(results: Results) -> Drawing:
    """The Delay Network's error depends on frequency only through frequency times delay.

    The range that is delayed accurately grows in proportion to the order q.
    """
    errors, p = results["errors"], results.params("errors")
    fig, axes = panels(height=2.8)
    curves = []
    for order, colour in zip(p.orders, sns.color_palette("hls", len(p.orders)), strict=True):
        rows = errors[(errors.order == order) & (errors.frequency_times_theta <= p.highest)]
        axes.plot(rows.frequency_times_theta, rows.error, color=colour, label=f"q = {order}")
        curves.append(curve(f"q={order}", rows.frequency_times_theta, rows.error))
    axes.set(xlabel="Frequency × θ", ylabel="Absolute error $|E_q|$")
    fig.legend(loc="outside right upper", labelspacing=0.35)
    return Drawing(fig, pd.concat(curves))
