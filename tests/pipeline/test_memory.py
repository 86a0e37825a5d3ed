"""A run that cannot fit in memory says so first."""

import resource

import pytest
from test_mistakes import assert_refused

CASE = """\
mesh = { lower = [0, 0, 0], upper = [1, 1, 1], cells = [8, 8, 8] }
geometry.ball.level_set = "(x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2 - 0.09"
material.steel = { region = "not ball", youngs_modulus = 1, poisson_ratio = 0.3 }

[displacement]
boundary.xmin.value = [0, 0, 0]
"""
LARGE = {"mesh.cells": [60] * 3, "displacement.degree": 4, "output.exodus": "none"}


@pytest.fixture(autouse=True)
def small_machine(monkeypatch):
    monkeypatch.setenv("XIGA_MEMORY", "1")


@pytest.mark.parametrize("key, value, words", [
    ("mesh.cells", [1000] * 3, ["(--set): mesh.cells", "1e+09 cells", 'output.exodus = "none"']),
    ("displacement.level", 6, ["(--set): displacement.level", "130 million cells"]),
    ("displacement.refine.ball.levels", 15, ["(--set): displacement.refine.ball.levels", "e+11 cells"]),
    ("displacement.refine.ball", {"point": [0, 0, 0], "levels": 9, "pad": 999}, ["ball.pad", "8e+09 cells"]),
])
def test_too_many_cells_are_refused_before_they_are_made(launch, key, value, words):
    assert_refused(launch(CASE, {key: value}), *words, "cannot fit in the 1 GB")


@pytest.mark.parametrize("ranks", [1, 2])
def test_too_many_unknowns_are_refused_before_the_cut(launch, tmp_path, ranks):
    done = launch(CASE, LARGE, ranks, tmp_path / "out")
    assert_refused(done, "case.toml:5: displacement: about 7", "unknowns", "cannot fit in the 1 GB")
    assert not list((tmp_path / "out").glob("*.h5"))


def test_only_the_stages_that_run_must_fit(launch):
    done = launch(CASE, LARGE, options=["--until", "xmesh-union"])
    assert (done.returncode, done.stderr) == (0, "")


def test_void_and_deep_local_refinement_need_little(launch):
    settings = {"material.steel.region": "ball", "geometry.ball.level_set": "x^2 + y^2 + z^2 - 0.001", **LARGE,
                "displacement.degree": 2, "displacement.refine.tip": {"point": [1, 1, 1], "levels": 14}}
    done = launch(CASE, settings)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_doubtful_run_goes_on_with_a_warning(run, monkeypatch):
    monkeypatch.setenv("XIGA_MEMORY", "0.1")
    assert ["may not fit in the 100 MB" in warning for warning in run(CASE)["warnings"]] == [True]


def test_the_limit_on_addresses_counts(tool, tmp_path, monkeypatch):
    monkeypatch.delenv("XIGA_MEMORY")
    (tmp_path / "case.toml").write_text(CASE.replace("[8, 8, 8]", "[300, 300, 300]"))
    done = tool("xiga", "run", "case.toml", cwd=tmp_path,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)))
    assert_refused(done, "case.toml:1: mesh.cells", "1 GB that ulimit -v allows")


def test_a_run_that_keeps_its_mesh_is_warned_before_its_matrix_is_made(launch, tmp_path, monkeypatch):
    assert launch(CASE, {}, 1, tmp_path / "out", ["--until", "xgeom-cut"]).returncode == 0
    monkeypatch.setenv("XIGA_MEMORY", "0.002")
    done = launch(CASE, {}, 1, tmp_path / "out", ["--until", "xassemble"])
    assert "the matrix of the displacement alone takes" in done.stderr and "cannot fit in the 2 MB" in done.stderr
