"""Tries seeded drawings of every primitive and kernel, and compares what `sinew analyze` proves with a grid.

Exits with 1 if any verdict is wrong. Needs NumPy and SciPy.
"""

import argparse
import functools
import json
import math
import os
import resource
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

sys.dont_write_bytecode = True
os.environ["OPENBLAS_NUM_THREADS"] = "1"

from drawings import Drawing, drawing  # noqa: E402
from grid import Grid  # noqa: E402

Json = dict[str, Any]
PROVEN, GIVEN_UP, WRONG = "proven", "given up", "wrong"


@dataclass
class Outcome:
    seed: int
    seconds: float
    verdict: str
    note: str = ""
    confirmed: int = 0
    undecided: int = 0

    def __str__(self) -> str:
        return f"seed {self.seed} ({drawing(self.seed).title}), {self.seconds:.2f} s: {self.verdict} {self.note}".strip()


def analyze(program: Path, text: str, limit: float) -> tuple[subprocess.CompletedProcess[str], float]:
    """With the seconds of processor time, which unlike the clock's do not depend on the load."""
    def spent() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    def set_limit() -> None:
        signal.setitimer(signal.ITIMER_PROF, limit)  # It outlasts the exec, and its signal ends the program.

    with tempfile.NamedTemporaryFile("w", suffix=".sinew") as model:
        model.write(text)
        model.flush()
        before = spent()
        result = subprocess.run([program, "analyze", model.name, "--proof", "all", "--threads", "1", "--json"],
                                capture_output=True, encoding="utf-8", check=False, preexec_fn=set_limit)
    return result, spent() - before


def claims_in(report: Json) -> list[tuple[float, list[int]]]:
    """A threshold and its Betti numbers, for each proven interval that is wide and high enough for a grid."""
    claims = []
    for interval in report["intervals"]:
        lower = max(interval["lower"], 0.002 * report["intervals"][-1]["upper"])
        if interval["certified"] and interval["upper"] > 1.3 * lower:
            claims.append((math.sqrt(max(lower, interval["upper"] / 4) * interval["upper"]), interval["betti"]))
    return claims


def compare(model: Drawing, report: Json, outcome: Outcome) -> Optional[str]:
    """Counts the claims, and describes a wrong one. A coarse grid may confirm, but only a fine one may refute."""
    grid = functools.cache(lambda fineness: Grid(model, fineness))
    highest, sampled = report["intervals"][-1]["upper"], float(grid(1).values.max())
    if not 0.8 * highest < sampled < 1.1 * highest:
        return f"the highest peak is {highest:.6g}, but the grid's is {sampled:.6g}"
    for threshold, betti in claims_in(report):
        found: Optional[list[int]] = betti
        if grid(1).betti(threshold) != betti:
            found = grid(1).firm_betti(threshold)
        for fineness in 2, 3:
            if found not in (None, betti):
                found = grid(fineness).firm_betti(threshold)
        if found not in (None, betti):
            return f"at {threshold:.6g} the Betti numbers are {betti}, but the grid's are {found}"
        outcome.confirmed += found is not None
        outcome.undecided += found is None
    return None


def attempt(program: Path, limit: float, seed: int) -> Outcome:
    model = drawing(seed)
    result, seconds = analyze(program, model.text(), limit)
    if result.returncode == -signal.SIGPROF:
        return Outcome(seed, seconds, GIVEN_UP, "at the time limit")
    if result.returncode not in (0, 3):
        return Outcome(seed, seconds, WRONG, f"with the status {result.returncode}: {result.stderr.strip()}")
    report = json.loads(result.stdout)
    if not any(interval["certified"] for interval in report["intervals"]):
        return Outcome(seed, seconds, GIVEN_UP, "in the sweep" if report["certified"] else "in the search")
    outcome = Outcome(seed, seconds, PROVEN)
    if fault := compare(model, report, outcome):
        outcome.verdict, outcome.note = WRONG, f"since {fault}"
    return outcome


def print_summary(outcomes: list[Outcome]) -> None:
    counts = Counter(outcome.verdict for outcome in outcomes)
    seconds = sorted(outcome.seconds for outcome in outcomes)
    print(f"{len(outcomes)} drawings: " + ", ".join(f"{counts[name]} {name}" for name in (PROVEN, GIVEN_UP, WRONG)))
    print(f"Intervals: the grid confirms {sum(outcome.confirmed for outcome in outcomes)}, "
          f"and cannot decide {sum(outcome.undecided for outcome in outcomes)}")
    print(f"Median: {seconds[len(seconds) // 2]:.3f} s")
    print(f"Slowest: {max(outcomes, key=lambda outcome: outcome.seconds)}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, nargs="?", default=Path("build/bin/sinew"), help="the sinew command")
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 180), metavar=("FIRST", "END"),
                        help="from FIRST up to but not including END; by default 0 180")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many at once")
    parser.add_argument("--limit", type=float, default=3, help="seconds of processor time for each; by default 3")
    parser.add_argument("--show", type=int, metavar="SEED", help="only print that drawing as a model file")
    options = parser.parse_args()
    if options.show is not None:
        print(drawing(options.show).text(), end="")
        return 0
    if not 0 <= options.seeds[0] < options.seeds[1] or options.jobs < 1 or not 0 < options.limit < 1e6:
        parser.error("expected 0 <= FIRST < END, at least one job, and a positive limit")
    if not options.program.is_file():
        parser.error(f"{options.program} does not exist; expected the built sinew command")

    outcomes = []
    with ProcessPoolExecutor(options.jobs) as pool:
        work = functools.partial(attempt, options.program.resolve(), options.limit)
        for outcome in pool.map(work, range(*options.seeds)):
            outcomes.append(outcome)
            if outcome.verdict != PROVEN:
                print(outcome, flush=True)
    print_summary(outcomes)
    return int(any(outcome.verdict == WRONG for outcome in outcomes))


if __name__ == "__main__":
    sys.exit(main())
