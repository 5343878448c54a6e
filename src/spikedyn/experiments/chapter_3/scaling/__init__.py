"""The precision laws of Table 3.1, measured."""
