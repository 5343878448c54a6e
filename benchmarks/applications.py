"""`spikedyn.Simulator` against `nengo.Simulator` on the kinds of model that Nengo's users build.

Run with ``make bench BENCH=applications``, which sets one thread.
docs/reference/simulator.md has the method.
"""

from _applications import APPLICATIONS, SPA
from _timing import FORMATS, HEADERS, compare, mean, warm_up
from tabulate import tabulate


def main():
    warm_up()
    rows = [compare(name, *model) for name, model in APPLICATIONS.items()]
    rows += [mean(rows), *(compare(name, *model) for name, model in SPA.items())]
    print(tabulate(rows, HEADERS, "github", FORMATS))


if __name__ == "__main__":
    main()
