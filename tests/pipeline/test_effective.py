"""Effective properties against closed forms, and what the summary and the view say of them."""

import numpy as np
import pytest

CELL = """
analysis.type = "homogenization"
mesh = { lower = [0, 0], upper = [2, 1], cells = [8, 6] }
geometry.g.level_set = "x - 0.6"
material.a = { region = "g", conductivity = 10, youngs_modulus = 10, poisson_ratio = 0, expansion = 1 }
material.b = { region = "not g", conductivity = 1, youngs_modulus = 1, poisson_ratio = 0, expansion = 3 }
temperature = {}
displacement.plane = "stress"
output.exodus = "none"
"""
SPACE = {"mesh": {"lower": [0, 0, 0], "upper": [2, 1, 1], "cells": [4, 4, 3]}, "displacement": {"degree": 1},
         "temperature.degree": 1}
ALONE = {"region": "g", "conductivity": 2, "youngs_modulus": 5, "poisson_ratio": 0.25, "expansion": 3}


def assert_close(got, wanted, tolerance=1e-8):
    np.testing.assert_allclose(got, wanted, rtol=tolerance, atol=tolerance)


def test_a_laminate_meets_its_bounds_and_shows_its_load_cases(run, tmp_path):
    summary = run(CELL, {"probes.p": [1.5, 0.75], "output": {"exodus": "solution", "estimate": True}}, out=tmp_path)
    effective, series, parallel = summary["effective"], 1 / 0.73, 3.7
    assert_close(effective["conductivity"], np.diag([series, parallel]))
    assert_close(effective["stiffness"], np.diag([series, parallel, series / 2]))
    assert_close(effective["expansion"], [2.4, 5.1 / 3.7, 0])
    assert effective["youngs_modulus"] == pytest.approx({"x": series, "y": parallel})
    assert_close(effective["reuss"]["conductivity"], series * np.eye(2))
    assert_close(effective["voigt"]["stiffness"], parallel * np.diag([1, 1, 0.5]))
    assert max(summary["relative_estimate"].values()) < 1e-7 and summary["warnings"] == []

    cases = summary["probes"]["p"]["load_cases"]
    assert list(cases) == ["gradient_x", "gradient_y", "strain_xx", "strain_yy", "strain_xy", "heating"]
    assert_close(cases["gradient_x"]["heat_flux"], [-series, 0])
    assert_close(cases["strain_xy"]["stress"]["xy"], series / 2)
    assert_close([cases["heating"]["stress"][key] for key in ("xx", "yy")], [-2.4 * series, -3])
    view = (tmp_path / "solution.exo").read_bytes()
    assert b"gradient_y_heat_flux_x" in view and b"heating_von_mises" in view
    assert "Voigt bound" in (tmp_path / "results.txt").read_text(encoding="utf-8")


def test_one_material_gives_back_its_constants_in_3d(run):
    effective = run(CELL, {**SPACE, "material": {"a": {**ALONE, "region": "all"}}, "geometry": {}})["effective"]
    for law in (effective, effective["voigt"], effective["reuss"]):
        assert law["youngs_modulus"] == pytest.approx(dict.fromkeys("xyz", 5))
        assert law["shear_modulus"] == pytest.approx(dict.fromkeys(["yz", "xz", "xy"], 2))
        assert list(law["poisson_ratio"].values()) == pytest.approx([0.25] * 6)
        assert law["bulk_modulus"] == pytest.approx(10 / 3)
    assert_close(effective["expansion"], [3, 3, 3, 0, 0, 0])


def test_two_phases_obey_levins_relation_and_kellers_theorem(run):
    square = {"mesh": {"lower": [0, 0], "upper": [1, 1], "cells": [16, 16]}, "material.b.poisson_ratio": 0.2,
              "geometry.g.level_set": "(abs(x - 0.5) - 0.5)^2 + (y - 0.5)^2 - 0.1"}  # a disc across the seam
    effective = run(CELL, square)["effective"]
    inverse = run(CELL, {**square, "material.a.conductivity": 0.1})["effective"]
    assert effective["conductivity"][0][0] * inverse["conductivity"][1][1] == pytest.approx(1, rel=2e-4)
    a, b = 2 / 10, 2 * 0.8 / 1  # the phases' compliances under pressure
    share = (1 / effective["bulk_modulus"] - b) / (a - b)
    assert effective["expansion"][0] == pytest.approx(3 + (1 - 3) * share, rel=1e-4)


def test_plates_carry_nothing_across_their_gaps(run):
    summary = run(CELL, {**SPACE, "material": {"a": ALONE}}, ranks=2)
    effective = summary["effective"]
    assert_close(effective["conductivity"], np.diag([0, 0.6, 0.6]))
    assert effective["conductivity"][0] == [0, 0, 0]
    assert all(effective["stiffness"][row] == [0] * 6 for row in (0, 4, 5))
    assert effective["youngs_modulus"] == pytest.approx({"x": 0, "y": 1.5, "z": 1.5})
    assert effective["poisson_ratio"] == pytest.approx({"yz": 0.25, "zy": 0.25})
    assert_close(effective["expansion"], [0, 3, 3, 0, 0, 0])
    assert effective["reuss"]["bulk_modulus"] == 0
    assert all("does not percolate" in warning for warning in summary["warnings"]) and len(summary["warnings"]) == 2


def test_a_slanted_strip_carries_only_along_itself(run):
    strip = {"material": {"a": ALONE}, "geometry.g.level_set": "min(abs(y - x/2), 1 - abs(y - x/2)) - 0.13"}
    effective = run(CELL, strip)["effective"]
    c, s = np.array([2, 1]) / np.sqrt(5)
    assert_close(effective["conductivity"], 0.26 * 2 * np.outer([c, s], [c, s]))
    assert_close(effective["stiffness"], 0.26 * 5 * np.outer([c * c, s * s, c * s], [c * c, s * s, c * s]))
    assert effective["youngs_modulus"] == {"x": 0, "y": 0}
    assert_close(effective["expansion"], 3 * np.array([c * c, s * s, 2 * c * s]))


def test_a_loose_grain_across_the_seams_gives_exact_zeros(run):
    grain = "(abs(x - 1) - 1)^2 + (abs(y - 0.5) - 0.5)^2 - 0.1"
    summary = run(CELL, {"material": {"a": ALONE}, "geometry.g.level_set": grain, "adapt": {}})
    assert not np.any(summary["effective"]["conductivity"]) and not np.any(summary["effective"]["stiffness"])
    assert len(summary["adapt"]) == 1


def test_refinement_finds_an_interface_on_the_seam(run):
    summary = run(CELL, {"temperature.refine.interfaces": {"levels": 1, "pad": 0}})
    assert summary["cells"]["temperature"] == 6 * (8 + 3 * 3)  # the columns at x = 0.6 and on both sides of the seam
