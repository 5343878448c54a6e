import json
import os
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from spikedyn.hardware import boards
from spikedyn.kit import ConfigError
from spikedyn.pipeline import config, store, workflow
from spikedyn.pipeline.jobs import simulate
from spikedyn.pipeline.plan import Plan, board_choice
from spikedyn.pipeline.store import locks
from spikedyn.utils.paths import ROOT


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for variable in ("PATH", "PYTHONPATH", "_SPIKEDYN_BOARDS"):  # which `workflow.start` sets
        monkeypatch.setenv(variable, os.environ.get(variable, ""))


def smoke(**overrides):
    return config.load({"scale": "smoke", **overrides})


def run_keys(loaded, *present):
    return {run.name: run.key for run in Plan(loaded, present).runs}


def start(main=True, **overrides):
    resources = {}
    snakemake = SimpleNamespace(
        is_main_process=main,
        overwrite_configfiles=[],
        workdir_init=os.getcwd(),
        snakemake_tmp_dir=Path.cwd(),
        global_resources=resources,
        register_resource=resources.__setitem__,
        register_envvars=lambda name: os.environ[name],
        output_settings=SimpleNamespace(dryrun=False),
    )
    plan = workflow.start({"scale": "smoke", **overrides}, snakemake)
    workflow.finish(plan)
    for run in plan.runs:  # as Snakemake does for the rules that its targets need
        workflow.inputs(run)(None)
    return plan


def test_a_new_board_adds_its_own_runs_and_changes_no_other():
    before, after = run_keys(smoke()), run_keys(smoke(), "loihi")
    assert before.items() < after.items()
    assert after.keys() - before.keys() == {"hardware_integrator_loihi", "hardware_delay_loihi"}
    keys = [{f.name: f.key for f in Plan(smoke(), b).figures} for b in ([], ["loihi"])]
    redrawn = {name for name in keys[0] if keys[0][name] != keys[1][name]}
    assert redrawn == {"fig_7_1", "fig_7_2", "table_7_1", "table_7_1_cases"}


def test_a_platforms_parameters_rerun_only_its_backends():
    changed = run_keys(smoke(hardware_delay={"mismatch": {"spread": 0.1}}), "braindrop")
    before = run_keys(smoke(), "braindrop")
    assert [name for name in before if before[name] != changed[name]] == [
        "hardware_delay_braindrop_model"
    ]


def test_emulator_never_probes(monkeypatch):
    monkeypatch.delattr(boards, "probe")
    outcomes = board_choice.survey(smoke(hardware="emulator").settings)
    assert not any(outcome.available for outcome in outcomes.values())


def test_require_names_what_is_missing(install, monkeypatch):
    install("nxsdk", source="import missing_driver")
    monkeypatch.setitem(sys.modules, "nengo_brainstorm", None)
    with pytest.raises(SystemExit, match=r"Loihi.*missing_driver.*nengo_brainstorm is not install"):
        start(hardware="require")
    assert not Path("results").exists()


@pytest.mark.parametrize("text", ["soon", "0", "inf", "nan"])
def test_a_bad_time_limit_is_named(monkeypatch, text):
    monkeypatch.setenv("SPIKEDYN_BOARD_TIMEOUT", text)
    with pytest.raises(ConfigError, match="SPIKEDYN_BOARD_TIMEOUT"):
        board_choice.survey(smoke().settings)


