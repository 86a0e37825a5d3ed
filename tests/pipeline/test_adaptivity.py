"""The adaptive loop as a user meets it: where it ends, what it keeps, and what runs again."""

import math
import os

import numpy as np
import pytest
from conftest import ROOT
from samples import summary_in

L_SHAPE = ROOT / "workflows/paper/l_shape.toml"
PLATE = ROOT / "workflows/paper/inclusion_plate.toml"
BARE = {"temperature.refine": {}, "output.exodus": "none"}
CORNER = """
mesh = { lower = [0, 0, 0], upper = [1, 1, 1], cells = [4, 4, 4] }
geometry.g.level_set = "x + y + z - 1.9"
material.m = { region = "g", conductivity = 1 }
temperature = { degree = 1, exact = "1/sqrt((x + 0.1)^2 + (y + 0.1)^2 + (z + 0.1)^2)", boundary.all.value = "exact" }
adapt.max_steps = 3
output.exodus = "none"
"""


def solves_in(done):
    assert done.returncode == 0, done.stderr
    return sum(line.startswith("xsolve") for line in done.stdout.splitlines())


def test_the_loop_ends_at_the_tolerance_or_says_which_limit(launch, tmp_path):
    def adapt(**keys):
        return solves_in(launch(L_SHAPE, {**BARE, "adapt": keys}, out=tmp_path)), summary_in(tmp_path)

    solves, summary = adapt(max_steps=2)
    assert (solves, summary["adapt_verdict"]) == (2, "max_steps")
    assert "adapt.max_steps" in summary["warnings"][0]

    solves, summary = adapt(tolerance=0.04)
    steps = summary["adapt"]
    assert (solves, summary["adapt_verdict"], summary["warnings"]) == (len(steps) - 2, "tolerance", [])
    assert steps[-1]["relative_estimate"]["temperature"] <= 0.04 < steps[-2]["relative_estimate"]["temperature"]
    assert steps[-1]["dofs"] == summary["dofs"] and steps[-1]["errors"] == summary["errors"]
    assert [summary_in(folder)["dofs"] for folder in sorted((tmp_path / "steps").iterdir())] == [
        step["dofs"] for step in steps]

    solves, summary = adapt(max_dofs=steps[1]["dofs"]["temperature"])
    assert (solves, summary["adapt_verdict"], summary["adapt"]) == (0, "max_dofs", steps[:2])
    assert sorted(os.listdir(tmp_path / "steps")) == ["01", "02"]


def test_a_broken_off_run_carries_on_and_no_step_outlives_its_case(launch, tmp_path):
    settings = {**BARE, "adapt.max_steps": 3}
    assert solves_in(launch(L_SHAPE, settings, out=tmp_path)) == 3
    steps = summary_in(tmp_path)["adapt"]
    (tmp_path / "steps/03/temperature.solution.h5").unlink()
    (tmp_path / "steps/02/marks.h5").unlink()
    assert solves_in(launch(L_SHAPE, settings, out=tmp_path)) == 1
    assert summary_in(tmp_path)["adapt"] == steps

    assert launch(L_SHAPE, {**settings, "temperature.degree": 9}, out=tmp_path).returncode == 2
    assert not os.path.lexists(tmp_path / "summary.json") and not (tmp_path / "steps").exists()
    assert solves_in(launch(L_SHAPE, settings, out=tmp_path)) == 0

    assert launch(L_SHAPE, {**settings, "temperature.boundary.xmax.flux": 1}, out=tmp_path).returncode == 2
    assert not list(tmp_path.rglob("summary.json"))

    assert solves_in(launch(L_SHAPE, BARE, out=tmp_path)) == 1
    assert summary_in(tmp_path)["dofs"] == steps[0]["dofs"] and not (tmp_path / "steps").exists()


def test_each_field_has_its_own_mesh_and_each_step_shows_its_estimate(run, tool, tmp_path):
    summary = run(PLATE, {"temperature.refine": {}, "displacement.refine": {}, "output.exodus": "solution",
                          "adapt": {"tolerance": 0.01, "max_steps": 2}}, out=tmp_path)
    first, second = summary["adapt"]
    assert first["relative_estimate"]["temperature"] < 0.01 < first["relative_estimate"]["displacement"]
    assert second["dofs"]["temperature"] == first["dofs"]["temperature"]
    assert second["dofs"]["displacement"] > first["dofs"]["displacement"]
    assert 0 < summary["estimate_from_temperature"] < summary["estimate"]["displacement"]
    assert b"estimate_displacement" in (tmp_path / "steps/01/solution.exo").read_bytes()
    for name in ("estimate.h5", "marks.h5"):
        assert tool("xinfo", tmp_path / name, "--validate").returncode == 0


def test_two_ranks_take_the_same_steps_in_3d(run):
    alone, shared = (run(CORNER, ranks=ranks)["adapt"] for ranks in (1, 2))
    assert [step["dofs"] for step in alone] == [step["dofs"] for step in shared]
    assert shared[-1]["estimate"] == pytest.approx(alone[-1]["estimate"], rel=1e-6)
    assert all(1 / 3 < step["estimate"]["temperature"] / step["errors"]["temperature"]["h1"] < 3 for step in shared)


def test_any_run_reports_its_estimate_on_request(run):
    """Linear elements miss the slope of x^2 by h / sqrt(3) in the mean; its energy norm is 2 / sqrt(3)."""
    summary = run("""
        mesh = { lower = [0, 0], upper = [1, 1], cells = [32, 32] }
        material.m = { conductivity = 1, heat_source = -2 }
        temperature = { degree = 1, boundary = { xmin.value = 0, xmax.flux = 2 } }
        output = { estimate = true, exodus = "none" }""")
    assert summary["estimate"]["temperature"] == pytest.approx(1 / 32 / math.sqrt(3), rel=0.15)
    assert summary["relative_estimate"]["temperature"] == pytest.approx(1 / 64, rel=0.15)
    assert "adapt" not in summary


@pytest.mark.parametrize("value", [0, 300])
def test_a_constant_field_needs_no_second_step(run, value):
    summary = run(L_SHAPE, {**BARE, "temperature.exact": value, "adapt": {}})
    assert (len(summary["adapt"]), summary["adapt_verdict"]) == (1, "tolerance")


def test_the_squared_estimate_follows_the_error_of_a_checkerboard_image(run, tmp_path):
    """The effective conductivity is the geometric mean, 3."""
    np.save(tmp_path / "board.npy", np.eye(2, dtype=np.uint8))
    run("""
        analysis.type = "homogenization"
        mesh.cells = [5, 5]
        geometry.board.image = "board.npy"
        material = { a = { labels = [0], conductivity = 1 }, b = { labels = [1], conductivity = 9 } }
        temperature = {}
        adapt.max_steps = 4
        output.exodus = "none" """, out=tmp_path / "out")
    steps = [summary_in(folder) for folder in sorted((tmp_path / "out/steps").iterdir())]
    errors = [step["effective"]["conductivity"][0][0] / 3 - 1 for step in steps]
    assert 0 < errors[-1] < errors[0] / 3
    assert all(1 / 2 < step["relative_estimate"]["temperature"]**2 / error < 2 for step, error in zip(steps, errors))
