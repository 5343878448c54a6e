"""What people type, and what Snakemake is given for it."""

from argparse import Namespace
from pathlib import Path
from types import SimpleNamespace

import pytest
from snakemake import cli as snakemake

from spikedyn.kit import ConfigError
from spikedyn.pipeline.cli import arguments, run
from spikedyn.pipeline.config import userfiles


@pytest.fixture(scope="module")
def parser():
    return snakemake.get_argument_parser()


def mended(parser, line):
    args = parser.parse_args(line.split())
    arguments.mend(args, line.split())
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
    args = mended(parser, line)
    assert (args.targets, snakemake.parse_config(args.config)) == (targets, settings)


def test_config_files_add_up_and_an_empty_one_is_named(parser, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in {"a": "seed: 1", "b": "# seed: 2", "c": "seed: 3"}.items():
        Path(name).write_text(text)
    assert mended(parser, "--configfile a b --configfile c").configfile == [Path("a"), Path("c")]
    assert "b sets nothing" in capsys.readouterr().err


def test_a_files_dotted_key_gives_way_to_the_command_line():
    values = {"force": {"trials": 2}, "force.trials": 3, "force.dt": 1}
    assert userfiles.undotted(values) == {"force": {"trials": 2, "dt": 1}}


@pytest.mark.parametrize("word", ["=", "1a=2", "force..trials=2", "force.trials=", "force={a:"])
def test_a_misshapen_setting_is_refused(parser, word):
    with pytest.raises(ConfigError):
        mended(parser, f"--config {word}")


def test_a_misspelt_option_gets_a_suggestion():
    with pytest.raises(ConfigError, match="did you mean --directory"):
        run._parse(["--workflow-profile", "none", "--directroy=x"])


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

    rules = [rule("fig_6_13"), rule("fig_6_1")]
    arguments.check_targets(["fig_6_1", "./figures/standard/fig_6_1.png"], rules)
    with pytest.raises(ConfigError, match=remedy):
        arguments.check_targets([target], rules)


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