def test_a_spawned_job_plans_the_same_rules_without_probing(monkeypatch, capsys):
    monkeypatch.setattr(boards, "probe", lambda board, *_: boards.Outcome(board == "loihi", "why"))
    main = start()
    assert capsys.readouterr().err.count("using the Loihi board") == 1
    stored = Path("results/smoke/hardware.json")
    os.utime(stored, (0, 0))
    monkeypatch.setattr(locks, "hold_folder", lambda alone: None)  # this process holds it already
    start()
    assert stored.stat().st_mtime == 0
    capsys.readouterr()
    monkeypatch.delattr(boards, "probe")
    assert start(main=False).single_jobs == main.single_jobs
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("reason", "said"), [("busy: queued", "Loihi board is busy"), ("gone", "no Loihi board (gone)")]
)
def test_auto_keeps_a_chips_stored_results_while_it_does_not_answer(
    monkeypatch, capsys, reason, said
):
    def chosen(**overrides):
        outcomes = board_choice.survey(smoke(**overrides).settings)
        board_choice.announce(outcomes)
        return [board for board, found in outcomes.items() if found.available]

    monkeypatch.setattr(boards, "probe", lambda *_: boards.Outcome(False, reason))
    folder = Path("results/smoke/hardware_delay")
    folder.mkdir(parents=True)
    (folder / "loihi_emulator_errors.parquet").touch()
    assert chosen() == []
    assert re.search(f"{re.escape(said)}.*using the Loihi emulator", capsys.readouterr().err)
    (folder / "loihi_errors.parquet").touch()
    assert chosen() == ["loihi"]
    assert re.search(f"{re.escape(said)}.*keeping its stored results", capsys.readouterr().err)
    assert chosen(hardware="emulator") == chosen(variant="other") == []
    with pytest.raises(ConfigError, match=re.escape(said)):
        chosen(hardware="require")


def test_a_boards_interpreter_must_exist_and_is_in_no_cache_key():
    moved = smoke(loihi_python="/no/python")
    with pytest.raises(ConfigError, match=r"loihi_python: .*/no/python"):
        board_choice.survey(moved.settings)
    assert run_keys(moved, "loihi") == run_keys(smoke(), "loihi")


def test_planning_loads_no_simulator():
    script = (
        "import sys; from spikedyn.pipeline import config, gating, plan, workflow\n"
        "sys.modules['nxsdk'] = sys.modules['nengo_brainstorm'] = None\n"
        "loaded = config.load({}); gating.survey(loaded.settings); plan.Plan(loaded)\n"
        "print({'nengo', 'nengo_loihi'} & set(sys.modules))"
    )
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "src")}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment) == b"set()\n"


def test_a_board_that_fails_in_mid_run_keeps_its_finished_trials(install):
    install("nengo_brainstorm", "fails_after = 3")
    plan = Plan(smoke(hardware_delay={"duration": 0.1, "cutoff": 10}), ["braindrop"])
    [run] = [run for run in plan.runs if run.name == "hardware_delay_braindrop"]
    spec = {**json.loads(run.job_spec()), "shard": 0}
    with pytest.raises(OSError, match="stopped answering"):
        simulate.run(spec)
    assert not Path(run.shard_files(0)[0]).exists()

    sdk = sys.modules["nengo_brainstorm"]
    sdk.fails_after = 4  # enough for the last trial alone
    simulate.run(spec)
    rows, metadata = store.read(run.shard_files(0)[0])
    assert rows["backend"].to_pylist() == [metadata["backend"]] * 4 == ["braindrop"] * 4


def test_snakemake_uses_a_board_and_holds_it_as_a_resource(install, board_python, tmp_path):
    python = board_python("braindrop")
    install("nengo_brainstorm", f"import sys; assert sys.executable == {python!r}")
    install("nxsdk", source="raise OSError('no driver')")
    command = [sys.executable, "-m", "snakemake", "gather_hardware_delay_braindrop", "--cores", "2"]
    command += ["--snakefile", ROOT / "Snakefile", "--directory", tmp_path / "out"]
    environment = {**os.environ, "SPIKEDYN_BOARD_TIMEOUT": "600"}
    command += ["--config", "scale=smoke", f"braindrop_python={python}"]
    command += ["hardware_delay={cases: 1, trials: 1}"]
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("using the Braindrop board") == 1
    for start in ("Provided resources:", "resources:"):  # the run's limit, and the job's claim
        lines = [line for line in done.stderr.splitlines() if line.strip().startswith(start)]
        assert re.search(r'braindrop=(Resource\("braindrop", )?1\b', lines[0])
    results = tmp_path / "out/results/smoke"
    assert json.loads((results / "hardware.json").read_text()) == {
        "loihi": {"available": False, "reason": "nxsdk does not import: OSError: no driver"},
        "braindrop": {"available": True, "reason": "a test network ran"},
    }
    assert (
        store.read(results / "hardware_delay/braindrop_errors.parquet")[1]["backend"] == "braindrop"
    )
