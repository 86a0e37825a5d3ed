"""STL surfaces through the whole pipeline, against the volumes and areas of polyhedra and exact solutions."""

import numpy as np
import pytest
from pytest import approx
from solids import brick, polygon, prism, rotation, save_stl, turned

TILT = rotation([1, 2, 3], 0.7)
LINEAR = "1 + 2*x - 3*y + z"
BAR = brick([0, 0, 0], [4, 2, 1])
ANGLES = np.linspace(0, 2 * np.pi, 60, endpoint=False)
DISC = np.sin(np.pi / 30) * 30  # the area of the regular 60-gon of radius 1

# The triangles, the volume and the area.
SOLIDS = {
    "bar": ([BAR], 8, 28),
    "cylinder": ([prism(list(zip(np.cos(ANGLES), np.sin(ANGLES))), 0, 3)],
                 3 * DISC, 2 * DISC + 360 * np.sin(np.pi / 60)),
    "thin walls": ([BAR, turned(brick([0.02, 0.02, 0.02], [3.98, 1.98, 0.98]))],
                   8 - 3.96 * 1.96 * 0.96, 28 + 2 * (3.96 * 1.96 + 3.96 * 0.96 + 1.96 * 0.96)),
    "body in a cavity": ([brick([0, 0, 0], [5, 5, 5]), turned(brick([1, 1, 1], [4, 4, 4])),
                          brick([2, 2, 2], [2.5, 2.5, 2.5])], 98.125, 205.5),
    "overlapping": ([brick([0, 0, 0], [2, 2, 2]), brick([1, 1, 1], [3, 3, 3])], 15, 42),
    "overlapping flush": ([BAR, brick([3, 0, 0], [6, 2, 1])], 12, 40),
    "touching": ([BAR, brick([1, 0.5, 1], [2, 1.5, 2])], 9, 32),
}


@pytest.fixture
def stl(new_path):
    return lambda *parts: save_stl(new_path("part.stl"), *parts)


@pytest.fixture
def part_case(stl):
    def make(*parts, cells=(5, 4, 3)):
        return f"""
            mesh.cells = {list(cells)}
            geometry.part.stl = "{stl(*parts)}"
            material.solid = {{ region = "part", conductivity = 2, youngs_modulus = 10, poisson_ratio = 0.25 }}
            output.exodus = "none"
            """

    return make


def end_face(x):
    return polygon((x, 0, 0), (x, 2, 0), (x, 2, 1), (x, 0, 1))


@pytest.mark.parametrize("turn", [np.eye(3), TILT], ids=["upright", "tilted"])
@pytest.mark.parametrize("name", SOLIDS)
def test_volume_and_area_survive_a_coarse_mesh(run, part_case, name, turn):
    parts, volume, area = SOLIDS[name]
    summary = run(part_case(np.concatenate(parts) @ turn.T))
    assert summary["volume"]["solid"] == approx(volume, rel=2e-5)
    assert summary["area"]["part"] == approx(area, rel=2e-5)
    assert summary["warnings"] == []


@pytest.mark.parametrize("lower, upper", [([0, 0, 0], [4, 2, 1]), ([-1, -1, -1], [5, 3, 2]), ([1, -1, 0], [7, 3, 3])])
def test_faces_may_lie_on_mesh_planes_or_beyond_the_box(run, part_case, lower, upper):
    summary = run(part_case(BAR, cells=(6, 4, 3)), {
        "mesh.lower": lower, "mesh.upper": upper, "temperature": {"exact": LINEAR, "boundary.all.value": "exact"}})
    assert summary["volume"]["solid"] == approx(2 * (4 - max(lower[0], 0)), rel=1e-10)
    assert summary["errors"]["temperature"]["h1"] < 1e-7


@pytest.mark.parametrize("triangles, word", [(BAR[:-2], "open"), (turned(BAR), "winding")], ids=["open", "inverted"])
def test_a_faulty_surface_is_repaired_with_one_warning(run, part_case, triangles, word):
    summary = run(part_case(triangles), {"union.refine.part.levels": 1})
    assert summary["volume"]["solid"] == approx(8, rel=1e-10)
    assert [word in warning for warning in summary["warnings"]] == [True]


