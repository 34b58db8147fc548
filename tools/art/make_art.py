"""Writes the textures and models of data/. Usage: make_art.py DATA_FOLDER"""

import sys
from pathlib import Path

import numpy as np
from models import all_models
from PIL import Image
from soldier import soldier
from textures import all_textures


def main(data: Path) -> None:
    for name, pixels in all_textures().items():
        image = Image.fromarray(np.clip(pixels.round(), 0, 255).astype(np.uint8))
        # A palette makes the files a third of the size, and these have few hues.
        image.quantize(256, method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
            data / "textures" / f"{name}.png", optimize=True)
    for name, model in all_models().items():
        model.write(data / "models" / f"{name}.glb")
    soldier().write(data / "models" / "soldier.glb")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
