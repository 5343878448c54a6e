from spikedyn.experiments.chapter_7.hardware_integrator.bias import Published
from spikedyn.kit import Finding, Results, finding


@finding(number=9)
def integrator_intervals(results: Results) -> Finding:
    """Figure 7.1's intervals do not hold the ideal "across nearly the entire" run."""
    bands = {chip: Published(chip) for chip in ("loihi", "braindrop")}
    return Finding(
        not any(band.holds_the_ideal() for band in bands.values()),
        " ".join(
            f"In {chip.title()}'s published curve, {b.describe()}." for chip, b in bands.items()
        ),
    )