@pytest.mark.parametrize("name, levels", [("thin walls", 0), ("overlapping", 1)])
def test_a_tilted_part_passes_the_patch_test(run, part_case, name, levels):
    parts, volume, _ = SOLIDS[name]
    summary = run(part_case(np.concatenate(parts) @ TILT.T, cells=(3, 3, 3)), {"displacement": {
        "degree": 1, "exact": ["-0.1*x", "-0.1*y", "-0.1*z"], "refine.corner": {"point": [0, 0, 0], "levels": levels},
        "boundary.held": {"on": "part", "region": "low", "value": "exact"},
        "boundary.pressed": {"on": "part", "region": "not low", "pressure": 2}}, "geometry.low.level_set": "z - 0.7"})
    assert summary["errors"]["displacement"]["h1"] < 1e-6
    assert summary["strain_energy"] == approx(0.3 * volume, rel=2e-5)


@pytest.mark.parametrize("turn", [np.eye(3), TILT], ids=["upright", "tilted"])
@pytest.mark.parametrize("same_triangles", [True, False])
def test_an_assembly_is_bonded_at_its_shared_face(run, part_case, stl, turn, same_triangles):
    second = brick([4, 0, 0], [7, 2, 1])
    second = turned(BAR * [-0.75, 1, 1] + [7, 0, 0]) if same_triangles else second
    summary = run(part_case(BAR @ turn.T), {
        "geometry.second.stl": stl(second @ turn.T), "material.other": {"region": "second", "conductivity": 6},
        "probes.joint": list(turn @ [4, 1, 0.5]), "temperature.degree": 1,
        "temperature.boundary.cold": {"patch": stl(end_face(0) @ turn.T), "distance": 1e-5, "value": 0},
        "temperature.boundary.hot": {"patch": stl(end_face(7) @ turn.T), "distance": 1e-5, "value": 5}})
    assert summary["volume"] == approx({"solid": 8, "other": 6}, rel=1e-5)
    assert summary["heat_flow"]["hot"] == approx(2 * 5 / (4 / 2 + 3 / 6), rel=1e-4)
    assert summary["probes"]["joint"]["temperature"] == approx(4, rel=1e-4)


@pytest.mark.parametrize("turn", [np.eye(3), TILT], ids=["upright", "tilted"])
def test_a_small_part_is_bonded_to_the_face_of_a_large_one(run, part_case, stl, turn):
    summary = run(part_case(BAR @ turn.T), {
        "geometry.stud.stl": stl(brick([1, 0.5, 1], [2, 1.5, 2]) @ turn.T), "temperature.degree": 1,
        "material.stud": {"region": "stud", "conductivity": 2},
        "temperature.boundary": {"part.value": 0, "stud.flux": 1}})
    assert summary["heat_flow"] == approx({"stud": 5, "part": -5}, rel=1e-5)


@pytest.mark.parametrize("turn", [np.eye(3), TILT], ids=["upright", "tilted"])
def test_a_patch_takes_its_part_of_a_flat_face(run, part_case, stl, turn):
    pad = polygon((1.1, 0.3, 1), (2.9, 0.3, 1), (1.7, 1.6, 1))
    summary = run(part_case(BAR @ turn.T), {
        "geometry.part.scale": 10, "geometry.part.translate": [5, -70, 3], "temperature.degree": 1,
        "temperature.boundary.cold": {"patch": stl(end_face(0) @ turn.T), "value": 0},
        "temperature.boundary.pad": {"patch": stl(pad @ turn.T), "flux": 1},
        "temperature.boundary.end": {"patch": stl(end_face(4) @ turn.T), "flux": 1}})
    assert summary["heat_flow"] == approx({"pad": 117, "end": 200, "cold": -317}, rel=1e-2)


def test_a_patch_combines_with_a_region_and_may_lie_on_the_box(run, stl):
    case = """
        mesh = { lower = [0, 0, 0], upper = [4, 2, 1], cells = [3, 3, 2] }
        geometry.left.level_set = "x - 1.5"
        material.solid.conductivity = 1
        temperature.boundary.xmin.value = 0
        """
    pad = stl(polygon((1, 0.5, 1), (3, 0.5, 1), (3, 1.5, 1), (1, 1.5, 1)))
    summary = run(case, {"temperature.boundary.pad": {"patch": pad, "region": "left", "flux": 1}})
    assert summary["heat_flow"]["pad"] == approx(0.5, rel=1e-2)


