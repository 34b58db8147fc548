"""The bundled textures. All but the crate and the yard's ground repeat without a seam."""

import numpy as np
from numpy.typing import NDArray

Field = NDArray[np.float64]


def rgb(color: str) -> Field:
    return np.array(list(bytes.fromhex(color[1:])), float)


def grid(side: int) -> tuple[Field, Field]:
    """Each texel's centre, from 0 to 1."""
    along = (np.arange(side) + 0.5) / side
    x, y = np.meshgrid(along, along)
    return x, y


def noise(seed: int, side: int, cells_x: float, cells_y: float) -> Field:
    """Smooth and tiling, with a deviation of 1 and about that many bumps across."""
    white = np.random.default_rng(seed).standard_normal((side, side))
    waves = np.fft.fftfreq(side, 1.0) * side
    keep = np.exp(-((waves[None, :] / cells_x) ** 2 + (waves[:, None] / cells_y) ** 2))
    smooth: Field = np.fft.ifft2(np.fft.fft2(white) * keep).real
    return (smooth - float(smooth.mean())) / float(smooth.std())


def step(value: Field, width: float) -> Field:
    """0 below zero and 1 above, blended over `width`."""
    return np.clip(value / width + 0.5, 0, 1)


def mix(under: Field, over: Field, share: Field) -> Field:
    return under + (over - under) * share[..., None]


def lit(color: str, light: Field) -> Field:
    return rgb(color) * light[..., None]


def crate() -> Field:
    side, frame = 256, 0.135
    x, y = grid(side)
    grain = 0.035 * noise(1, side, 3, 60) + 0.02 * noise(2, side, 10, 110)
    plank = (y - frame) / (1 - 2 * frame) * 4
    tone = np.array([1.0, 0.94, 1.03, 0.96])[np.floor(plank).astype(int) % 4]
    gap = step(np.abs(plank - np.round(plank)) - 0.03, 0.03)
    to_edge = np.minimum(np.minimum(x, 1 - x), np.minimum(y, 1 - y))
    to_brace = np.abs(x + y - 1) / np.sqrt(2) - frame / 2
    shadow = 0.66 + 0.34 * step(np.minimum(to_edge - frame, to_brace) - 0.012, 0.045)
    image = lit("#bf8748", (tone + grain) * (0.55 + 0.45 * gap) * shadow)

    rows, columns = np.indices((side, side))
    slanted = grain[(rows + columns) % side, columns]
    image = mix(image, lit("#d3a05e", 1 + slanted), step(-to_brace, 0.005))
    upright = np.minimum(x, 1 - x) < frame
    joint = step(np.abs(np.minimum(x, 1 - x) - frame) - 0.004, 0.004)
    boards = lit("#dbaa68", (1 + np.where(upright, grain.T, grain)) * (0.7 + 0.3 * joint))
    image = mix(image, boards, step(frame - to_edge, 0.005))
    image *= (0.74 + 0.26 * step(to_edge - 0.01, 0.014))[..., None]
    for reach_x, reach_y in (0.068, 0.068), (0.068, 0.5), (0.2, 0.068):
        to_nail = np.hypot(np.minimum(x, 1 - x) - reach_x, np.minimum(y, 1 - y) - reach_y)
        image = mix(image, rgb("#54483f"), step(0.013 - to_nail, 0.006))
    return image


def blocks(seed: int, color: str, columns: int, rows: int, stagger: float, joint: float) -> Field:
    side = 256
    x, y = grid(side)
    row = np.floor(y * rows).astype(int)
    along = x * columns + stagger * (row % 2)
    tones = np.random.default_rng(seed).uniform(-joint / 4, joint / 4, (rows, columns))
    to_joint = np.minimum(np.abs(along - np.round(along)) / columns,
                          np.abs(y * rows - np.round(y * rows)) / rows)
    light = 1 + tones[row, np.floor(along).astype(int) % columns]
    light += 0.014 * noise(seed, side, 9, 9) + 0.012 * noise(seed + 1, side, 70, 70)
    return lit(color, light * (1 - joint + joint * step(to_joint - 0.006, 0.008)))


def plate() -> Field:
    side = 512
    x, y = grid(side)
    u, v = (x * 2) % 1, (y * 2) % 1
    to_edge = np.minimum(np.minimum(u, 1 - u), np.minimum(v, 1 - v))
    light = 1 + 0.025 * noise(5, side, 4, 160) + 0.025 * noise(6, side, 6, 6)
    image = lit("#8b9096", light * (0.6 + 0.4 * step(to_edge - 0.006, 0.006)))
    to_rivet = np.hypot(np.minimum(u, 1 - u) - 0.045, np.minimum(v, 1 - v) - 0.045)
    return mix(image, rgb("#5d6167"), step(0.013 - to_rivet, 0.005))


def meadow(side: int, patches: float, blades: float) -> Field:
    image = mix(lit("#6f9c4c", np.ones((side, side))), rgb("#7fab53"), step(noise(7, side, patches, patches), 1.6))
    return mix(image, rgb("#62914a"), 0.8 * step(noise(8, side, blades, blades) - 1.5, 0.7))


def yard_ground() -> Field:
    """For the floor of data/scenes/yard.json: 64 units a side, with the yard and its road."""
    side = 2048
    x, z = (64 * (axis - 0.5) for axis in grid(side))
    past_x, past_z = np.abs(x) - 8.6, np.abs(z + 1.2) - 4.2
    yard = np.hypot(np.maximum(past_x, 0), np.maximum(past_z, 0)) + np.minimum(np.maximum(past_x, past_z), 0) - 2
    bend = np.where(z > 2, 0.035 * (z - 2) ** 2, -0.02 * np.minimum(z + 8, 0) ** 2)
    from_road = np.abs(x - 2 - bend) / np.hypot(1, np.where(z > 2, 0.07 * (z - 2), 0.04 * np.minimum(z + 8, 0)))
    ragged = 0.22 * noise(9, side, 22, 22) + 0.07 * noise(10, side, 110, 110)
    outside = np.minimum(yard, from_road - 1.35) + ragged

    earth = mix(lit("#b39a6e", np.ones((side, side))), rgb("#a68c62"), step(noise(11, side, 20, 20) - 0.3, 1.8))
    ruts = step(0.13 - np.abs(from_road - 0.55), 0.16) * step(noise(12, side, 30, 14) + 1, 1.5)
    earth = mix(earth, rgb("#8d7552"), 0.55 * ruts)
    earth = mix(earth, rgb("#8f8672"), step(noise(13, side, 260, 260) - 2.6, 0.4))
    grass = mix(meadow(side, 16, 230), rgb("#98a85a"), 0.8 * step(0.35 - outside, 0.8))
    grass = mix(grass, rgb("#f1ecc4"), step(noise(14, side, 330, 330) - 3.25, 0.3))
    return mix(grass, earth, step(-outside, 0.1))


def all_textures() -> dict[str, Field]:
    return {"crate": crate(), "plate": plate(), "stone": blocks(3, "#b9b4a8", 3, 6, 0.5, 0.3),
            "paving": blocks(4, "#7d8791", 2, 2, 0, 0.16), "grass": meadow(512, 5, 70),
            "yard": yard_ground()}
