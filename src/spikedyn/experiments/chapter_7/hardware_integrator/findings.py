"""What the thesis's own Figure 7.1 shows."""

from spikedyn.experiments.chapter_7.hardware_integrator.bias import Published
from spikedyn.kit import Finding, Results, finding


@finding(number=9)
def integrator_intervals(results: Results) -> Finding:
    """Figure 7.1's intervals miss the ideal for most of the run, though the text says otherwise."""
    bands = {chip: Published(chip) for chip in ("loihi", "braindrop")}
    claimed = 'The thesis says that the intervals include the ideal "across nearly the entire" run.'
    measured = [band.describe(f"{chip.title()}'s published") for chip, band in bands.items()]
    return Finding(
        not any(band.holds_the_ideal() for band in bands.values()), " ".join([claimed, *measured])
    )
