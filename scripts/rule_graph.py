"""Print the DAG by experiment: ``python scripts/rule_graph.py | dot -Tsvg > docs/rules.svg``."""

from itertools import groupby
from textwrap import wrap

from spikedyn.pipeline import catalog, config
from spikedyn.pipeline.plan import Plan
from spikedyn.pipeline.report.presentation import reading_order

HEAD = """digraph { rankdir=LR; nodesep=0.05; ranksep=0.35; bgcolor=white
node [shape=box, style="rounded,filled", fillcolor="#dcecf8", color=none, fontname=Helvetica,
      fontsize=10, height=0.22, margin="0.08,0.02"]
edge [color="#999999", arrowsize=0.5]
graph [fontname=Helvetica, fontsize=11, labeljust=l, color="#cccccc"]
claims [label="claims\\ncontrols"]; claims -> report"""


def main() -> None:
    plan = Plan(config.load({}))
    print(HEAD)
    chapter = {name: catalog.folder(name).parent.name for name in plan.experiments}
    for title, members in groupby(sorted(chapter, key=chapter.__getitem__), chapter.get):
        print(f'subgraph cluster_{title} {{ label="{title}"')
        for name in members:
            drawn = [entry.id for entry in catalog.figures() if entry.experiment == name]
            label = r"\n".join(wrap("  ".join(sorted(drawn, key=reading_order)), 52))
            print(f'{name} [width=1.9]; {name}_ [label="{label}", width=4, fillcolor="#eeeeee"]')
            print(f"{name} -> {name}_")
        print("}")
        if not catalog.is_on_request(name):
            print(f"{name}_ -> claims [ltail=cluster_{title}]")
    print("compound=true }")


if __name__ == "__main__":
    main()
