"""`cmake --install` and the Debian package, used outside the checkout by a user who is not root."""

import json
import math
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest
from conftest import ROOT, TOOLS, execute

BUILD = TOOLS.parent
NOBODY = 65534


def succeed(*command, **options):
    done = execute(command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def place():
    """A folder that every user may enter, which pytest's own is not."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        yield Path(folder)


@pytest.fixture(scope="module")
def package(place):
    succeed("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", place / "package")
    [file] = (place / "package").glob("xiga_*.deb")
    return file


@pytest.fixture(scope="module", params=["installed", "packaged"])
def prefix(request, place):
    """Moved after it was written, so that nothing can rely on where that was."""
    first = place / request.param
    if request.param == "installed":
        succeed("cmake", "--install", BUILD, "--prefix", first / "usr")
    else:
        succeed("dpkg-deb", "--extract", request.getfixturevalue("package"), first)
    return shutil.move(first / "usr", place / f"{request.param} and moved")


def as_a_user(prefix):
    home = Path(tempfile.mkdtemp(dir=prefix.parent))
    options = {"cwd": home, "env": {"PATH": f"{prefix}/bin:/usr/bin:/bin", "HOME": str(home)}}
    if os.geteuid() == 0:
        os.chown(home, NOBODY, NOBODY)
        options.update(user=NOBODY, group=NOBODY, extra_groups=[])
    return options


def test_a_user_solves_an_example(prefix):
    user = as_a_user(prefix)
    succeed("sh", "-ec", "xiga new plate; xiga check plate/case.toml; xiga run plate/case.toml -n 2; xiga report",
            **user)
    summary = json.loads((user["cwd"] / "out/summary.json").read_text(encoding="utf-8"))
    assert summary["heat_flow"]["xmax"] == pytest.approx(-1000 * math.pi / 2, rel=1e-4)
    assert (user["cwd"] / "out/report.html").exists()


def test_the_makefile_finds_its_tools(prefix):
    user = as_a_user(prefix)
    succeed("make", "-f", prefix / "share/xiga/Makefile.workflow", f"CASE={prefix}/share/xiga/examples/part/case.toml",
            "xmesh-refine", **user)
    assert (user["cwd"] / "out/mesh.h5").exists()


def test_no_file_names_the_build_folder(prefix):
    files = [file for file in prefix.rglob("*") if file.is_file()]
    assert {file.name for file in files} >= {folder.name for folder in (ROOT / "tools").iterdir()}
    assert [file for file in files if bytes(BUILD) in file.read_bytes()] == []


def test_each_tool_and_command_has_a_man_page_with_all_its_options(prefix):
    commands = [[tool.name] for tool in (prefix / "bin").iterdir()]
    for tool, *command in commands + [["xiga", name] for name in ("new", "check", "run", "report")]:
        page = (prefix / "share/man/man1" / ("-".join([tool, *command]) + ".1")).read_text(encoding="utf-8")
        entries = "\n".join(re.findall(r"^\.B (.*)", page.replace("\\-", "-"), re.M))
        options = re.findall(r"^  (-\S+)", succeed(prefix / "bin" / tool, *command, "--help"), re.M)
        assert options and all(option in entries for option in options), page


def test_the_package_depends_on_what_a_run_needs_and_on_nothing_for_building(package):
    depends = succeed("dpkg-deb", "--field", package, "Depends")
    for needed in ("make", "openmpi-bin", "libopenmpi", "libpetsc", "libexodusii", "libtiff"):
        assert needed in depends
    assert "-dev" not in depends and "python" not in depends
