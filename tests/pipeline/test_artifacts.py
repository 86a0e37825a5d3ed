"""xinfo accepts every artifact of a real run, and names the fault of a damaged one."""
import shutil

import h5py
import pytest

from samples import ARTIFACTS, insert_case, run_in


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return run_in(tmp_path_factory.mktemp("finished"), {**insert_case(2), "output.exodus": "none"})


@pytest.mark.parametrize("name", ARTIFACTS)
def test_an_artifact_of_a_run_is_valid(tool, finished, name):
    done = tool("xinfo", "--validate", name, cwd=finished)
    assert (done.returncode, done.stdout) == (0, f"{name}: a valid {name.split('.')[-2]} artifact\n"), done.stderr


BASIS = "temperature.basis.h5"


# Each adds a number to one entry of a dataset, or to an attribute where there is no place.
@pytest.mark.parametrize("name, key, place, change, fault", [
    ("mesh.h5", "depths", None, -1, "are not those that have children"),
    ("mesh.h5", "depth_04/keys", 0, 1, "does not follow the curve"),
    ("mesh.h5", "depth_04/keys", -1, 64, "not a cell of that depth"),
    ("mesh.h5", "depth_04/displacement", (0, 0), -1, "does not tile the cell in row 0"),
    ("mesh.h5", "depth_04/displacement", 0, [-1, 1], "mesh 'displacement' are not those"),
    ("union.h5", "union_cells", None, 1, "'union_cells'"),
    ("union.h5", "union_depths", None, -1, "lacks its finest level"),
    ("union.h5", "grid_cells", None, 1, "does not cover the grid"),
    ("union.h5", "temperature_degree", None, 1, "operator 0"),
    ("union.h5", "union/depth_04", (3, 1), 1, "miscounts the children in row 2"),
    ("union.h5", "temperature/element_to_operator", 5, 10000, "element_to_operator"),
    ("union.h5", "temperature/operator_steps", (1, 2), 4, "operator 1"),
    ("union.h5", "displacement/to_upper_half", 2, 1e-9, "to_upper_half"),
    ("cut.h5", "bodies", None, -1, "'bodies'"),
    ("cut.h5", "union/depth_04", (3, 1), 1, "miscounts the children in row 2"),
    ("cut.h5", "phase/origin", (1, 0), 1, "names no material"),
    ("cut.h5", "phase/volume", 1, 1e-4, "phase 1 has the volume"),
    ("cut.h5", "cell/blocks", (-1, 6), 1, "does not fit its cells"),
    ("cut.h5", "cell/blocks", (-1, 1), 1, "damaged in the cells"),
    ("cut.h5", "cell/records", 0, 2, "damaged in the cells 0 to"),
    ("cut.h5", "cell/records", 2, 5, "damaged in the cells 0 to"),
    ("cut.h5", "cell/shapes", -1, 100, "damaged in the cells"),
    (BASIS, "functions", None, 1, "'functions'"),
    (BASIS, "ghost_facets", None, 1, "'ghost_facets'"),
    (BASIS, "piece/part", 4, 1, "disagree"),
    (BASIS, "part/fill", 0, 1.5, "part/fill"),
    (BASIS, "part/functions", 1, 5, "function 6 appears before function 1"),
    (BASIS, "part/ghosts", 0, 1, "not returned"),
    ("temperature.error.h5", "values", 0, -1e9, "not a norm"),
])
def test_damage_is_named(tool, finished, tmp_path, name, key, place, change, fault):
    with h5py.File(shutil.copy(finished / name, tmp_path), "r+") as file:
        if place is None:
            file.attrs[key] = file.attrs[key] + change
        else:
            file[key][place] = file[key][place].astype(type(change) if isinstance(change, float) else int) + change
    done = tool("xinfo", "--validate", name, cwd=tmp_path)
    assert done.returncode == 2 and f"{name}: " in done.stderr and fault in done.stderr, done.stderr
