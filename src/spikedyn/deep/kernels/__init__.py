"""Compiled CPU code for `Stack.predict` and `Stack.loss_and_gradient`.

`spikedyn.deep.jax_runner` states the same layers in a few plain lines, and the tests compare the
two. `runner` is the entry point. `dense`, `lstm` and `delay` hold each layer's forward and backward
pass, and the other modules hold the linear algebra that those use.
"""
