"""The subcommands of ``spikedyn``, each with a ``main`` that returns its exit status."""
