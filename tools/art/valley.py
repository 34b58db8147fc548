"""The ground of data/scenes/skirmish.json: its heights, and a texture painted to fit them."""

import numpy as np
from textures import Field, grid, lit, meadow, mix, noise, rgb, step

SIDE, BLACK, RANGE = 88.0, -2.4, 9.6  # the floor's `size`, `y` and `height`
WATER = -2.1
# x, z, radius and height.
HILLS = ((-24, -22, 13, 5.0), (-5, -21, 8.5, 2.8), (-36, 2, 10, 3.6), (-27, 27, 13, 4.2), (-6, 33, 9, 2.2),
         (27, 22, 12, 3.8), (38, -4, 11, 4.6), (22, -32, 13, 5.6), (40, -36, 14, 6.0), (-42, -40, 15, 6.2))
ROAD = ((-13, 3), (13, 3), (16.5, 2), (19, -0.5), (20, -4), (20, -11))
TRACK = ((-2, 3), (-1.5, 9), (-4, 16), (-12, 21), (-16, 30), (-16, 46))


def ease(share: Field) -> Field:
    share = np.clip(share, 0, 1)
    return share * share * (3 - 2 * share)


def from_path(x: Field, z: Field, stops: tuple[tuple[float, float], ...]) -> Field:
    nearest = np.full(x.shape, np.inf)
    for (ax, az), (bx, bz) in zip(stops, stops[1:]):
        dx, dz = bx - ax, bz - az
        along = np.clip(((x - ax) * dx + (z - az) * dz) / (dx * dx + dz * dz), 0, 1)
        nearest = np.minimum(nearest, np.hypot(x - ax - along * dx, z - az - along * dz))
    return nearest


def from_camp(x: Field, z: Field) -> Field:
    past_x, past_z = np.abs(x + 13) - 8, np.abs(z - 3) - 6.6
    outside: Field = np.hypot(np.maximum(past_x, 0), np.maximum(past_z, 0))
    inside: Field = np.minimum(np.maximum(past_x, past_z), 0)
    return outside + inside


def from_river(x: Field, z: Field) -> Field:
    bends = 2.2 * (1 - np.cos((z - 3) / 5.5)) * np.sign(z - 3) + 0.25 * np.sin(z * 0.9) * ease(np.abs(z - 3) / 6)
    distance: Field = np.abs(x - 6 - bends)
    return distance


def from_outpost(x: Field, z: Field) -> Field:
    distance: Field = np.hypot(x - 21, z + 13)
    return distance


def heights_at(x: Field, z: Field) -> Field:
    land = 0.2 * np.sin(x * 0.31 + 1) * np.sin(z * 0.27) + 0.08 * np.sin(x * 0.7 + z * 0.5)
    for hill_x, hill_z, radius, height in HILLS:
        land = land + height * ease(1 - np.hypot(x - hill_x, z - hill_z) / (1.25 * radius))
    land *= ease((np.minimum(from_camp(x, z), from_path(x, z, ROAD[:2]) - 2) - 1) / 6)
    land += (2.0 - land) * ease((13 - from_outpost(x, z)) / 7.5)
    heights: Field = np.minimum(WATER + (land - WATER) * ease((from_river(x, z) - 1.7) / 2.1), BLACK + RANGE)
    return heights


def heightmap() -> Field:
    """From 0 to 1. Its corner pixels are the floor's corners."""
    along = np.linspace(-SIDE / 2, SIDE / 2, 257)
    x, z = np.meshgrid(along, along)
    return (heights_at(x, z) - BLACK) / RANGE


def valley_ground() -> Field:
    side = 2048
    x, z = (SIDE * (axis - 0.5) for axis in grid(side))
    height = heights_at(x, z)
    along_z, along_x = np.gradient(height, SIDE / side)
    ragged = 0.2 * noise(21, side, 30, 30) + 0.07 * noise(22, side, 150, 150)
    road, river = from_path(x, z, ROAD), from_river(x, z)
    bare: Field = np.minimum(np.minimum(road - 1.4, from_path(x, z, TRACK) - 0.7),
                             np.minimum(from_camp(x, z) + 0.7, from_outpost(x, z) - 4.6))
    trodden = bare + ragged

    image = mix(meadow(side, 22, 300), rgb("#a3b062"), 0.7 * ease((height + 2 * ragged - 1.5) / 4))
    image = mix(image, rgb("#98a85a"), 0.8 * step(0.35 - trodden, 0.8))
    image = mix(image, rgb("#f1ecc4"), step(noise(23, side, 400, 400) - 3.3, 0.3))
    earth = mix(lit("#b39a6e", np.ones((side, side))), rgb("#a68c62"), step(noise(24, side, 28, 28) - 0.3, 1.8))
    ruts = step(0.13 - np.abs(road - 0.55), 0.16) * step(noise(25, side, 20, 40) + 1, 1.5)
    image = mix(image, mix(earth, rgb("#8d7552"), 0.55 * ruts), step(-trodden, 0.1))

    # Rock shows where nobody can walk, so that a player sees it coming.
    rock = lit("#94897a", 1 + 0.06 * np.sin(9 * height + 5 * ragged) + 0.04 * noise(26, side, 120, 120))
    image = mix(image, rock, step(np.hypot(along_x, along_z) + 0.3 * ragged - 0.8, 0.12))
    image = mix(image, rgb("#c2b48c"), step(2.15 - river, 0.15))
    water = mix(lit("#4c93b5", np.ones((side, side))), rgb("#7cc0cc"), ease(river - 0.8))
    water = mix(water, rgb("#d8f0f0"), 0.6 * step(noise(27, side, 260, 50) - 2.1, 0.5))
    return mix(image, water, step(1.85 + 0.4 * ragged - river, 0.08))
