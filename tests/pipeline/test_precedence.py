"""One rule of precedence, and YAML as people type it."""

import json
import random
from functools import reduce

import pytest

from spikedyn.kit import ConfigError
from spikedyn.pipeline import config
from spikedyn.pipeline.cli import sweep
from spikedyn.pipeline.config import text, userfiles

KEYS = ["seed", "aa.x", "aa.y", "aa.inner.x", "aa.inner.z", "bb.x", "bb.deep.er.x"]


def spell(key, value, rng):
    """A key and its value, dotted down to a random depth and nested from there."""
    names = key.split(".")
    cut = rng.randint(1, len(names))
    return ".".join(names[:cut]), reduce(lambda v, name: {name: v}, names[cut:][::-1], value)


@pytest.fixture
def write(tmp_path):
    def file(content):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.yaml"
        path.write_text(content, encoding="utf-8")
        return path

    return file


@pytest.mark.parametrize("command_line", [True, False])
def test_the_last_layer_to_give_a_key_decides_however_it_is_spelled(write, command_line):
    from snakemake.settings.types import ConfigSettings

    rng, values = random.Random(0), iter(range(10**6))
    for _ in range(60):
        expected, files, words, through_api = {}, [], [], {}
        for _ in range(rng.randint(0, 3)):
            layer = {}
            for key in rng.sample(KEYS, rng.randint(1, 4)):
                expected[key] = next(values)
                layer = config.merge(layer, dict([spell(key, expected[key], rng)]))
            lines = [f"{key}: {json.dumps(value)}" for key, value in layer.items()]
            files.append(write("\n".join(rng.sample(lines, len(lines)))))
        count = rng.randint(0, 5)
        for key in rng.choices(KEYS, k=count) if command_line else rng.sample(KEYS, count):
            expected[key] = next(values)
            name, value = spell(key, expected[key], rng)
            words.append(f"{name}={json.dumps(value)}")
            through_api = config.merge(through_api, {name: value})
        given = ConfigSettings(config={} if command_line else through_api, configfiles=files)
        found = userfiles.overrides(files, words if command_line else None, given.overwrite_config)
        assert text.plain(found) == userfiles.nested(expected, "")


def load(write, layer, key, value):
    """The configuration with one value, given in a file, by --config or as a sweep's."""
    if layer == "file":
        return config.load(userfiles.overrides([write(f"{key}: {value}\n")], [], {}))
    if layer == "word":
        return config.load(userfiles.overrides([], [f"{key}={value}"], {}))
    word = sweep.run_arguments("fig_6_1", [f"{key}={value}"])[-1]
    axes = config.load(userfiles.overrides([], [word], {})).sweep.axes
    return config.load(userfiles.nested({key: axes[key][0]}, "sweep"))


@pytest.mark.parametrize("layer", ["file", "word", "sweep"])
@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        ("delay.neurons", "0500", 500),
        ("delay.neurons", "1e3", 1000),
        ("delay.tau", "1e-1", 0.1),
        ("gpu", "on", True),
        ("gpu", "No", False),
        ("bench_autocorrelation.published.lsm", "null", None),
        *[("variant", name, name) for name in ("no", "1.10", "007", "1e3", "True", "2019-04-01")],
    ],
)
def test_a_value_means_what_was_typed(write, layer, key, typed, meant):
    assert reduce(dict.get, key.split("."), load(write, layer, key, typed).overrides) == meant


@pytest.mark.parametrize("layer", ["file", "word", "sweep"])
@pytest.mark.parametrize("typed", ["1:30", "0x10", "2019-04-01", "yes", "true"])
def test_what_is_no_decimal_number_is_refused(write, layer, typed):
    with pytest.raises(ConfigError, match=rf"(?i)delay\.duration: .*{typed}"):
        load(write, layer, "delay.duration", typed)


def test_an_empty_section_changes_nothing(write):
    empty = write("delay:\n  # tau: 1\nbench_autocorrelation:\n  published:\n    lsm:\nmethods:\n")
    loaded = config.load(userfiles.overrides([empty], [], {}))
    assert (loaded.params, loaded.overrides) == (config.load({}).params, {})
    earlier = write("delay.tau: 0.2\nbench_autocorrelation.published.lsm: null\n")
    params = config.load(userfiles.overrides([earlier, empty], [], {})).params
    assert (params["delay"].tau, params["bench_autocorrelation"].published.lsm) == (0.2, None)


def test_a_section_that_snakemake_found_empty_changes_nothing():
    given = {"delay": None, "ideal_delay": {"window": None}, "variant": None}
    assert config.load(userfiles.overrides([], None, given)).params == config.load({}).params


def test_a_key_without_a_value_is_refused(write):
    with pytest.raises(ConfigError, match=r"delay\.tau: needs a value"):
        load(write, "file", "delay.tau", "")


def test_a_name_that_has_lost_its_text_is_refused():
    with pytest.raises(ConfigError, match="variant: should be text, so put it in quotes"):
        config.load({"variant": 1.10})


EXPLOSION = "a0: &a0 [1, 1]\n" + "".join(
    f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]\n" for i in range(1, 12)
)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("delay: &a {tau: *a}", "an alias contains itself"),
        ("delay: &a {<<: *a}", "an alias contains itself"),
        (EXPLOSION, "once its aliases expand"),
        ("delay: {tau: 1}\ndelay.tau: 2", r"delay\.tau is given twice"),
        ("pade_error: {orders: [{a: 1, a: 2}]}", "a is given twice"),
        ("delay: !include other.yaml", "the tag !include"),
        ("seed: 1\n---\nseed: 2", "another document"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_file_is_refused(write, content, message):
    with pytest.raises(ConfigError, match=message):
        userfiles.check(write(content))


def test_a_mapping_inherits_through_an_alias():
    found = text.plain(text.parse("a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}", ""))
    assert found["b"] == {"x": 1, "y": 3}


def test_dumped_settings_keep_their_text():
    values = text.parse("{a: [1.10, null, 'null', no, é], b.c: {}}", "")
    again = text.parse(text.dump(values), "")
    assert again == values
    assert text.plain(again) == {"a": [1.1, None, "null", "no", "é"], "b.c": {}}
