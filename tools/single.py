"""Writes the whole library as picket.c and picket.h. Usage: single.py FOLDER [GLAD]"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HEADER = ROOT / "src/library/picket.h"
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
# At the start of a line of a header, and so at its top level.
PROTOTYPE = re.compile(r"(?!static|typedef|extern|_Static_assert)[A-Za-z][\w *]*[ *]\w+\((?!\*)")

PROLOGUE = r"""
// Picks must come out the same everywhere, and NaN must be refused, so arithmetic has to be exact.
// A compiler flag that loosens it is either undone here or stops the build.
#if defined(__FAST_MATH__)
#error "picket.c needs exact arithmetic; build it without -ffast-math"
#elif defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "picket.c needs exact arithmetic; build it without -ffinite-math-only"
#elif defined(_M_FP_FAST)
#error "picket.c needs exact arithmetic; build it with /fp:precise, not /fp:fast"
#endif

#if defined(__clang__)
// Clang ignores float_control on some targets, and older versions do not know it.
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wunknown-pragmas"
#pragma clang diagnostic ignored "-Wignored-pragmas"
#pragma float_control(precise, on)
#pragma clang diagnostic pop
#if __clang_major__ >= 13
#pragma clang fp reassociate(off)
#endif
#pragma STDC FP_CONTRACT OFF
#elif defined(__GNUC__)
#pragma GCC optimize("no-unsafe-math-optimizations", "fp-contract=off", "no-tree-slp-vectorize")
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#pragma warning(disable : 4068 4505)
#endif

// Clang has no macro for the flags that get past those pragmas. The two functions below are never
// called: they stop the build if the optimiser is seen to loosen their arithmetic.
#if defined(__clang__) && defined(__OPTIMIZE__)
#if __has_attribute(error)
__attribute__((error("picket.c needs exact arithmetic; build it with -fhonor-nans -fhonor-infinities")))
void picket_inexact_arithmetic(void);

// Neither result can be known without x, unless NaN or infinity is assumed never to occur.
__attribute__((used)) static void check_nothing_is_assumed(double x) {
    int is_nan = __builtin_isnan(x), is_infinite = __builtin_isinf(x);
    if (__builtin_constant_p(is_nan) || __builtin_constant_p(is_infinite))
        picket_inexact_arithmetic();
}
#endif

#if defined(__FMA__) || defined(__FMA4__)
#define FLOAT_REGISTER "x"
#elif defined(__aarch64__) || (defined(__ARM_FEATURE_FMA) && defined(__ARM_FP))
#define FLOAT_REGISTER "w"
#endif
#ifdef FLOAT_REGISTER
// Fusing happens as instructions are chosen, so only the assembler can see it: the two operands
// share a register only if they have become the same instruction.
__attribute__((used)) static void check_nothing_is_fused(float a, float b, float c) {
    __asm__ volatile(".ifc %0,%1\n"
                     ".error \"picket.c needs exact arithmetic; build it with -ffp-contract=off\"\n"
                     ".endif"
                     :
                     : FLOAT_REGISTER(a * b + c), FLOAT_REGISTER(__builtin_fmaf(a, b, c)));
}
#undef FLOAT_REGISTER
#endif
#endif

#if defined(__GNUC__) || defined(__clang__)
#define PICKET_LOCAL __attribute__((unused)) static
#else
#define PICKET_LOCAL static
#endif
#define GLAD_API_CALL PICKET_LOCAL

#include "picket.h"
"""


def listed(suffixes: str) -> list[Path]:
    patterns = (ROOT / "src/library/sources.txt").read_text().split()
    return [path for pattern in patterns for path in sorted(ROOT.glob(pattern)) if path.suffix in suffixes.split()]


class Joiner:
    """Puts each header in the place where it is first included."""

    def __init__(self, generated: Path) -> None:
        self.folders = [ROOT / "src", generated / "include"]
        self.seen = {HEADER}
        self.lines: list[str] = []

    def add(self, path: Path) -> None:
        if path in self.seen:
            return
        self.seen.add(path)
        is_own = ROOT / "src" in path.parents
        text = path.read_text(encoding="utf-8")
        self.lines.append(f"\n// ---- {path.relative_to(ROOT).as_posix() if is_own else path.name}\n")
        for line in text.splitlines():
            included = INCLUDE.match(line)
            found = [folder / included[1] for folder in self.folders if (folder / included[1]).is_file()] if included else []
            if found:
                self.add(found[0])
            elif is_own and path.suffix == ".h" and PROTOTYPE.match(line):
                # Its definition then has the same linkage, with no word of its own.
                self.lines.append("PICKET_LOCAL " + line)
            elif line.startswith("static inline"):
                self.lines.append(line.replace("static", "PICKET_LOCAL", 1))
            elif line != "#pragma once":
                self.lines.append(line)
            if line.startswith("} ShaderFile;"):
                self.lines += [shader(file) for file in listed(".glsl .vert .frag")]
        if is_own and path.suffix == ".c":
            self.lines += [f"#undef {name}" for name in re.findall(r"^#define (\w+)", text, re.MULTILINE)]


def shader(path: Path) -> str:
    """As numbers, since some compilers limit the length of a string."""
    name, data = "SHADER_" + path.name.upper().replace(".", "_"), path.read_bytes() + b"\0"
    rows = "\n".join(",".join(map(str, data[at:at + 28])) + "," for at in range(0, len(data), 28))
    return (f"static const unsigned char {name}_TEXT[] = {{\n{rows}}};\n"
            f'static const ShaderFile {name} = {{"{path.name}", {name}_TEXT}};')


def main(folder: Path, glad: str = "glad") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        generated = Path(scratch)
        options = (ROOT / "src/core/gpu/glad.txt").read_text().split()
        made = subprocess.run([glad, "--out-path", scratch, *options], capture_output=True, text=True)
        if made.returncode:
            sys.exit(made.stderr)
        joiner = Joiner(generated)
        for path in listed(".c") + [generated / "src/gl.c"]:
            joiner.add(path)
    notice = ("libpicket, whole, as written by tools/single.py. Change its sources, and not this.\n\n"
              + (ROOT / "LICENSE").read_text(encoding="utf-8")
              + "\nIt includes an OpenGL loader made by glad, under CC0-1.0, from Khronos' registry, under\n"
              "Apache-2.0 (https://www.apache.org/licenses/LICENSE-2.0), and Khronos' khrplatform.h. Their\n"
              "notices stand with them below.")
    opening = "".join(f"// {line}".rstrip() + "\n" for line in notice.splitlines())
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "picket.c").write_text(opening + PROLOGUE + "\n".join(joiner.lines) + "\n", encoding="utf-8")
    (folder / "picket.h").write_bytes(HEADER.read_bytes())


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
