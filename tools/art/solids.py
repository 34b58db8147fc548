"""Low-poly shapes, gathered into a model and written as binary glTF."""

import json
import math
import struct
from dataclasses import dataclass, field
from pathlib import Path

Vec = tuple[float, float, float]


def add(a: Vec, b: Vec, times: float = 1) -> Vec:
    return (a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times)


def dot(a: Vec, b: Vec) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vec, b: Vec) -> Vec:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def unit(v: Vec) -> Vec:
    return add((0, 0, 0), v, 1 / math.sqrt(dot(v, v)))


def mean(points: list[Vec]) -> Vec:
    x, y, z = (sum(axis) / len(points) for axis in zip(*points))
    return (x, y, z)


def shade(color: str, factor: float) -> str:
    return "#" + "".join(f"{min(255, round(c * factor)):02x}" for c in bytes.fromhex(color[1:]))


def linear(color: str) -> list[float]:
    """glTF's vertex colours are linear."""
    shown = [c / 255 for c in bytes.fromhex(color[1:])]
    return [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in shown]


def write_glb(path: Path, document: dict[str, object], blob: bytes) -> None:
    asset: dict[str, object] = {"asset": {"version": "2.0", "generator": "Picket's tools/art"}}
    text = json.dumps(asset | document | {"buffers": [{"byteLength": len(blob)}]}, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    path.write_bytes(struct.pack("<4sII", b"glTF", 2, 28 + len(text) + len(blob))
                     + struct.pack("<I4s", len(text), b"JSON") + text
                     + struct.pack("<I4s", len(blob), b"BIN\0") + blob)


@dataclass
class Model:
    """Flat-shaded, with a colour for each face. Its front is +Z, and it stands on y = 0."""

    texture: str | None = None
    texture_side: float = 1
    vertices: list[float] = field(default_factory=list)
    indices: list[int] = field(default_factory=list)

    FLOATS = 11  # position, normal, colour, texture coordinates

    def face(self, corners: list[Vec], inside: Vec, color: str) -> None:
        """A convex polygon, turned to face away from `inside`."""
        corners = list(dict.fromkeys(corners))
        if len(corners) < 3:
            return
        normal = unit(cross(add(corners[1], corners[0], -1), add(corners[2], corners[0], -1)))
        if dot(normal, add(corners[0], inside, -1)) < 0:
            corners, normal = corners[::-1], add((0, 0, 0), normal, -1)
        first = len(self.vertices) // self.FLOATS
        for x, y, z in corners:
            uv = (x, z) if abs(normal[1]) > 0.8 else (z if abs(normal[0]) > 0.7 else x, -y)
            self.vertices += [x, y, z, *normal, *linear(color), *(c / self.texture_side for c in uv)]
        for i in range(1, len(corners) - 1):
            self.indices += [first, first + i, first + i + 1]

    def loft(self, start: list[Vec], end: list[Vec], color: str) -> None:
        """The convex solid between two polygons with the same number of corners."""
        inside = mean(start + end)
        self.face(start, inside, color)
        self.face(end, inside, color)
        for i in range(len(start)):
            self.face([start[i - 1], start[i], end[i], end[i - 1]], inside, color)

    def block(self, base: Vec, size: Vec, color: str, taper: float = 1) -> None:
        """A box that stands on `base`, with its top scaled by `taper`."""

        def square(y: float, scale: float) -> list[Vec]:
            return [add(base, (x * size[0] * scale / 2, y, z * size[2] * scale / 2))
                    for x, z in ((-1, -1), (1, -1), (1, 1), (-1, 1))]

        self.loft(square(0, 1), square(size[1], taper), color)

    def rod(self, start: Vec, end: Vec, radius: float, color: str, sides: int = 4,
            taper: float = 1, twist: float = 0.5) -> None:
        way = unit(add(end, start, -1))
        u = unit(cross(way, (0, 0, 1) if abs(way[1]) > 0.9 else (0, 1, 0)))
        v = cross(way, u)

        def ring(center: Vec, reach: float) -> list[Vec]:
            turns = [2 * math.pi * (i + twist) / sides for i in range(sides)]
            return [add(add(center, u, reach * math.cos(t)), v, reach * math.sin(t)) for t in turns]

        self.loft(ring(start, radius), ring(end, radius * taper), color)

    def slab(self, profile: list[tuple[float, float]], x: float, width: float, color: str) -> None:
        """A side view, given as (z, y), made `width` thick."""
        self.loft([(x - width / 2, y, z) for z, y in profile],
                  [(x + width / 2, y, z) for z, y in profile], color)

    def write(self, path: Path) -> None:
        vertices = struct.pack(f"<{len(self.vertices)}f", *self.vertices)
        blob = vertices + struct.pack(f"<{len(self.indices)}I", *self.indices)
        stored = struct.unpack(f"<{len(self.vertices)}f", vertices)
        axes = [stored[axis::self.FLOATS] for axis in range(3)]
        accessors: list[dict[str, object]] = [
            {"bufferView": 0, "byteOffset": 12 * i, "componentType": 5126, "count": len(axes[0]),
             "type": "VEC3" if i < 3 else "VEC2"} for i in range(4)]
        accessors[0] |= {"min": [min(a) for a in axes], "max": [max(a) for a in axes]}
        accessors.append({"bufferView": 1, "componentType": 5125, "count": len(self.indices),
                          "type": "SCALAR"})
        surface: dict[str, object] = {"metallicFactor": 0}
        document: dict[str, object] = {
            "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0, "name": path.stem}],
            "meshes": [{"primitives": [{
                "attributes": {"POSITION": 0, "NORMAL": 1, "COLOR_0": 2, "TEXCOORD_0": 3},
                "indices": 4, "material": 0}]}],
            "materials": [{"pbrMetallicRoughness": surface}],
            "accessors": accessors,
            "bufferViews": [
                {"buffer": 0, "byteLength": len(vertices), "byteStride": 4 * self.FLOATS},
                {"buffer": 0, "byteOffset": len(vertices), "byteLength": len(blob) - len(vertices)}]}
        if self.texture:
            surface["baseColorTexture"] = {"index": 0}
            document |= {"textures": [{"source": 0}], "images": [{"uri": self.texture}]}
        write_glb(path, document, blob)
