"""Expected costs, and the warning, the bar and the order of jobs that follow from them."""

import logging
from argparse import Namespace
from functools import cache
from itertools import chain, repeat

import pyarrow as pa
import pytest

from spikedyn.pipeline import catalog, config, costs, imports, store
from spikedyn.pipeline.cli import progress, terminal
from spikedyn.pipeline.config import layers
from spikedyn.pipeline.costs import compiling, estimates, recording, schedule
from spikedyn.pipeline.jobs import speed
from spikedyn.pipeline.plan import Plan, runs
from spikedyn.utils.paths import CONFIG


@pytest.fixture(autouse=True)
def the_reference_processor(monkeypatch):
    monkeypatch.setattr(store, "processor", lambda: {"instructions": "avx avx2 fma"})


@cache
def standard():
    return Plan(config.load({}))


def seconds(name, overrides):
    loaded = config.load(overrides)
    (run,) = [run for run in runs.bind(loaded.params, loaded.settings, ()) if run.name == name]
    return costs.of_job(run) * run.shards


@pytest.mark.parametrize(
    ("name", "overrides", "factor"),
    [
        ("force_sweep", {"seed": 1}, 1),
        ("force_sweep", {"force": {"trials": 30}}, 3),
        ("capacity_fine", {"capacity": {"coarse": {"epochs": 1}}}, 1),  # another step's budget
    ],
)
def test_cost_is_the_baselines_in_proportion_to_the_work(name, overrides, factor):
    assert seconds(name, overrides) == pytest.approx(factor * estimates._baseline()[name])


def test_a_step_that_was_timed_at_full_is_not_scaled_up_from_standard(monkeypatch):
    rows = {"capacity_fine": 40, "capacity_fine@full": 2000, "capacity_coarse": 6}
    monkeypatch.setattr(estimates, "_baseline", lambda: rows)
    assert seconds("capacity_fine", {}) == 40
    assert seconds("capacity_fine", {"scale": "full"}) == 2000
    assert seconds("capacity_fine", {"scale": "full", "capacity": {"epochs": 250}}) == 1000
    assert seconds("capacity_coarse", {"scale": "full"}) == pytest.approx(6 * 500 / 3)


def test_a_search_costs_its_evaluations_times_their_trials():
    one, six = (
        seconds("bench_linear_search", {"bench_linear": {"search": size}})
        for size in ({"evaluations": 50, "trials": 1}, {"evaluations": 100, "trials": 3})
    )
    assert six == pytest.approx(6 * one)


def test_a_copy_of_the_config_is_warned_of_and_the_default_is_not(capsys):
    def said(plan, controls=()):
        stats = {run.rule: run.shards for run in [*plan.runs, *controls]}
        terminal.Estimate(plan).emit(logging.makeLogRecord({"stats": stats}))
        return capsys.readouterr().err

    assert said(standard()) == ""
    assert said(standard(), [run for run in standard().simulations if run.tag]) == ""
    warning = said(Plan(config.load(layers.read(CONFIG / "config.yaml"))))
    assert " h of CPU time, where all of scale=standard usually needs" in warning


def test_a_contest_costs_its_fits_with_or_without_a_record(monkeypatch):
    def library(**sizes):
        return seconds("fair_comparison_library", {"fair_comparison": sizes})

    monkeypatch.setattr(estimates, "_baseline", dict)
    assert 15 * 60 < library() < 60 * 60
    monkeypatch.setattr(estimates, "_baseline", lambda: {"fair_comparison_library": 1000})
    assert library() == pytest.approx(1000)
    assert library(evaluations=80, seeds=20) == pytest.approx(2000, rel=0.02)


