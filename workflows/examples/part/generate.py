"""Writes bracket.stl, an angle bracket, and pad.stl, the part of its top face that takes the load. Units: mm."""

from pathlib import Path

Point = tuple[float, float, float]
Triangle = tuple[Point, Point, Point]

# In x and z, counter-clockwise. The first corner sees all the others, so a fan from it fills the outline.
OUTLINE = [(0, 40), (0, 0), (4, 0), (4, 30), (10, 36), (60, 36), (60, 40)]
WIDTH = 20


def fan(corners: list[Point]) -> list[Triangle]:
    return [(corners[0], b, c) for b, c in zip(corners[1:], corners[2:])]


def bracket() -> list[Triangle]:
    front: list[Point] = [(x, 0, z) for x, z in OUTLINE]
    back: list[Point] = [(x, WIDTH, z) for x, z in OUTLINE]
    triangles = fan(front) + [(a, c, b) for a, b, c in fan(back)]
    for k in range(len(OUTLINE)):
        triangles += fan([front[k], front[k - 1], back[k - 1], back[k]])
    return triangles


def write_stl(name: str, triangles: list[Triangle]) -> None:
    lines = [f"solid {name}"]
    for triangle in triangles:
        vertices = [f"vertex {x} {y} {z}" for x, y, z in triangle]
        lines += ["facet normal 0 0 0", "outer loop", *vertices, "endloop", "endfacet"]
    Path(f"{name}.stl").write_text("\n".join([*lines, "endsolid", ""]), encoding="ascii")


if __name__ == "__main__":
    write_stl("bracket", bracket())
    write_stl("pad", fan([(48, 5, 40), (58, 5, 40), (58, 15, 40), (48, 15, 40)]))
