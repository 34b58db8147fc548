"""A rigged soldier with a rifle, who stands about and jogs."""

import math
from typing import NamedTuple

from rigging import Rigged
from solids import Vec, add, shade, unit

LEATHER, SKIN = "#4a3d33", "#e8bd96"
IRON, WOOD, DARK = "#454b55", "#9a6a3c", "#26282c"
BUTT, MUZZLE = (-0.33, 1.04, 0.16), (0.5, 1.5, 0.34)


class Kit(NamedTuple):
    cloth: str
    gear: str


KITS = {"soldier": Kit("#a9b08a", "#6f7a58"), "soldier-blue": Kit("#8db4e0", "#3f6fb0"),
        "soldier-red": Kit("#e0988a", "#b0413a")}


def on_rifle(share: float, down: float = 0) -> Vec:
    return add(add(BUTT, add(MUZZLE, BUTT, -1), share), (0.48, -0.88, 0), down)


def add_trunk(model: Rigged, kit: Kit) -> None:
    model.bone("root", None, (0, 0, 0))
    for name, parent, y in (("hips", "root", 0.92), ("spine", "hips", 1.06), ("chest", "spine", 1.24),
                            ("neck", "chest", 1.46), ("head", "neck", 1.54)):
        model.bone(name, parent, (0, y, 0))
    hips, waist, ribs, chest = {"hips": 1.0}, {"hips": 0.4, "spine": 0.6}, {"spine": 0.5, "chest": 0.5}, {"chest": 1.0}
    model.limb([((0, 0.82, 0), 0.13, hips), ((0, 0.92, 0), 0.2, hips), ((0, 1.06, 0), 0.185, waist),
                ((0, 1.22, 0), 0.205, ribs), ((0, 1.39, 0), 0.225, chest), ((0, 1.48, 0), 0.11, chest)],
               kit.cloth, 16, 0.68, 2)
    model.limb([((0, 1.07, 0), 0.205, waist), ((0, 1.22, 0), 0.222, ribs), ((0, 1.36, 0), 0.222, chest),
                ((0, 1.47, 0), 0.13, chest)], kit.gear, 16, 0.76, 2)
    model.limb([((0, 0.97, 0), 0.208, hips), ((0, 1.03, 0), 0.202, hips)], LEATHER, 16, 0.72)
    model.lump((0, 1.0, 0.15), (0.035, 0.03, 0.012), "hips", "#c9b26a", 0.7, 8)
    model.bone("pack", "chest", (0, 1.4, -0.15))
    model.lump((0, 1.25, -0.25), (0.17, 0.19, 0.11), "pack", shade(kit.gear, 0.85), 0.6, 16)
    model.limb([((x, 1.47, -0.25), 0.062, {"pack": 1.0}) for x in (-0.21, -0.19, 0.19, 0.21)], "#b9a47c")
    model.bone("aerial", "pack", (0.12, 1.42, -0.33))
    model.bone("aerial_tip", "aerial", (0.13, 1.72, -0.35))
    model.limb([((0.12, 1.4, -0.33), 0.009, {"aerial": 1.0}),
                ((0.13, 1.72, -0.35), 0.007, {"aerial": 0.5, "aerial_tip": 0.5}),
                ((0.14, 2.0, -0.39), 0.005, {"aerial_tip": 1.0})], DARK, 5, steps=2)


