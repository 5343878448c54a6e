import pandas as pd

from spikedyn.kit import Drawing, Results, curve, figure, panels
from spikedyn.kit.style import shades


@figure()
def fig_6_8(results: Results) -> Drawing:
    """The Delay Network's error depends on frequency only through frequency times delay.

    The range that is delayed accurately grows in proportion to the order q.
    """
    errors, p = results["errors"], results.params("errors")
    fig, axes = panels()
    curves = []
    for order, colour in zip(p.orders, shades(len(p.orders)), strict=True):
        rows = errors[(errors.order == order) & (errors.frequency_times_theta <= p.highest)]
        axes.plot(rows.frequency_times_theta, rows.error, color=colour, label=str(order))
        curves.append(curve(f"q={order}", rows.frequency_times_theta, rows.error))
    axes.set(xlabel="Frequency × θ", ylabel="Absolute error", xlim=(0, p.highest))
    fig.legend(title="Order q", loc="outside right center")
    return Drawing(fig, pd.concat(curves))
