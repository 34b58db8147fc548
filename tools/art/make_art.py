"""Writes the textures and models of data/. Usage: make_art.py DATA_FOLDER"""

import sys
from pathlib import Path

import numpy as np
from models import all_models
from PIL import Image
from soldier import KITS, soldier
from textures import all_textures
from valley import heightmap, valley_ground


def main(data: Path) -> None:
    for name, pixels in (all_textures() | {"valley": valley_ground()}).items():
        image = Image.fromarray(np.clip(pixels.round(), 0, 255).astype(np.uint8))
        # A palette makes the files a third of the size, and these have few hues.
        image.quantize(256, method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
            data / "textures" / f"{name}.png", optimize=True)
    Image.fromarray((heightmap() * 65535).round().astype(np.uint16)).save(data / "textures" / "valley-heights.png")
    for name, model in all_models().items():
        model.write(data / "models" / f"{name}.glb")
    for name, kit in KITS.items():
        soldier(kit).write(data / "models" / f"{name}.glb")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
