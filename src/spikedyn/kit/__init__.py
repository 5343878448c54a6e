"""All that an experiment is written with. docs/how-to/adding-an-experiment.md shows how.

Each name is imported on first use. Planning a run therefore does not import SciPy, and a simulation
does not import Matplotlib.
"""

from typing import TYPE_CHECKING

from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn.kit import style
    from spikedyn.kit.claims import Finding, Measurement, claim, finding, tuned
    from spikedyn.kit.controls import control
    from spikedyn.kit.errors import (
        ConfigError,
        DamagedError,
        MissingError,
        PipelineError,
        StoreError,
    )
    from spikedyn.kit.estimates import Estimate, estimate, median, ratio_of_means, ratio_of_medians
    from spikedyn.kit.figures import (
        Drawing,
        curve,
        draw_curves,
        figure,
        letter,
        mean_curves,
        panels,
        table,
    )
    from spikedyn.kit.parameters import (
        Count,
        Impossible,
        Intercepts,
        Neurons,
        NonEmpty,
        NonNegative,
        Parameters,
        Positive,
        Rate,
        Rates,
        Real,
        Share,
        Trials,
        Whole,
    )
    from spikedyn.kit.results import Results, published_claims, published_curves, published_table
    from spikedyn.kit.search import minimize, role_seed, search_loss, values_from
    from spikedyn.kit.spaces import SOURCES, Dimension, Search, fruitless, step_reading
    from spikedyn.kit.steps import Condition, Step, Tables, Trial, derive_seed, grid

__getattr__, __all__ = exports(__name__)
