# `make docs` builds site/. scripts/docs_hooks.py adds the README and the API reference.
site_name: spikedyn
strict: true
use_directory_urls: false
theme: { name: readthedocs, highlightjs: false }
hooks: [scripts/docs_hooks.py]
validation:
  links: { anchors: warn }
markdown_extensions: [tables, fenced_code]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: numpy
            # A docstring leaves out what the signature's annotations say well enough.
            docstring_options: { warn_missing_types: false, warn_unknown_params: false }
            show_root_heading: true
            show_root_full_path: false
            show_source: false
nav:
  - index.md
  - reproduction.md
  - tutorial.md
  - How to:
      - how-to/installation.md
      - how-to/configuration.md
      - how-to/your-own-data.md
      - how-to/extending.md
      - how-to/adding-an-experiment.md
      - how-to/clusters.md
  - The experiments:
      - experiments/neurons-and-learning.md
      - experiments/delay-network.md
      - experiments/applications.md
      - experiments/reservoirs.md
      - experiments/force.md
      - experiments/deep.md
      - experiments/hardware.md
      - experiments/companions.md
      - experiments/liquid.md
      - experiments/fair-comparison.md
  - Reference:
      - reference/glossary.md
      - reference/results.md
      - reference/library.md
      - reference/simulator.md
      - reference/architecture.md
