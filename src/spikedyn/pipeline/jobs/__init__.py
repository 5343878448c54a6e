"""The programs that rules run: one module per action, each with a ``run(spec)``."""
