"""The bundled units and scenery."""

import math

from solids import Model, Vec, shade

BLUE, RED = "#5b8fc7", "#c8594c"
IRON, STEEL, RUBBER = "#454b55", "#9aa3ad", "#2d3036"
WOOD, DARK_WOOD, CANVAS = "#b9864f", "#7c5433", "#e3d5ae"
STONE_TEXTURE = "../textures/stone.png"


def tank(paint: str, wheels: int = 4) -> Model:
    model = Model()
    track = [(-0.85, 0.0), (0.8, 0.0), (1.08, 0.26), (0.98, 0.46), (-0.98, 0.46), (-1.08, 0.26)]
    for side in -1, 1:
        model.slab(track, side * 0.6, 0.34, RUBBER)
        model.block((side * 0.6, 0.46, 0), (0.4, 0.07, 2.06), shade(paint, 0.85))
        for i in range(wheels):
            z = -0.66 + i * 0.43
            model.rod((side * 0.7, 0.22, z), (side * 0.8, 0.22, z), 0.17, STEEL, sides=8)
    model.slab([(-0.95, 0.2), (0.8, 0.2), (1.02, 0.46), (0.55, 0.72), (-0.9, 0.72)], 0, 0.9, paint)
    model.rod((0, 0.72, -0.12), (0, 1.08, -0.12), 0.5, shade(paint, 1.12), sides=8, taper=0.76)
    model.rod((0, 0.9, 0.2), (0, 0.99, 1.55), 0.062, IRON, sides=6)
    if wheels:
        model.block((0, 0.78, 0.34), (0.3, 0.24, 0.2), shade(paint, 0.8))
        model.rod((0, 0.985, 1.48), (0, 1.0, 1.7), 0.092, RUBBER, sides=6)
        model.rod((0.1, 1.08, -0.2), (0.1, 1.15, -0.2), 0.17, CANVAS, sides=8)
        model.rod((-0.26, 1.05, -0.34), (-0.28, 1.75, -0.42), 0.016, IRON)
        model.block((0, 0.72, -0.75), (0.62, 0.07, 0.24), IRON)
    return model


def truck(paint: str) -> Model:
    model = Model()
    model.block((0, 0.28, 0), (0.8, 0.14, 2.4), IRON)
    for side in -1, 1:
        for z in -0.85, -0.25, 0.82:
            model.rod((side * 0.36, 0.26, z), (side * 0.58, 0.26, z), 0.28, RUBBER, sides=8)
            model.rod((side * 0.5, 0.26, z), (side * 0.6, 0.26, z), 0.12, STEEL, sides=6)
        model.block((side * 0.26, 0.6, 1.23), (0.14, 0.12, 0.06), "#fff0b8")
    model.slab([(0.75, 0.42), (1.22, 0.42), (1.22, 0.78), (0.75, 0.86)], 0, 0.78, paint)
    model.block((0, 0.42, 0.48), (1.0, 0.44, 0.62), paint)
    model.slab([(0.2, 0.86), (0.78, 0.86), (0.66, 1.16), (0.2, 1.16)], 0, 0.94, "#27384a")
    model.block((0, 1.16, 0.43), (1.0, 0.06, 0.54), shade(paint, 1.12))
    model.block((0, 0.54, -0.56), (1.12, 0.3, 1.36), DARK_WOOD)
    hood = [(-0.54, 0.84), (-0.54, 1.22), (-0.3, 1.44), (0.3, 1.44), (0.54, 1.22), (0.54, 0.84)]
    model.loft([(x, y, -1.22) for x, y in hood], [(x, y, 0.1) for x, y in hood], CANVAS)
    for z in -1.0, -0.56, -0.12:
        strap = [(x * 1.03, y + 0.012) for x, y in hood]
        model.loft([(x, y, z - 0.03) for x, y in strap], [(x, y, z + 0.03) for x, y in strap],
                   shade(CANVAS, 0.72))
    return model