def test_kernels_count_until_they_are_compiled(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    by_name = {run.name: run for run in standard().runs}
    assert compiling.seconds([by_name["pade_error_sweep"]]) == 0
    assert compiling.seconds([by_name["delay_run"]]) > 0
    (tmp_path / "loop.walk-0.bin").touch()
    assert compiling.seconds([by_name["delay_run"]]) == 0
    assert all(imports.locate(f"spikedyn.{module}") for module in compiling._KERNELS)


def test_the_estimate_follows_the_processor_and_the_cores_that_there_are(monkeypatch):
    def wait(cores, present, slowness=1):
        monkeypatch.setattr(terminal, "available_cpu_count", lambda: present)
        monkeypatch.setattr(speed, "slowness", lambda work: slowness)
        estimate = terminal.Estimate(standard(), Namespace(cores=cores))
        estimate.emit(logging.makeLogRecord({"stats": {r.rule: r.shards for r in standard().runs}}))
        return estimate.wall_time

    timings = sum(costs.of_job(run) * run.shards for run in standard().runs if run.step.alone)
    assert wait(8, present=2) == wait(2, present=2) > wait(8, present=8) > timings
    assert wait(2, present=2, slowness=0.5) == wait(2, present=2) / 2


def played(plan, cores, priority):
    """When each run ends, if the ready job with the highest priority starts whenever it fits."""
    waiting = sorted((run for run in plan.runs for _ in range(run.shards)), key=priority)[::-1]
    now, running, ends = 0, [], {}
    while waiting or running:
        unfinished = {run.key for run in (*waiting, *(job[2] for job in running))}
        for run in [*waiting]:
            threads = cores if run.step.alone else 1
            ready = not unfinished & {needed.key for needed in run.upstream.values()}
            if ready and threads + sum(job[1] for job in running) <= cores:
                del waiting[[other.key for other in waiting].index(run.key)]
                running.append((now + costs.of_job(run), threads, run))
        running.sort(key=lambda job: job[0])
        now, _, run = running.pop(0)
        ends[run.key] = now
    return ends


@pytest.mark.parametrize("cores", [2, 8, 32])
def test_half_of_the_figures_come_early_and_the_run_ends_no_later(cores):
    plan = standard()
    priority, chain = schedule.priorities(plan, cores), schedule.chains(plan.simulations)
    ends = played(plan, cores, lambda run: priority[run.rule])
    longest_first = played(plan, cores, lambda run: (run.step.alone, chain[run.key]))
    drawn = [e for e in catalog.figures() if e.id in {figure.name for figure in plan.figures}]
    times = sorted(max((ends[r.key] for r in plan.runs_for([e])), default=0) for e in drawn)
    assert times[len(times) // 2] < 0.25 * max(ends.values())
    assert max(ends.values()) < 1.1 * max(longest_first.values())


def test_costs_are_recorded_with_their_processor_and_those_not_rerun_are_kept(
    tmp_path, monkeypatch
):
    plan = standard()
    earlier = {"fair_comparison_library": (900.0, 4.0), "delay_run": (5.0, 4.0), "gone": (1.0, 4.0)}
    monkeypatch.setattr(estimates, "recorded", lambda: earlier)
    by_name = {run.name: run for run in plan.every_run}
    log = "spikedyn is compiling its simulator\nthe speed probe took 14.00 ms\nused 50 CPU seconds"
    for name, key in (("pade_error_sweep", None), ("delay_run", "stale")):
        run = by_name[name]
        store.write(tmp_path / run.outputs[0], pa.table({"a": [1]}), {"cache_key": key or run.key})
        for shard in range(run.shards):
            (tmp_path / run.log("")).mkdir(parents=True, exist_ok=True)
            (tmp_path / run.log(f"{shard}.log")).write_text(log)
    (tmp_path / "logs/standard/fig_6_8.log").write_text("used 3.00 CPU seconds")
    rows = recording.table(plan, Plan(config.load({"scale": "full"})), tmp_path)
    assert {step: tuple(values) for step, *values in rows.to_numpy()} == {
        "pade_error_sweep": (50 - 2 * 18, 14),  # half as fast as the reference, also at compiling
        "draw_fig_6_8": (3, 14),
        "delay_run": (5, 4),
        "fair_comparison_library": (900, 4),
    }


def test_the_estimate_of_a_long_run_outlasts_a_spell_at_half_speed(monkeypatch):
    def slowness(work):
        spell = chain([2] * 600, repeat(1))  # each round has three parts, so this lasts 2.8 s
        monkeypatch.setattr(speed, "_milliseconds", lambda _: next(spell) * speed.REFERENCE / 3)
        return speed.slowness.__wrapped__(work)

    assert slowness(10) == pytest.approx(2)
    assert slowness(2000) == pytest.approx(1)


@pytest.mark.parametrize(
    ("processor", "expected"),
    [({"instructions": "avx2 avx512f"}, 1 / 1.3), ({"instructions": "asimd"}, 1), ({}, 1)],
)
def test_avx512_shortens_the_estimate_and_the_recorded_probe_alike(
    monkeypatch, processor, expected
):
    monkeypatch.setattr(store, "processor", lambda: processor)
    monkeypatch.setattr(speed, "probe", lambda *_: speed.REFERENCE)
    assert speed.slowness.__wrapped__() == pytest.approx(expected)
    assert speed.logged(speed.line()) == pytest.approx([expected * speed.REFERENCE])


def test_a_baseline_from_a_faster_processor_gives_the_same_costs(monkeypatch):
    for row in ((20, speed.REFERENCE), (10, speed.REFERENCE / 2)):
        monkeypatch.setattr(estimates, "recorded", lambda row=row: {"delay_run": row})
        assert estimates._baseline.__wrapped__() == {"delay_run": 20}


def test_the_time_left_follows_the_speed_so_far(tmp_path):
    bar = progress.Bar(seconds=4000, jobs=4, expected=2000)
    began = bar._started
    assert bar.state(began) == (0, 2000)
    for number in range(3):
        bar.start(number, "job", 1000, str(tmp_path / f"{number}.log"))
    bar.end(0)
    (tmp_path / ".1.share").write_text("0.25")
    (tmp_path / ".2.share").write_text("0.75")
    # Half is done, on a machine a third as fast as expected. The first estimate still has a say.
    done, left = bar.state(began + 3000)
    assert done == 2000
    assert 2000 < left < 3000
    bar.close()
