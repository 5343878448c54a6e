import numpy as np

from spikedyn.experiments.chapter_6.legendre_scaling.params import Params
from spikedyn.kit import Tables, Trial
from spikedyn.synapses import LegendreStepper


def step_response(p: Params, trial: Trial) -> Tables:
    """Hold the input at 1 for two windows, leaping from each sample to the next (thesis 6.1.5)."""
    stepper = LegendreStepper(p.theta, p.order, p.dt)
    rows = [np.zeros(1 + min(p.drawn_states, p.order))]  # the output, then the first states
    bracket = np.zeros((2, p.order))  # the states on either side of the output's rise past 0.5
    for sample in range(1, p.samples + 1):
        before = stepper.state.copy()
        y = stepper.leap(1, p.steps_per_sample)
        if y >= 0.5 and not bracket.any():
            bracket = np.array([before, stepper.state])
        rows.append(np.array([y, *stepper.state[: p.drawn_states]]))
        trial.progress(sample, p.samples)

    y, *states = np.transpose(rows)
    time = np.arange(len(y)) * p.steps_per_sample * p.dt

    # Single steps time the crossing to within dt, and check the leap that passed over it.
    stepper.state = bracket[0]
    rise = stepper.run(np.ones(p.steps_per_sample))
    return {
        "response": {"time": time, "y": y, **{f"x_{i}": x for i, x in enumerate(states)}},
        "crossing": {
            "time": time[np.argmax(y >= 0.5) - 1] + (np.argmax(rise >= 0.5) + 1) * p.dt,
            "leap_error": abs(stepper.state - bracket[1]).max(),
        },
    }
