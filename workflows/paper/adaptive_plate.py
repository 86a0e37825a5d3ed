"""The plate of section 6.5: refinement by the estimate against the paper's placed refinement (b)."""

from study import PAPER, Row, Settings, Study, draw, panels

study = Study()
CASE = "inclusion_plate"
PAPER_B: Row = {"series": "(b) in the paper", "step": None, "unknowns": 6838, "error": 2.8881e-6}
levels = study.sized(1, 3, 3)


def refined(near: dict[str, list[str]], local_levels: int) -> Settings:
    return {f"{field}.refine": {place: {"levels": local_levels, "pad": 1} for place in places}
            for field, places in near.items()}


def measured(series: str, step: int | None, dofs: dict[str, int], folder: str = "run") -> Row:
    error = study.errors("displacement", "--interface", "circle", folder=folder)["von_mises"]
    return {"series": series, "step": step, "unknowns": sum(dofs.values()), "error": error}


fields = ("temperature", "displacement")
reference = refined(dict.fromkeys(fields, ["circle", "xmin"]), study.sized(0, 2, 2))
reference |= {f"{field}.{key}": value for field in fields
              for key, value in (("degree", 4), ("level", study.sized(1, 2, 3)))}
study.run(reference, CASE, "reference")

placed = refined({"temperature": ["xmin"], "displacement": ["circle"]}, levels)
METHODS: dict[str, Settings] = {"(b), flat facets": {**PAPER, "union.level": levels + 1}, "(b), curved facets": {}}
rows = [measured(name, None, study.run(placed | method, CASE)["dofs"]) for name, method in METHODS.items()]

SERIES: list[tuple[str, int, Settings]] = [("degree 2", 2, {"tolerance": 6e-4}),
                                           ("degree 2, focus", 2, {"tolerance": 3.2e-3, "focus": "interfaces"}),
                                           ("degree 3", 3, {"tolerance": 1e-4})]
for name, degree, adapt in SERIES:
    adapt |= {"max_steps": study.sized(3, 30, 30), "max_dofs": study.sized(5000, 5000, 20000)}
    settings = refined(dict.fromkeys(fields, []), 0) | {f"{field}.degree": degree for field in fields}
    # The thinnest buffer lets the estimate alone decide how wide the bands are.
    steps = study.run(settings | {"adapt": adapt, "mesh.buffer": 1}, CASE)["adapt"]
    rows += [measured(f"adaptive, {name}", number, step["dofs"], f"run/steps/{number:02}")
             for number, step in enumerate(steps, 1)]

title = "Plate with an inclusion: L2 error of the von Mises stress on the circle"
study.table(title, [PAPER_B, *rows])
figure, (panel,) = panels(title, 1, 1)
styles = ("ks", "kx", "k+", "C0o-", "C1o-", "C2o-")
for series, style in zip(dict.fromkeys(row["series"] for row in [PAPER_B, *rows]), styles):
    draw(panel, [row for row in [PAPER_B, *rows] if row["series"] == series], "unknowns", "error", series, style)
study.save(figure)
