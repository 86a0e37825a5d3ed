#!/usr/bin/python3
"""Runs clang-tidy on C++ sources, one folder at a time.

Most of clang-tidy's time goes into the headers of libraries. So the sources of a folder are included into one generated
file, which reads those headers once. Headers are checked through the sources that include them.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build-lint"

Flags = dict[Path, list[str]]


def configure() -> Flags:
    """The flags that decide how each source parses, from a build folder that is configured but never built."""
    subprocess.run(["cmake", "-S", str(ROOT), "-B", str(BUILD), "-G", "Ninja", "-DXIGA_TESTS=ON"], check=True,
                   stdout=subprocess.DEVNULL)
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        kept = [word for word in words if word.startswith(("-D", "-I", "-isystem", "-std=", "-m"))]
        flags[Path(entry["file"]).resolve()] = kept
    return flags


def run_together(program: list[str], sources: list[Path], flags: Flags) -> subprocess.CompletedProcess[str]:
    """Runs a program on one file that includes all the sources. The file goes between its first two arguments."""
    merged = dict.fromkeys(flag for source in sources for flag in flags[source])
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".cpp", dir=BUILD) as batch:
        batch.writelines(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n' for source in sources)
        batch.flush()
        return subprocess.run([program[0], batch.name, *program[1:], *merged, "-w"], stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, errors="replace")


def batches(sources: list[Path], flags: Flags) -> list[list[Path]]:
    """Parts the sources into groups that compile as one file. Two sources may use the same private name."""
    if len(sources) == 1:
        return [sources]
    trial = run_together(["clang++-16", "-fsyntax-only", "-ferror-limit=0"], sources, flags)
    if trial.returncode == 0:
        return [sources]
    apart = [source for source in sources if re.search(rf"^{re.escape(str(source))}:[\d:]+ error:", trial.stdout, re.M)]
    if len(apart) in (0, len(sources)):
        apart = sources[len(sources) // 2:]
    return batches([source for source in sources if source not in apart], flags) + batches(apart, flags)


def check_folder(sources: list[Path], flags: Flags) -> bool:
    """Prints the findings in the sources of one folder, and returns whether there are none."""
    tidy = ["clang-tidy-16", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "--"]
    runs = [run_together(tidy, batch, flags) for batch in batches(sources, flags)]
    findings = "".join(re.sub(r"(?m)^\d+ warnings? generated\.\n", "", run.stdout) for run in runs)
    folder = sources[0].parent.relative_to(ROOT)
    print(f"{folder} (sources: {len(sources)}, batches: {len(runs)})\n{findings}", end="", flush=True)
    return all(run.returncode == 0 for run in runs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()

    flags = configure()
    folders = defaultdict(list)
    for source in sorted(file.resolve() for file in arguments.files if file.suffix == ".cpp"):
        if source in flags:
            folders[source.parent].append(source)
        else:
            print(f"{source}: skipped, as no target of the main project builds it")

    # The largest go first, so that all jobs end at about the same time.
    queue = sorted(folders.values(), key=len, reverse=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        clean = list(pool.map(lambda sources: check_folder(sources, flags), queue))
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