def test_a_patch_off_the_part_is_refused(launch, part_case, stl):
    done = launch(part_case(BAR), {"temperature.boundary.lost": {"patch": stl(end_face(4.05)), "value": 0}})
    assert done.returncode == 2 and "lost" in done.stderr


def test_regions_choose_parts_of_the_surface(run, part_case):
    summary = run(part_case(BAR), {
        "geometry.left.box": {"lower": [-1, -1, -1], "upper": [0.9, 3, 2]}, "geometry.right.level_set": "3.3 - x",
        "temperature.boundary.cold": {"on": "part", "region": "left", "value": 0},
        "temperature.boundary.warm": {"on": "part", "region": "right", "flux": 1}})
    assert summary["heat_flow"] == approx({"warm": 2 + 0.7 * 6, "cold": -6.2}, rel=1e-8)


def test_a_level_set_drills_a_part(run, part_case):
    summary = run(part_case(BAR, cells=(12, 6, 2)), {
        "geometry.hole.level_set": "sqrt((x - 1.7)^2 + (y - 1)^2) - 0.6", "material.solid.region": "part and not hole",
        "temperature": {"exact": LINEAR, "boundary.all.value": "exact"}})
    assert summary["volume"]["solid"] == approx(8 - 0.36 * np.pi, rel=1e-3)
    assert summary["area"] == approx({"hole": 1.2 * np.pi, "part": 28 - 0.72 * np.pi}, rel=2e-3)
    assert summary["errors"]["temperature"]["h1"] < 1e-6


def test_a_part_is_closed_where_it_misses_itself_on_a_periodic_seam(run, part_case):
    slanted = prism([(-1, 0), (5, 0.6), (5, 1.6), (-1, 1)], 0, 1)
    summary = run(part_case(slanted), {
        "mesh.lower": [0, -0.2, -0.3], "mesh.upper": [4, 2, 1.4], "mesh.periodic": [True, False, False]})
    assert summary["area"]["part"] == approx(8 + 8 * np.hypot(1, 0.1) + 2 * 0.4, rel=1e-6)


def test_a_part_trims_an_image(run, part_case, tmp_path):
    np.save(tmp_path / "scan.npy", np.broadcast_to([1, 1, 2, 3], (2, 3, 4)))
    summary = run(part_case(prism([(0, 0), (4, 0), (0, 2)], 0.25, 1.25)), {
        "geometry.scan.image": "scan.npy", "material.solid.labels": "all"})
    assert summary["label_volume"] == approx({"1": 3, "2": 0.75, "3": 0.25}, rel=1e-9)


def test_three_ranks_agree_with_one(run, tool, part_case, stl, tmp_path):
    case = part_case(np.concatenate(SOLIDS["overlapping"][0]) @ TILT.T, cells=(3, 3, 3))
    settings = {"material.solid.heat_source": 1, "temperature": {
        "degree": 1, "refine.part": {"levels": 1, "pad": 0},
        "boundary.cold": {"patch": stl(end_face(0) @ TILT.T), "value": 0}}, "probes.p": list(TILT @ [2.5, 2.5, 2.5])}
    one, three = (run(case, settings, ranks, tmp_path / f"on{ranks}") for ranks in (1, 3))
    assert tool("xinfo", tmp_path / "on1/cut.h5", tmp_path / "on3/cut.h5", "--tolerance", 1e-12).returncode == 0
    assert three["dofs"] == one["dofs"]
    assert three["probes"]["p"]["temperature"] == approx(one["probes"]["p"]["temperature"], rel=1e-7)


def test_a_changed_file_is_cut_again(run, part_case, tmp_path):
    case = part_case(BAR) + "mesh.lower = [-1, -1, -1]\nmesh.upper = [5, 3, 2]"
    for length in (4, 3):
        save_stl(tmp_path / "bar.stl", brick([0, 0, 0], [length, 2, 1]))
        summary = run(case, {"geometry.part.stl": "bar.stl"}, out=tmp_path / "out")
        assert summary["volume"]["solid"] == approx(2 * length)
