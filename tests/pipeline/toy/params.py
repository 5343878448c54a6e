from spikedyn.kit import Count, Parameters, Real, Step, Trials, grid


class Params(Parameters):
    trials: Trials
    shard_size: Count
    offset: Real


def steps(p):
    return [
        Step(
            "draw",
            tables=["trials", "first"],
            conditions=grid(kind=["a", "b"]),
            trials=p.trials,
            backend="loihi_emulator",
            shard_size=p.shard_size,
            ignores=["offset"],
        ),
        Step("total", tables=["total"], needs=["trials"], backend="numpy"),
    ]
