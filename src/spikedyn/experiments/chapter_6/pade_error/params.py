from typing import Annotated

from pydantic import Field

from spikedyn.kit import Count, NonEmpty, Parameters, Positive, Step, grid


class Params(Parameters):
    orders: Annotated[list[Annotated[Count, Field(le=2000)]], NonEmpty]
    highest: Positive
    points: Annotated[Count, Field(le=1_000_000)]


def steps(p: Params) -> list[Step]:
    # The text quotes errors of orders 6 and 21, whichever orders are drawn.
    orders = sorted({*p.orders, 6, 21})
    return [Step("sweep", tables=["errors"], conditions=grid(order=orders), backend="numpy")]
