"""The rule that turns claims and findings into answers."""

from string import Formatter

import pandas as pd
import pytest

from spikedyn.pipeline import catalog
from spikedyn.pipeline.report import answers
from spikedyn.pipeline.verdicts import findings, record, verdicts
from spikedyn.pipeline.verdicts.scorecard import Evidence, scorecard
from spikedyn.pipeline.verdicts.statements import corrections, statements, turned
from spikedyn.pipeline.verdicts.tables import all_claims
from spikedyn.utils.paths import PUBLISHED, ROOT

BOTH = "periodicity_separation", "deconvolution"  # the tests of the statement `applications`


@pytest.fixture(scope="module")
def answer():
    """One row of the scorecard, when all is reproduced but for the given changes."""
    blank, open_ = verdicts({}).set_index("id"), findings({})

    def compute(statement, changes=None, confirmed=(), **recorded):
        claims = blank.assign(verdict="reproduced", measured=0.25, backend="compiled", note="")
        for claim, fields in (changes or {}).items():
            claims.loc[claim, list(fields)] = list(fields.values())
        found = open_.assign(
            status=["confirmed" if n in confirmed else "open" for n in open_.number]
        )
        tables = {**record.for_scale("smoke"), **{k: pd.DataFrame(v) for k, v in recorded.items()}}
        rows = scorecard(Evidence.of_run(claims.reset_index(), found, tables))
        return rows.set_index("id").loc[statement]

    return compute


def test_every_claim_has_one_statement_a_label_and_a_unit():
    listed = [claim for statement in statements() for claim in statement.claims]
    assert sorted(listed) == sorted(pd.read_csv(PUBLISHED / "claims.csv").id)
    assert all_claims().loc[listed, ["label", "unit"]].map(bool).all(axis=None)
    assert set(turned().index) <= set(listed)
    for statement in statements():
        quoted = {name for _, name, _, _ in Formatter().parse(statement.result) if name}
        assert quoted <= set(statement.tests)


def test_every_finding_corrects_one_statement():
    assert sorted(c.number for c in corrections()) == [
        e.options["number"] for e in catalog.findings()
    ]
    assert {c.of for c in corrections()} <= {statement.id for statement in statements()}


DIFFERS, SMALL = {"verdict": "differs", "measured": 0.77}, {"verdict": "not_comparable"}
TRIVIAL = {"trivial_inside": True, "trivial": "a wire has 0.2"}


@pytest.mark.parametrize(
    ("first", "second", "expected", "said"),
    [
        ({"note": ""}, {"context": "it took a day"}, "holds", "it took a day"),
        ({"note": ""}, DIFFERS, "holds_in_part", "0.77"),
        ({"note": ""}, SMALL, "holds_in_part", "cannot judge"),
        ({"note": ""}, TRIVIAL, "holds_in_part", "a wire has 0.2"),
        ({"note": ""}, {"condition": "it loses at night"}, "holds_in_part", "it loses at night"),
        ({"note": ""}, {"backend": "loihi_emulator"}, "holds_in_part", "not the chip"),
        (DIFFERS, DIFFERS, "does_not_hold", "0.77"),
        (TRIVIAL, DIFFERS, "does_not_hold", "a wire"),
        (TRIVIAL, TRIVIAL, "untested", "a wire"),
        (SMALL, SMALL, "untested", "too small"),
    ],
)
def test_the_rule(answer, first, second, expected, said):
    row = answer("applications", dict(zip(BOTH, (first, second), strict=True)))
    assert row.answer == expected
    assert said in row.reason


def test_a_value_from_a_reduced_run_is_not_quoted(answer):
    assert "0.25" in answer("applications").reason
    assert "0.25" not in answer("applications", {BOTH[0]: SMALL}).reason


def test_a_related_number_is_reported_but_decides_nothing(answer):
    row = answer("sliding_window", {"legendre_step_time": DIFFERS})
    assert (row.answer, "1 differs" in row.reason) == ("holds", True)
    assert answer("lstm_prediction", {"mg_predict_dn_beats_lstm": SMALL}).answer == "untested"


def test_a_correction_counts_against_its_statement_only_if_it_is_borne_out(answer):
    assert answer("lstm_memory").answer == "holds"
    assert answer("lstm_memory", confirmed=[6]).answer == "holds_in_part"


def test_our_own_timings_and_later_choices_give_limited_support(answer):
    assert answer("lstm_training_time").answer == "holds_in_part"
    assert "only after a choice" in answer("mayor_memory").reason


@pytest.mark.parametrize("here", [{"verdict": "reproduced"}, DIFFERS])
def test_a_verdict_that_turns_with_the_seed_gives_one_answer_under_all(answer, here):
    claim = "mayor_linear_suffices"
    seeds = {"id": claim, "seed": [0, 1, 2], "verdict": ["differs", "reproduced", "differs"]}
    row = answer("mayor_readout", {claim: here}, claims_by_seed=seeds)
    assert (row.answer, "1 of 3 root seeds" in row.reason) == ("holds_in_part", True)


def test_the_record_at_full_decides_only_what_the_run_cannot(answer):
    claim = "mg_predict_dn_beats_lstm"
    full = [{"id": claim, "verdict": "differs", "measured": 1.5, "note": ""}]
    row = answer("lstm_prediction", {claim: SMALL}, claims_full=full)
    assert row.answer == "does_not_hold"
    assert "1.5 times" in row.reason
    assert "recorded run at the full scale" in row.reason
    assert answer("lstm_prediction", claims_full=full).answer == "holds"


def test_a_recorded_difference_takes_its_cause_from_the_present_run():
    claims = verdicts({}).query("id == 'capacity_dn'").assign(cause="It rained.")
    old = [{"id": "capacity_dn", "verdict": "differs", "note": "The cause is not established. So."}]
    tables = {"claims": pd.DataFrame(), "claims_full": pd.DataFrame(old)}
    assert list(record.completed_claims(claims, tables).note) == ["It rained. So."]


def test_the_readmes_scorecard_is_that_of_the_baseline():
    tables, readme = record.for_scale("standard"), (ROOT / "README.md").read_text("utf-8")
    evidence = Evidence.of_run(tables["claims"], tables["findings"], tables, tables[record.CONTEST])
    assert answers.headline(scorecard(evidence)) in readme
    assert answers.in_readme(readme, evidence) == readme
    page = (ROOT / "docs/reproduction.md").read_text("utf-8")
    assert all(reason in page for reason in scorecard(evidence).reason)


def test_no_recorded_difference_lacks_both_a_cause_and_causes_ruled_out():
    tables = record.for_scale("standard")
    differing = record.completed_claims(tables["claims"], tables).query("verdict == 'differs'")
    assert not list(differing.query("note.str.contains('not established') and ruled_out == ''").id)
