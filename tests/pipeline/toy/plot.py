from spikedyn.kit import table


@table(uses=["toy.draw"])
def toy_table(results):
    """Means."""
    return results["trials"].groupby("kind", as_index=False).value.mean()
