"""Holds a platform's frames against the desktop's. Usage: compare.py DESKTOP OTHER"""
import sys


def frames(path):
    lines = [line.split() for line in open(path)]
    return [bytes.fromhex(words[2]) for words in lines if words[:1] == ["frame"]]


ROW = 3 * 160


def differing(a, b, reach=0):
    """Pixels of `a` like none of `b` within reach: rasterisers round an edge to either side of a centre."""
    ways = [x * 3 + y * ROW for x in range(-reach, reach + 1) for y in range(-reach, reach + 1)]
    return sum(all(max(abs(a[i + c] - b[(i + way + c) % len(b)]) for c in range(3)) > 8 for way in ways)
               for i in range(0, len(a), 3) if a[i:i + 3] != b[i:i + 3])


wanted, found = frames(sys.argv[1]), frames(sys.argv[2])
assert len(wanted) == len(found) == 7, (len(wanted), len(found))
if "OpenGL ES" in open(sys.argv[2]).read():
    # There a multisampled target gets the ring of whole pixels.
    wanted[6] = wanted[0]
for number, (a, b) in enumerate(zip(wanted, found)):
    lit, wrong = differing(a, bytes(len(a))), differing(a, b)
    astray = differing(a, b, 1) + differing(b, a, 1)
    print(f"{sys.argv[2]}, frame {number}: {wrong} of {lit} pixels differ, {astray} by more than a pixel's shift")
    assert lit > 500 and wrong <= lit / 20 and astray <= lit / 200
