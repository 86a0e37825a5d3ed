"""What the studies share: their command line, running a case, comparing two runs, tables and plots."""

import argparse
import csv
import json
import math
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

import h5py
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

Settings = dict[str, Any]
Row = dict[str, Any]
Size = TypeVar("Size")

# The paper's method, in place of the defaults. It gives no value for the Nitsche penalty. The unsymmetric form is
# stable with any, and a large one stiffens the splines at the L-shape's inner corner.
PAPER: Settings = {"method.nitsche": "unsymmetric", "method.nitsche_penalty": 10, "method.ghost_penalty": 0.001,
                   "cut.order": 1}

NORMS = {"l2": "$L^2$ error", "h1": "$H^1$ error"}


def to_toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {to_toml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value)


def to_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.2f}" if abs(value) >= 10 else f"{value:.3g}"
    return "" if value is None else str(value)


class Study:
    """One script's runs and results. Runs go to a temporary folder below the output folder."""

    def __init__(self) -> None:
        parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
        parser.add_argument("--size", choices=["tiny", "default", "large"], default="default")
        parser.add_argument("--ranks", type=int, default=1)
        parser.add_argument("--out", type=Path, required=True, help="the folder for tables and plots")
        parser.add_argument("--tools", type=Path, required=True, help="the folder of xiga and xerror")
        self.options = parser.parse_args()
        if not (self.options.tools / "xiga").is_file():
            parser.error(f"{self.options.tools} has no xiga: build it, or set XIGA_BIN to its folder")
        self.script = Path(sys.argv[0])
        self.options.out.mkdir(parents=True, exist_ok=True)
        self.scratch = tempfile.TemporaryDirectory(prefix="runs-", dir=self.options.out)

    def sized(self, tiny: Size, default: Size, large: Size) -> Size:
        return {"tiny": tiny, "default": default, "large": large}[self.options.size]

    def call(self, tool: str, *arguments: object, launcher: Sequence[str] = ()) -> None:
        command = [*launcher, str(self.options.tools / tool), *map(str, arguments), "--quiet"]
        if subprocess.run(command).returncode != 0:
            sys.exit(f"{self.script.name}: this failed: {shlex.join(command)}")

    def run(self, settings: Settings, case: str = "", folder: str = "run") -> dict[str, Any]:
        """Runs a case beside the script, by default the one of its name, and returns the summary."""
        out = Path(self.scratch.name, folder)
        settings = {**settings, "output.exodus": "none"}
        sets = [word for key, value in settings.items() for word in ("--set", f"{key}={to_toml(value)}")]
        self.call("xiga", "run", self.script.with_name(f"{case or self.script.stem}.toml"), "-o", out,
                  "-n", self.options.ranks, *sets)
        summary: dict[str, Any] = json.loads((out / "summary.json").read_text(encoding="utf-8"))
        return summary

    def errors(self, field: str, *options: str, folder: str = "run", against: str = "reference") -> dict[str, float]:
        """The norms of the difference between the runs in `folder` and `against`."""
        run, reference, result = (Path(self.scratch.name, name) for name in (folder, against, "error.h5"))
        mpiexec = shlex.split(os.environ.get("MPIEXEC", "mpirun --allow-run-as-root --oversubscribe"))
        launcher = [*mpiexec, "-n", str(self.options.ranks)] if self.options.ranks > 1 else []
        self.call("xerror", run, "--reference", reference, "--field", field, *options, "-o", result, launcher=launcher)
        with h5py.File(result) as file:
            norms = {name.decode(): float(value) for name, value in zip(file.attrs["norms"], file["values"][:].flat)}
        return {name: norms[name] for name in NORMS} | norms

    def table(self, title: str, rows: list[Row], suffix: str = "") -> None:
        """Prints the rows, rounded, and writes them in full as CSV."""
        path = self.options.out / f"{self.script.stem}{suffix}.csv"
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
        lines = [list(rows[0])] + [[to_text(value) for value in row.values()] for row in rows]
        widths = [max(map(len, column)) for column in zip(*lines)]
        print(f"\n{title} ({path})")
        for line in lines:
            print("  " + "  ".join(text.rjust(width) for text, width in zip(line, widths)), flush=True)

    def save(self, figure: Figure) -> None:
        figure.savefig(self.options.out / f"{self.script.stem}.png", dpi=110)


def with_rates(rows: list[Row], over: str) -> list[Row]:
    """Adds to a series the power of `over` by which each norm has fallen since the row before."""
    def rate(old: Row, new: Row, norm: str) -> float:
        return math.log(old[norm] / new[norm]) / math.log(new[over] / old[over])

    return [{**row, **{f"{norm}_rate": rate(rows[i - 1], row, norm) if i else None for norm in NORMS if norm in row}}
            for i, row in enumerate(rows)]


def panels(title: str, rows: int, columns: int) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(1.5 + 6 * columns, 4 * rows), layout="constrained")
    figure.suptitle(title)
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def draw(axes: Axes, rows: list[Row], x: str, y: str, label: str, style: str, spread: str = "") -> None:
    """One series on logarithmic axes. The column `spread` gives error bars."""
    axes.errorbar([row[x] for row in rows], [row[y] for row in rows], [row[spread] for row in rows] if spread else None,
                  fmt=style, label=label, markersize=5, capsize=3)
    axes.set(xscale="log", yscale="log", xlabel=x.replace("_", " "), ylabel=NORMS.get(y, y))
    axes.grid(True, alpha=0.3)
    least, greatest = axes.get_xlim()
    if greatest < 100 * least:  # powers of ten alone might label a single tick
        axes.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter=StrMethodFormatter("{x:g}"),
                       minor_formatter=NullFormatter())
    beside = {"loc": "upper left", "bbox_to_anchor": (1, 1)} if len(axes.containers) > 3 else {}
    axes.legend(fontsize="small", **beside)


def draw_rates(axes: Axes, rows: list[Row], norm: str, label: str, style: str, spread: str = "") -> None:
    """A series from `with_rates` against its cells along x, labelled with its last rate."""
    draw(axes, rows, "cells", norm, f"{label}: rate {rows[-1][norm + '_rate']:.2f}", style, spread)
    cells = sorted({int(count) for line in axes.lines for count in line.get_xdata()})
    axes.set_xticks(cells, map(str, cells))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_xlabel("cells along x")