def add_head(model: Rigged, kit: Kit) -> None:
    model.limb([((0, 1.44, 0), 0.068, {"chest": 0.5, "neck": 0.5}), ((0, 1.58, 0.01), 0.06, {"head": 1.0})],
               shade(SKIN, 0.9), steps=2)
    model.lump((0, 1.64, 0.015), (0.115, 0.135, 0.12), "head", SKIN, 0.15, 18)
    model.lump((0, 1.62, 0.135), (0.02, 0.028, 0.022), "head", shade(SKIN, 0.94), sides=8)
    model.lump((0, 1.568, 0.115), (0.032, 0.006, 0.01), "head", "#a8705c", sides=8)
    model.lump((0, 1.705, 0), (0.152, 0.135, 0.162), "head", kit.gear, 0.1, 20, lowest=0)
    model.limb([((0, 1.685, 0.006), 0.168, {"head": 1.0}), ((0, 1.72, 0), 0.153, {"head": 1.0})],
               shade(kit.gear, 0.8), 20, 1.1)
    for side in -1, 1:
        model.lump((side * 0.046, 1.652, 0.122), (0.014, 0.016, 0.01), "head", DARK, sides=8)
        model.lump((side * 0.116, 1.63, 0), (0.014, 0.032, 0.022), "head", shade(SKIN, 0.94), sides=8)


def add_arm(model: Rigged, kit: Kit, side: int, end: str, elbow: Vec, grip: Vec) -> None:
    collar, upper, fore, hand = (f"{name}.{end}" for name in ("collar", "upper_arm", "forearm", "hand"))
    model.bone(collar, "chest", (side * 0.07, 1.42, 0))
    shoulder = model.bone(upper, collar, (side * 0.235, 1.39, 0))
    model.bone(fore, upper, elbow)
    way = unit(add(grip, elbow, -1))
    wrist = model.bone(hand, fore, add(grip, way, -0.07))
    model.lump(shoulder, (0.088, 0.085, 0.088), upper, kit.cloth)
    model.limb([(shoulder, 0.076, {upper: 1.0}), (elbow, 0.066, {upper: 0.5, fore: 0.5}), (wrist, 0.05, {fore: 1.0})],
               kit.cloth, steps=4)
    model.lump(add(grip, way, -0.03), (0.048, 0.046, 0.05), hand, SKIN, 0.2, 10)
    for name, along in ("thumb", -0.045), ("index", 0.03), ("fingers", -0.005):
        first, second = f"{name}.{end}", f"{name}_tip.{end}"
        base = model.bone(first, hand, add(grip, (0.86 * along, 0.48 * along - 0.02, 0.01)))
        bend = model.bone(second, first, add(base, (-0.01, 0.02, 0.04)))
        model.limb([(base, 0.019, {first: 1.0}), (bend, 0.018, {first: 0.5, second: 0.5}),
                    (add(bend, (-0.02, 0.04, -0.012)), 0.014, {second: 1.0})], SKIN, 6)


def add_leg(model: Rigged, kit: Kit, side: int, end: str) -> None:
    thigh, shin, foot, toes, pouch = (f"{name}.{end}" for name in ("thigh", "shin", "foot", "toes", "pouch"))
    x = side * 0.115
    hip = model.bone(thigh, "hips", (side * 0.1, 0.9, 0))
    knee = model.bone(shin, thigh, (x, 0.51, 0.015))
    ankle = model.bone(foot, shin, (x, 0.1, -0.01))
    model.bone(toes, foot, (x, 0.04, 0.09))
    model.limb([(hip, 0.105, {"hips": 0.5, thigh: 0.5}), ((x, 0.72, 0.01), 0.1, {thigh: 1.0}),
                (knee, 0.08, {thigh: 0.5, shin: 0.5}), ((x, 0.36, -0.005), 0.082, {shin: 1.0}),
                ((x, 0.25, -0.01), 0.062, {shin: 1.0})], kit.cloth, 16, steps=3)
    model.lump(add(knee, (0, -0.02, 0.068)), (0.055, 0.062, 0.03), shin, kit.gear, 0.3, 10)
    model.limb([((x, 0.28, -0.01), 0.072, {shin: 1.0}), (ankle, 0.064, {shin: 0.4, foot: 0.6})], LEATHER, steps=2)
    model.lump((x, 0.062, 0.01), (0.068, 0.062, 0.1), foot, LEATHER, 0.5)
    model.lump((x, 0.044, 0.125), (0.064, 0.044, 0.072), toes, LEATHER, 0.4)
    model.bone(pouch, "hips", (side * 0.2, 1.0, 0.03))
    model.lump((side * 0.215, 0.93, 0.03), (0.04, 0.07, 0.06), pouch, shade(kit.gear, 0.85), 0.6, 10)


