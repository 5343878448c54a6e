import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch, Rectangle

from spikedyn.experiments.companions.comsa_boolean.params import PROBLEMS
from spikedyn.kit import Drawing, Results, figure, letter, panels, published_claims
from spikedyn.kit.style import BLACK, BLUE, GREY, ORANGE, PUBLISHED

ANSWERS = {"no output spike": "white", "answers False": (ORANGE, 0.5), "answers True": (BLUE, 0.5)}


@figure(uses=["comsa_boolean.train"], csv=["comsa_boolean", "comsa_boolean_regions"])
def comsa_boolean(results: Results) -> Drawing:
    """Decision regions of the best and the middle seed, and the test accuracy of every seed.

    An early input is True (T) and a late one False (F). Examples lie only inside the squares.
    """
    trials, decisions, p = results["trials"], results["decisions"], results.params("trials")
    published = published_claims().published["comsa_boolean_best"]
    fig, axes = panels(3, len(PROBLEMS), height=6.6, sharey="row", height_ratios=[3, 3, 2])
    regions = []
    for problem, (best, middle, spread) in zip(PROBLEMS, axes.T, strict=True):
        seeds = trials[trials.problem == problem]
        ranked = seeds.sort_values("test_accuracy", ascending=False, kind="stable")
        for panel, name, rank in ((best, "best", 0), (middle, "middle", len(ranked) // 2)):
            seed = ranked.iloc[rank]
            rows = decisions[(decisions.problem == problem) & (decisions.trial == seed.trial)]
            _draw_regions(panel, rows.answer.to_numpy().reshape(p.points, -1), p.width)
            panel.set(title=f"{problem}, {name}: {seed.test_accuracy:.1%}")
            regions.append(rows[["problem", "trial", "first_time", "second_time", "answer"]])
        spread.axhline(100 * published, color=GREY, label="published", **PUBLISHED)
        spread.axhline(100 * seeds.test_accuracy.median(), color=BLACK, lw=0.8, label="median")
        spread.plot(np.arange(len(ranked)) + 1, 100 * ranked.test_accuracy, "o", color=BLACK)
        spread.set(title=f"{problem}, every seed", xlabel="Seeds, best first", xticks=[])
    for panel, label in zip(
        axes[:, 0], ["Second input's time"] * 2 + ["Test accuracy (%)"], strict=True
    ):
        panel.set(ylabel=label)
    patches = [Patch(fc=colour, ec=GREY, label=label) for label, colour in ANSWERS.items()]
    fig.legend(handles=patches[::-1], loc="outside upper center", ncols=3)
    axes[-1, 0].legend(loc="lower left")
    letter(*axes.flat)
    accuracies = trials[["problem", "trial", "train_accuracy", "test_accuracy"]]
    return Drawing(fig, {"comsa_boolean": accuracies, "comsa_boolean_regions": pd.concat(regions)})


def _draw_regions(axes: Axes, answers: np.ndarray, width: float) -> None:
    colours = ListedColormap(list(ANSWERS.values()))
    axes.imshow(answers, colours, vmin=-1, vmax=1, origin="lower", extent=(0, 1, 0, 1))
    starts = {"T": 0, "F": 1 - width}
    for first, x in starts.items():
        for second, y in starts.items():
            axes.add_patch(Rectangle((x, y), width, width, fill=False, color=BLACK, lw=0.7))
            axes.text(x + width / 2, y + width / 2, f"{first}, {second}", ha="center", va="center")
    axes.set(xlabel="First input's time", xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
