"""Compiles each of the library's files alone. Usage: compile_headers.py CLANG FLAGS_FILE JOBS

Compiling a file as a header checks all its own code, but does not instantiate Eigen's functions again each time.
Each starts from the precompiled form of the largest header that it includes itself, so no missing include is hidden.
"""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import cache
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[1] / "include"


@cache
def includes(name: str) -> list[str]:
    """Those that stand under no condition; none for another library's header."""
    if not name.startswith("sinew/"):
        return []
    found, depth = [], 0
    for word, target in re.findall(r'^#\s*(if|endif|include)\w*\s*["<]?([^">\n]*)', (INCLUDE / name).read_text(), re.M):
        depth += (word == "if") - (word == "endif")
        if word == "include" and depth == 0:
            found.append(target)
    return found


@cache
def reach(name: str) -> frozenset[str]:
    return frozenset([name]).union(*map(reach, includes(name)))


@cache
def cost(name: str) -> int:
    """Of reading it with all that it includes, roughly, in bytes of our own code."""
    return sum((INCLUDE / part).stat().st_size if part.startswith("sinew/") else 200_000 if "Eigen" in part else 8_000
               for part in reach(name))


def base_of(name: str) -> str | None:
    return max((part for part in includes(name) if part.startswith("sinew/")), key=cost, default=None)


def compile_all(command: list[str], jobs: int, folder: Path) -> bool:
    heirs: dict[str | None, list[str]] = {}
    for path in sorted(INCLUDE.glob("sinew/**/*.[hi]pp")):
        name = path.relative_to(INCLUDE).as_posix()
        heirs.setdefault(base_of(name), []).append(name)

    def compile_one(name: str, base: str | None) -> int:
        stub = folder / name.replace("/", "-")
        stub.write_text(f'#include "{name}"\n')
        alone = [*command, "-x", "c++-header", str(stub), "-o", f"{stub}.pch" if name in heirs else "/dev/null"]
        if base:
            # Clang 16 crashes on some chains of precompiled headers, so only a run without them can fail.
            quick = [*alone, "-fno-crash-diagnostics", "-include-pch", f"{folder / base.replace('/', '-')}.pch"]
            quiet = {**os.environ, "LLVM_DISABLE_SYMBOLIZATION": "1"}
            if subprocess.run(quick, capture_output=True, env=quiet, check=False).returncode == 0:
                return 0
        return subprocess.run(alone, check=False).returncode

    passed = True
    with ThreadPoolExecutor(jobs) as pool:
        running: dict[Future[int], str] = {pool.submit(compile_one, name, None): name for name in heirs[None]}
        while running:
            for done in wait(running, return_when=FIRST_COMPLETED).done:
                base = running.pop(done)
                if done.result() == 0:
                    running.update({pool.submit(compile_one, name, base): name for name in heirs.get(base, [])})
                else:
                    passed = False
    return passed


if __name__ == "__main__":
    clang, flags, count = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if compile_all([clang, f"@{flags}", "-D", "SINEW_COMPILED"], int(count), Path(scratch)) else 1)
