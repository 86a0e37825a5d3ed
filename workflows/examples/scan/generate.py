"""Writes foam.npy, which stands in for a CT scan: bright metal with dark round pores, blurred and a little noisy."""

import itertools
import math
import random
from pathlib import Path

VOXELS = 40
PORES = 25


def write_npy(name: str, voxels: bytes) -> None:
    header = str({"descr": "|u1", "fortran_order": False, "shape": (VOXELS,) * 3}).ljust(117) + "\n"
    Path(name).write_bytes(b"\x93NUMPY\x01\x00" + len(header).to_bytes(2, "little") + header.encode("ascii") + voxels)


def main() -> None:
    dice = random.Random(1)
    pores: list[tuple[list[float], float]] = []
    while len(pores) < PORES:
        place, size = [VOXELS * dice.random() for _ in range(3)], 4 + 4 * dice.random()
        if all(math.dist(place, centre) > size + radius + 3 for centre, radius in pores):
            pores.append((place, size))
    grey = bytearray()
    for voxel in itertools.product(range(VOXELS), repeat=3):
        distance = min([math.dist(voxel, centre) - radius for centre, radius in pores])  # negative within a pore
        grey.append(round(120 + 80 * math.tanh(distance / 2) + 6 * (dice.random() - 0.5)))
    write_npy("foam.npy", bytes(grey))


if __name__ == "__main__":
    main()
