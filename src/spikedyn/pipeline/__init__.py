"""From settings to results, figures and verdicts. docs/reference/architecture.md is the map."""
