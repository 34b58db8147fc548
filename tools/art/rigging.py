"""Smooth shapes bound to a skeleton, with clips, written as binary glTF."""

import math
import struct
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from solids import Vec, add, cross, dot, linear, mean, unit, write_glb

Weights = dict[str, float]
# By bone, at a share of the loop: degrees about X, Y and Z, and for the hips a shift as "shift".
Motion = Callable[[float], dict[str, Vec]]
FLOAT, SHORT, BYTE = 5126, 5123, 5121


def quaternion(degrees: Vec) -> list[float]:
    """About Z, then X, then Y."""
    (sx, cx), (sy, cy), (sz, cz) = ((math.sin(math.radians(d / 2)), math.cos(math.radians(d / 2))) for d in degrees)
    return [cy * sx * cz + sy * cx * sz, sy * cx * cz - cy * sx * sz, cy * cx * sz - sy * sx * cz,
            cy * cx * cz + sy * sx * sz]


@dataclass
class Rigged:
    """Its front is +Z, and it stands on y = 0. At rest no bone is turned."""

    bones: dict[str, tuple[str | None, Vec]] = field(default_factory=dict)
    points: list[Vec] = field(default_factory=list)
    colors: list[str] = field(default_factory=list)
    weights: list[Weights] = field(default_factory=list)
    triangles: list[tuple[int, int, int]] = field(default_factory=list)
    clips: dict[str, tuple[float, Motion]] = field(default_factory=dict)

    def bone(self, name: str, parent: str | None, head: Vec) -> Vec:
        self.bones[name] = (parent, head)
        return head

    def skin(self, rings: list[tuple[list[Vec], Weights]], color: str) -> None:
        """A closed surface through rings that run anticlockwise, seen from the last."""
        first, sides = len(self.points), len(rings[0][0])
        for points, weights in rings + [([mean(ring)], own) for ring, own in (rings[0], rings[-1])]:
            self.points += points
            self.weights += [weights] * len(points)
            self.colors += [color] * len(points)
        start, last = first + sides * len(rings), first + sides * (len(rings) - 1)
        for i in range(sides):
            j = (i + 1) % sides
            self.triangles += [(start, first + j, first + i), (start + 1, last + i, last + j)]
            for row in range(first, last, sides):
                self.triangles += [(row + i, row + j, row + sides + j), (row + i, row + sides + j, row + sides + i)]

    def limb(self, path: list[tuple[Vec, float, Weights]], color: str, sides: int = 16, depth: float = 1,
             steps: int = 1) -> None:
        """A tube through centres with their radii, `depth` times as deep as it is wide."""
        stops = [path[0]]
        for (a, radius_a, of_a), (b, radius_b, of_b) in zip(path, path[1:]):
            for t in ((i + 1) / steps for i in range(steps)):
                mixed = {n: of_a.get(n, 0) * (1 - t) + of_b.get(n, 0) * t for n in of_a | of_b}
                stops.append((add(a, add(b, a, -1), t), radius_a + (radius_b - radius_a) * t, mixed))
        rings = []
        u: Vec = (1, 0, 0.01)
        for i, (center, radius, weights) in enumerate(stops):
            way = unit(add(stops[min(i + 1, len(stops) - 1)][0], stops[max(i - 1, 0)][0], -1))
            u = unit(add(u, way, -dot(u, way)))
            v = cross(way, u)
            turns = [2 * math.pi * k / sides for k in range(sides)]
            rings.append(([add(add(center, u, radius * math.cos(t)), v, radius * depth * math.sin(t))
                           for t in turns], weights))
        self.skin(rings, color)

    def lump(self, center: Vec, half: Vec, bone: str, color: str, boxiness: float = 0, sides: int = 16,
             lowest: float = -80) -> None:
        """An ellipsoid from that latitude up, or with a `boxiness` near 1 a rounded box."""

        def bulge(value: float) -> float:
            return math.copysign(round(abs(value), 9) ** (1 - boxiness), value)

        rings = []
        for row in range(sides // 2):
            latitude = math.radians(lowest + (80 - lowest) * row / (sides // 2 - 1))
            wide = bulge(math.cos(latitude))
            turns = [2 * math.pi * (k + 0.5) / sides for k in range(sides)]
            rings.append(([add(center, (half[0] * wide * bulge(math.sin(t)), half[1] * bulge(math.sin(latitude)),
                                        half[2] * wide * bulge(math.cos(t)))) for t in turns], {bone: 1.0}))
        self.skin(rings, color)

    def normals(self) -> list[Vec]:
        sums: list[Vec] = [(0, 0, 0)] * len(self.points)
        for corners in self.triangles:
            a, b, c = (self.points[i] for i in corners)
            for i in corners:
                sums[i] = add(sums[i], cross(add(b, a, -1), add(c, a, -1)))
        return [unit(normal) for normal in sums]

    def offset(self, name: str) -> Vec:
        parent, head = self.bones[name]
        return add(head, self.bones[parent][1], -1) if parent else head

    def write(self, path: Path) -> None:
        names, store = list(self.bones), Store()
        bound = [([(names.index(n), w) for n, w in own.items() if w > 0] + [(0, 0.0)] * 3)[:4] for own in self.weights]
        attributes = {
            "POSITION": store.add(FLOAT, "VEC3", [c for p in self.points for c in p]),
            "NORMAL": store.add(FLOAT, "VEC3", [c for n in self.normals() for c in n]),
            "COLOR_0": store.add(FLOAT, "VEC3", [c for color in self.colors for c in linear(color)]),
            "JOINTS_0": store.add(BYTE, "VEC4", [joint for own in bound for joint, _ in own]),
            "WEIGHTS_0": store.add(FLOAT, "VEC4", [weight for own in bound for _, weight in own])}
        indices = store.add(SHORT, "SCALAR", [i for corners in self.triangles for i in corners])
        binds = store.add(FLOAT, "MAT4", [c for _, (x, y, z) in self.bones.values()
                                          for c in (1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1)])
        nodes: list[dict[str, object]] = []
        for name in names:
            children = [i for i, other in enumerate(names) if self.bones[other][0] == name]
            nodes.append({"name": name, "translation": self.offset(name)})
            nodes[-1] |= {"children": children} if children else {}
        animations = [self.animation(name, store) for name in self.clips]
        write_glb(path, {
            "scene": 0, "scenes": [{"nodes": [0, len(names)]}],
            "nodes": nodes + [{"name": path.stem, "mesh": 0, "skin": 0}],
            "meshes": [{"primitives": [{"attributes": attributes, "indices": indices, "material": 0}]}],
            "materials": [{"pbrMetallicRoughness": {"metallicFactor": 0}}],
            "skins": [{"joints": list(range(len(names))), "inverseBindMatrices": binds}],
            "animations": animations, "accessors": store.accessors, "bufferViews": store.views}, store.blob)

    def animation(self, name: str, store: "Store") -> dict[str, object]:
        seconds, motion = self.clips[name]
        keys = round(20 * seconds)
        poses = [motion(i / keys) for i in range(keys + 1)]
        times = store.add(FLOAT, "SCALAR", [seconds * i / keys for i in range(keys + 1)])
        tracks = [(bone, "rotation", "VEC4", [c for pose in poses for c in quaternion(pose.get(bone, (0, 0, 0)))])
                  for bone in self.bones]
        tracks.append(("hips", "translation", "VEC3",
                       [c for pose in poses for c in add(self.offset("hips"), pose["shift"])]))
        return {"name": name,
                "samplers": [{"input": times, "output": store.add(FLOAT, shape, values)}
                             for _, _, shape, values in tracks],
                "channels": [{"sampler": i, "target": {"node": list(self.bones).index(bone), "path": part}}
                             for i, (bone, part, _, _) in enumerate(tracks)]}


@dataclass
class Store:
    """glTF's accessors, each with a view of its own."""

    blob: bytes = b""
    accessors: list[dict[str, object]] = field(default_factory=list)
    views: list[dict[str, int]] = field(default_factory=list)

    def add(self, component: int, shape: str, values: list[float]) -> int:
        layout = f"<{len(values)}{ {FLOAT: 'f', SHORT: 'H', BYTE: 'B'}[component] }"
        packed = struct.pack(layout, *values)
        width = {"SCALAR": 1, "VEC3": 3, "VEC4": 4, "MAT4": 16}[shape]
        columns = [struct.unpack(layout, packed)[i::width] for i in range(width)]
        self.accessors.append({"bufferView": len(self.views), "componentType": component, "type": shape,
                               "count": len(values) // width})
        if shape in ("SCALAR", "VEC3"):
            self.accessors[-1] |= {"min": [min(c) for c in columns], "max": [max(c) for c in columns]}
        self.views.append({"buffer": 0, "byteOffset": len(self.blob), "byteLength": len(packed)})
        self.blob += packed + b"\0" * (-len(packed) % 4)
        return len(self.accessors) - 1