def add_rifle(model: Rigged) -> None:
    model.bone("rifle", "hand.r", on_rifle(0.28))
    held = {"rifle": 1.0}
    for color, stops in ((WOOD, ((0, 0.058), (0.02, 0.06), (0.2, 0.032), (0.26, 0.032))),
                         (IRON, ((0.25, 0.036), (0.27, 0.042), (0.5, 0.042), (0.52, 0.036))),
                         (WOOD, ((0.51, 0.032), (0.53, 0.036), (0.72, 0.03), (0.74, 0.024))),
                         (IRON, ((0.7, 0.016), (0.94, 0.015), (0.95, 0.021), (1, 0.021)))):
        model.limb([(on_rifle(share), radius, held) for share, radius in stops], color, 8, 0.75)
    model.limb([(on_rifle(0.43, 0.02), 0.034, held), (on_rifle(0.44, 0.1), 0.034, held),
                (on_rifle(0.47, 0.17), 0.032, held)], DARK, 8, 0.55)


def idle(share: float) -> dict[str, Vec]:
    slow, breath = math.sin(2 * math.pi * share), math.sin(4 * math.pi * share)
    pose: dict[str, Vec] = {
        "shift": (0.018 * slow, 0, 0), "spine": (0, 3 * slow, 1.5 * slow), "chest": (1.8 * breath, 0, 0),
        "head": (-1.5 * breath, 24 * math.sin(2 * math.pi * share + 0.8), 0), "aerial_tip": (3 * breath, 0, 0),
        "index_tip.r": (8 * breath, 0, 0)}
    for end in "lr":
        pose |= {f"thigh.{end}": (0, 0, -1.3 * slow), f"foot.{end}": (0, 0, 1.3 * slow)}
    return pose


def walk(share: float) -> dict[str, Vec]:
    turn = 2 * math.pi * share
    swing, bounce = math.sin(turn), math.cos(2 * turn)
    pose: dict[str, Vec] = {
        "shift": (0, -0.035 - 0.022 * bounce, 0), "hips": (4, -6 * swing, 0), "spine": (4, 7 * swing, 0),
        "chest": (3 + bounce, 6 * swing, 0), "head": (-8, -7 * swing, 0), "pack": (2.5 + 2.5 * bounce, 0, 0),
        "aerial": (-5 + 4 * bounce, 0, 3 * swing), "aerial_tip": (-6 + 8 * math.sin(2 * turn), 0, 0)}
    for end, own in ("l", turn), ("r", turn + math.pi):
        knee = 24 + 62 * max(math.cos(own + 0.45), 0) ** 1.5
        thigh = -20 - 34 * math.sin(own)
        pose |= {f"thigh.{end}": (thigh, 0, 0), f"shin.{end}": (knee, 0, 0),
                 f"foot.{end}": (-8 - 10 * math.sin(own), 0, 0), f"toes.{end}": (-18 * max(-math.sin(own), 0), 0, 0),
                 f"pouch.{end}": (0.3 * thigh, 0, 0)}
    return pose


def soldier(kit: Kit) -> Rigged:
    model = Rigged(clips={"idle": (3.2, idle), "walk": (0.7, walk)})
    add_trunk(model, kit)
    add_head(model, kit)
    add_arm(model, kit, 1, "l", (0.33, 1.17, 0.1), on_rifle(0.62, 0.015))
    add_arm(model, kit, -1, "r", (-0.33, 1.15, -0.02), on_rifle(0.27, 0.025))
    add_leg(model, kit, 1, "l")
    add_leg(model, kit, -1, "r")
    add_rifle(model)
    return model
