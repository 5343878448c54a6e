"""From configuration to results, figures and verdicts. docs/architecture.md is the map."""