def tower(roof: str = RED, flag: str = BLUE) -> Model:
    model = Model()
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)]

    def leg(corner: int, y: float) -> Vec:
        reach = 0.9 - 0.1 * min(y, 2.6)
        return (corners[corner][0] * reach, y, corners[corner][1] * reach)

    for i in range(4):
        model.block(leg(i, 0), (0.3, 0.14, 0.3), STEEL, taper=0.8)
        model.rod(leg(i, 0.1), leg(i, 2.6), 0.095, DARK_WOOD)
        model.rod(leg(i, 2.6), leg(i, 3.75), 0.06, DARK_WOOD)
        model.rod(leg(i - 1, 0.35), leg(i, 1.4), 0.042, WOOD)
        model.rod(leg(i, 1.4), leg(i - 1, 2.45), 0.042, WOOD)
        model.rod(leg(i - 1, 1.4), leg(i, 1.4), 0.05, WOOD)
        for y in 2.92, 3.16:
            model.rod(leg(i - 1, y), leg(i, y), 0.05, WOOD)
    model.block((0, 2.56, 0), (1.7, 0.12, 1.7), WOOD)
    model.block((0, 3.72, 0), (1.9, 0.62, 1.9), roof, taper=0.06)
    model.rod((0, 4.3, 0), (0, 5.0, 0), 0.022, IRON)
    model.loft([(0, 4.98, -0.01), (0, 4.68, -0.01), (0.62, 4.83, -0.01)],
               [(0, 4.98, 0.01), (0, 4.68, 0.01), (0.62, 4.83, 0.01)], flag)
    return model


def arch() -> Model:
    model = Model(STONE_TEXTURE, 2)
    stones, spring, inner, outer = 9, 1.5, 1.3, 1.95
    for side in -1, 1:
        model.block((side * 1.65, 0, 0), (0.7, spring, 0.9), "#ffffff")
        model.block((side * 1.65, 0, 0), (0.9, 0.25, 1.1), "#d0d0d0")
        model.block((side * 1.65, spring - 0.15, 0), (0.86, 0.17, 1.06), "#e2e2e2")
    for i in range(stones):
        key = i == stones // 2
        turns = math.pi * i / stones, math.pi * (i + 1) / stones
        reach, depth = outer + (0.22 if key else 0.07 * (i % 2)), 0.5 if key else 0.42 + 0.02 * (i % 2)
        side_view = [(r * math.cos(t), spring + r * math.sin(t))
                     for r, t in ((inner, turns[0]), (reach, turns[0]), (reach, turns[1]), (inner, turns[1]))]
        model.loft([(x, y, -depth) for x, y in side_view], [(x, y, depth) for x, y in side_view],
                   "#ffffff" if i % 2 == 0 else "#dedede")
    return model


def wall() -> Model:
    model = Model(STONE_TEXTURE, 2)
    model.block((0, 0, 0), (4, 1.3, 0.5), "#ffffff")
    model.block((0, 1.3, 0), (4, 0.14, 0.66), "#e2e2e2")
    for i in range(4):
        model.block((i - 1.5, 1.44, 0), (0.56, 0.3, 0.6), "#ffffff")
    return model


def bridge() -> Model:
    """It spans X, and its ends lie on y = 0."""
    model = Model()
    planks, reach, half_width = 20, 5.0, 2.3

    def deck(x: float, z: float, up: float = 0) -> Vec:
        return (x, 0.03 + 0.55 * (1 - (x / reach) ** 2) + up, z)

    for i in range(planks):
        near, far = (reach * (2 * end / planks - 1) for end in (i, i + 1))
        section = [(near, 0.0), (far, 0.0), (far, -0.16), (near, -0.16)]
        model.loft([deck(x, -half_width, up) for x, up in section], [deck(x, half_width, up) for x, up in section],
                   shade(WOOD, (1.0, 0.88, 1.07, 0.94)[i % 4]))
    posts = [-4.5 + 1.5 * i for i in range(7)]
    for z in 0.1 - half_width, half_width - 0.1:
        for x in posts:
            model.rod(deck(x, z, -0.3), deck(x, z, 0.8), 0.1, DARK_WOOD)
        for near, far in zip(posts, posts[1:]):
            for up, radius in (0.66, 0.06), (0.36, 0.04), (-0.22, 0.13):
                model.rod(deck(near, z, up), deck(far, z, up), radius, DARK_WOOD)
        for side in -1, 1:
            model.rod((side * 1.5, -2.3, z), deck(side * 1.5, z, -0.2), 0.16, DARK_WOOD, sides=6)
            model.rod((side * 1.5, -1.7, z), deck(0, z, -0.2), 0.08, DARK_WOOD)
    return model


