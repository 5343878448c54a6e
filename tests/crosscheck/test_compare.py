import numpy as np

from spikedyn.pipeline.crosscheck.compare import compare


def test_only_close_values_of_one_size_agree():
    def cases(**values):
        return {name: {"tolerance": 1e-3, "values": v} for name, v in values.items()}

    theirs = cases(close=[1, 100], far=[1, 100], nan=[1], short=[1, 1], missing=[1])
    ours = cases(close=[1.05, 100], far=[1.2, 100], nan=[np.nan], short=[1])
    table = compare(theirs, ours).set_index("case")
    assert list(table.index[table.agrees]) == ["close"]
    assert (table.nengolib["far"], table.spikedyn["far"]) == (1, 1.2)
