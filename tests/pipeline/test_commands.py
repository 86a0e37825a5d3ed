"""`xiga new` and `xiga check`."""

import os
import re
import resource

import pytest
from conftest import ROOT, to_toml

EXAMPLES = sorted(case.parent.name for case in (ROOT / "workflows/examples").glob("*/case.toml"))

BLOCK = """
mesh = { lower = [0, 0, 0], upper = [1, 1, 1], cells = [5, 4, 3] }
material.steel = { conductivity = 1, youngs_modulus = 1, poisson_ratio = 0 }
temperature = { degree = 1, boundary.xmin.value = 0 }
"""

DISC = """
mesh = { lower = [0, 0], upper = [1, 1], cells = [12, 12] }
geometry.disc.level_set = "(x - 0.47)^2 + (y - 0.52)^2 - 0.09"
material.inner = { region = "disc", conductivity = 1 }
material.outer = { region = "not disc", conductivity = 2 }
temperature = { boundary.xmin.value = 0, refine.disc.levels = 3 }
"""


@pytest.fixture
def check(tool, tmp_path):
    def check_case(text, settings=None):
        (tmp_path / "case.toml").write_text(text, encoding="utf-8")
        sets = [word for key, value in (settings or {}).items() for word in ("--set", f"{key}={to_toml(value)}")]
        done = tool("xiga", "check", "case.toml", *sets, cwd=tmp_path, env={**os.environ, "TMPDIR": str(tmp_path)})
        assert not list(tmp_path.glob("xiga-check*")) and not (tmp_path / "out").exists()
        return done

    return check_case


def sizes_in(done):
    assert done.returncode == 0, done.stderr
    rows = re.findall(r"^(\w+) +(\d+) cells, about (\d+)", done.stdout, re.M)
    return {name: (int(cells), int(estimate)) for name, cells, estimate in rows}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_listed_and_valid(tool, tmp_path, name):
    assert re.search(rf"^  {name} +\w", tool("xiga", "new").stdout, re.M)
    assert tool("xiga", "new", name, cwd=tmp_path).returncode == 0
    done = tool("xiga", "check", tmp_path / name / "case.toml")
    assert (done.returncode, done.stderr) == (0, "")


def test_new_overwrites_nothing(tool, tmp_path):
    (tmp_path / "pad.stl").write_text("mine")
    done = tool("xiga", "new", "part", "-o", tmp_path)
    assert done.returncode == 2 and "pad.stl exists" in done.stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("pad.stl", "mine")]


def test_new_leaves_nothing_on_a_full_disk(tool, tmp_path):
    done = tool("xiga", "new", "scan", "-o", tmp_path,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert done.returncode == 1 and "foam.npy: cannot write it" in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("word, meant", [("rnu", "run"), ("plate.toml", "xiga run plate.toml")])
def test_an_unknown_command_gets_a_suggestion(tool, word, meant):
    done = tool("xiga", word)
    assert done.returncode == 2 and f"did you mean '{meant}'?" in done.stderr


@pytest.mark.parametrize("name, hint", [("plat", "did you mean 'plate'"), ("../examples", "there are ")])
def test_new_refuses_an_unknown_example(tool, tmp_path, name, hint):
    done = tool("xiga", "new", name, cwd=tmp_path)
    assert done.returncode == 2 and hint in done.stderr
    assert not list(tmp_path.iterdir())


def test_check_counts_a_plain_grid(check):
    displacement = {"degree": 3, "boundary": {"xmin": {"value": [0, 0, 0]}}}
    assert sizes_in(check(BLOCK, {"displacement": displacement})) == {
        "temperature": (60, 6 * 5 * 4), "displacement": (60, round(3 * 8 * 7 * 6, -2)), "union": (60, 0)}


def test_check_warns_of_a_case_that_cannot_fit(check):
    done = check(BLOCK, {"mesh.cells": [300, 300, 300], "temperature": {}, "displacement.degree": 4,
                         "displacement.boundary.xmin.value": [0, 0, 0], "temperature.imposed": 0})
    assert sizes_in(done)["displacement"] == (300**3, pytest.approx(3 * 304**3, rel=0.1))
    assert "may not fit" in done.stderr


@pytest.mark.parametrize("settings", [{}, {"material": {"inner": {"region": "disc", "conductivity": 1}},
                                           "temperature.boundary": {"disc": {"value": 0}}, "temperature.degree": 3}])
def test_check_foresees_a_refined_and_enriched_run(check, run, settings):
    sizes, summary = sizes_in(check(DISC, settings)), run(DISC, settings)
    assert sizes["temperature"] == (summary["cells"]["temperature"],
                                    pytest.approx(summary["dofs"]["temperature"], rel=0.1))
    assert sizes["union"] == (summary["cells"]["union"], pytest.approx(summary["cells"]["cut"], rel=0.2))


@pytest.mark.parametrize("settings, cause", [({"temperature.degre": 2}, "did you mean 'degree'"),
                                             ({"material.outer.region": "all"}, "both claim")])
def test_check_refuses_a_mistake(check, settings, cause):
    done = check(DISC, settings)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert cause in done.stderr
