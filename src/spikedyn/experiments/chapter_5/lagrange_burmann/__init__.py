"""Mapping onto a synapse by inverting its series (Lagrange–Bürmann; thesis 5.1.2)."""
