"""What people type, and what Snakemake is given for it."""

from argparse import Namespace
from pathlib import Path
from types import SimpleNamespace

import pytest
from snakemake import cli as snakemake

from spikedyn.kit import ConfigError
from spikedyn.pipeline import snakemake_internals
from spikedyn.pipeline.cli import arguments, run


@pytest.fixture(scope="module")
def parser():
    return snakemake.get_argument_parser()


def corrected(parser, line):
    args = parser.parse_args(line.split())
    arguments.correct(args, line.split())
    return args


@pytest.mark.parametrize(
    ("line", "targets", "settings"),
    [
        ("a --config x1.b.c=2 x1.d=[1,2]", ["a"], {"x1": {"b": {"c": "2"}, "d": ["1", "2"]}}),
        ("--config seed=1 x1=2 -n -C seed=3", [], {"seed": 3, "x1": 2}),
        ("--config=seed=1 --config x1.b=é", [], {"seed": 1, "x1": {"b": "é"}}),
        ("a seed=1 --config x1=2 b", ["a", "b"], {"seed": 1, "x1": 2}),
    ],
)
def test_settings_add_up_wherever_they_stand(parser, line, targets, settings):
    args = corrected(parser, line)
    assert (args.targets, snakemake.parse_config(args.config)) == (targets, settings)


def test_config_files_add_up_and_an_empty_one_is_named(parser, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in {"a": "seed: 1", "b": "# seed: 2", "c": "seed: 3"}.items():
        Path(name).write_text(text)
    assert corrected(parser, "--configfile a b --configfile c").configfile == [Path("a"), Path("c")]
    assert "b sets nothing" in capsys.readouterr().err


@pytest.mark.parametrize("word", ["=", "1a=2", "force..trials=2", "force.trials=", "force={a:"])
def test_a_misshapen_setting_is_refused(parser, word):
    with pytest.raises(ConfigError):
        corrected(parser, f"--config {word}")


def test_a_misspelt_option_gets_a_suggestion():
    with pytest.raises(ConfigError, match="did you mean --directory"):
        run._parse(
            ["--workflow-profile", "none", "--directroy=x"], snakemake_internals.command_parts()
        )


@pytest.mark.parametrize(
    ("target", "remedy"),
    [
        ("fig6_1", '"fig_6_1"'),
        ("Figure 6.13", '"fig_6_13"'),
        ("fig_6_1.png", '"fig_6_1"'),
        ("figures/standard/fig_6_13.jpg", '"figures/standard/fig_6_13.png"'),
        ("figures/smoke-a/fig_6_1.png", "scale=smoke variant=a"),
        ("scale", "--config scale=VALUE"),
        ("xyzzy", "--list-target-rules"),
    ],
)
def test_an_unknown_target_gets_a_remedy(target, remedy):
    def rule(name):
        files = [f"figures/standard/{name}.png"]
        return SimpleNamespace(
            name=name, output=files, is_producer=files.__contains__, has_wildcards=bool
        )

    workflow = SimpleNamespace(rules=[rule("fig_6_13"), rule("fig_6_1")])
    known = Namespace(targets=["fig_6_1", "./figures/standard/fig_6_1.png"])
    arguments.check_targets(known, workflow, {})
    for option in ("targets", "forcerun"):
        with pytest.raises(ConfigError, match=remedy):
            arguments.check_targets(Namespace(**{option: [target]}), workflow, {})


@pytest.mark.parametrize(
    ("line", "purpose"),
    [
        ("", "run"),
        ("--forceall", "run"),
        ("--touch", "edit"),
        ("--delete-all-output", "edit"),
        ("--delete-all-output -n", "read"),
        ("--rulegraph", "read"),
        ("--list", "read"),
    ],
)
def test_the_purpose_of_a_call(parser, line, purpose):
    assert arguments.purpose(parser.parse_args(line.split())) == purpose


def test_a_report_only_reads_unless_it_follows_a_run():
    assert arguments.purpose(Namespace(reporter="html")) == "read"
    assert arguments.purpose(Namespace(reporter="html", report_after_run=True)) == "run"


def test_snakemake_still_has_each_option_that_we_classify(parser):
    named = {*arguments._READING.split(), *arguments._EDITING.split()}
    assert named <= set(vars(parser.parse_args([])))
