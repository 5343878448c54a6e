"""The compiled loop of `Stepper.filter`."""
