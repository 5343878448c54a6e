"""The two forms in which a linear system is stored, and the mathematics on them.

A system is either a transfer function kept as factors (`factors`) or a state-space model
(`statespace`). `conversion` and `cascade` turn one into the other. `algebra` combines systems,
`minimal` removes the states that cancel, and `response` evaluates the transfer function.
"""

from spikedyn.signal.forms.conversion import Form, Roots

__all__ = ["Form", "Roots"]