def tent(paint: str) -> Model:
    model = Model()
    gable = [(-1.2, 0.0), (-1.1, 0.7), (0.0, 1.65), (1.1, 0.7), (1.2, 0.0)]
    model.loft([(x, y, -1.3) for x, y in gable], [(x, y, 1.3) for x, y in gable], CANVAS)
    for z in -0.9, 0.9:
        model.loft([(x * 1.02, y * 1.02, z - 0.16) for x, y in gable],
                   [(x * 1.02, y * 1.02, z + 0.16) for x, y in gable], paint)
    door = [(-0.45, 0.0), (0.0, 1.25), (0.45, 0.0)]
    model.loft([(x, y, 1.29) for x, y in door], [(x, y, 1.32) for x, y in door], RUBBER)
    model.rod((0, 1.66, -1.45), (0, 1.66, 1.45), 0.05, DARK_WOOD)
    return model


def boulder() -> Model:
    model = Model()
    for x, z, size, color in (0, 0, 0.8, "#9b968c"), (0.75, 0.35, 0.45, "#8a857c"), (-0.5, 0.6, 0.3, "#a8a398"):
        model.rod((x, -0.3, z), (x, 0.55 * size, z), size, color, sides=5, taper=0.9, twist=x)
        model.rod((x, 0.55 * size, z), (x, 1.1 * size, z), 0.9 * size, color, sides=5, taper=0.5, twist=x)
    return model


def pine() -> Model:
    model = Model()
    model.rod((0, 0, 0), (0, 0.8, 0), 0.17, DARK_WOOD, sides=5, taper=0.8)
    for i, color in enumerate(("#2f6b45", "#387c4d", "#458e55")):
        y = 0.55 + 0.72 * i
        model.rod((0, y, 0), (0, y + 1.35, 0), 1.05 - 0.24 * i, color, sides=7, taper=0, twist=i / 2)
    return model


def oak() -> Model:
    model = Model()
    model.rod((0, 0, 0), (0, 1.4, 0), 0.2, DARK_WOOD, sides=5, taper=0.65)
    for x, y, z, size, color in ((0, 2.05, 0, 1.0, "#6fa84a"), (0.62, 1.5, 0.3, 0.62, "#5e9943"),
                                 (-0.55, 1.62, -0.25, 0.66, "#82b550")):
        model.rod((x, y - 0.2 * size, z), (x, y - 0.7 * size, z), size, color, sides=6, taper=0.55, twist=0)
        model.rod((x, y - 0.2 * size, z), (x, y + 0.35 * size, z), size, color, sides=6, taper=0.88, twist=0)
        model.rod((x, y + 0.35 * size, z), (x, y + 0.8 * size, z), 0.88 * size, color, sides=6, taper=0.4, twist=0)
    return model


def pikeman(paint: str) -> Model:
    """Few triangles, since there are tens of thousands."""
    model = Model()
    model.block((0, 0, 0), (0.5, 0.72, 0.38), paint, taper=0.72)
    model.block((0, 0.72, 0), (0.26, 0.2, 0.26), "#e8bd96")
    model.block((0, 0.92, 0), (0.38, 0.2, 0.38), shade(paint, 1.25), taper=0)
    model.rod((0.33, 0, 0.1), (0.33, 1.7, 0.22), 0.05, CANVAS, sides=3, taper=0)
    return model


def all_models() -> dict[str, Model]:
    return {"tank": tank(BLUE), "truck": truck(BLUE), "tower": tower(), "arch": arch(), "wall": wall(),
            "pine": pine(), "oak": oak(), "pikeman-blue": pikeman(BLUE), "pikeman-red": pikeman(RED),
            "light-tank-blue": tank(BLUE, wheels=0), "light-tank-red": tank(RED, wheels=0),
            "tank-red": tank(RED), "truck-red": truck(RED), "tower-blue": tower(BLUE, BLUE),
            "tower-red": tower(RED, RED), "tent-blue": tent(BLUE), "tent-red": tent(RED), "bridge": bridge(),
            "boulder": boulder()}
