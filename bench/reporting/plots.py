"""The docs' plots, as SVG. Each has its own light card, so that it reads on any page."""

import math
from html import escape

from .markdown import figure
from .names import GROWTH_SIZES
from .targets import Target, all_targets

INK, GRID, BLUE, ORANGE = "#1f2328", "#d0d7de", "#0969da", "#bc4c00"


def text(x, y, words, anchor="start", colour=INK):
    return (f'<text x="{x:.1f}" y="{y:.1f}" dy="0.35em" text-anchor="{anchor}" fill="{colour}">'
            f"{escape(words, quote=False)}</text>")


def line(points, colour, width=1, dashed=False):
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    dashes = ' stroke-dasharray="5 4"' if dashed else ""
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>'


def dot(x, y, colour):
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4.5" fill="{colour}"/>'


def card(width, height, title, shapes):
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{width}" height="{height}" rx="8" fill="#f6f8fa"/>',
        text(width / 2, 22, title, "middle"), *shapes, "</svg>\n"])


class LogAxis:
    """Maps whole decades that hold the values on to the pixels from `start` to `end`."""

    def __init__(self, values, start, end):
        self.low = math.floor(math.log10(min(values)))
        self.high = math.ceil(math.log10(max(values)))
        self.start, self.end = start, end

    def __call__(self, value):
        share = (math.log10(value) - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)

    def ticks(self):
        return [(self(10**power), f"{10**power:,}") for power in range(self.low, self.high + 1)]


def speedups(results):
    targets = [target for target in all_targets(results)
               if target.unit == Target.unit and target.measured is not None]
    across = LogAxis([1, 1000, *(target.measured for target in targets)], 385, 740)
    bottom = 48 + 24 * len(targets)
    shapes = []
    for x, label in across.ticks():
        shapes += [line([(x, 44), (x, bottom)], GRID), text(x, bottom + 14, label, "middle")]
    for row, target in enumerate(targets):
        y = 58 + 24 * row
        x, goal = across(target.measured), across(target.goal)
        colour = BLUE if target.is_met() else ORANGE
        shapes += [text(370, y, target.work, "end"), line([(across(1), y), (x, y)], colour, 10),
                   line([(goal, y - 9), (goal, y + 9)], INK, 2),
                   text(max(x, goal) + 7, y, figure(target.measured), colour=colour)]
    return card(800, bottom + 34, "Times as fast; the tick is the target", shapes)


def growth(results):
    def relative(key):
        ratios = [(size, results.ratio(f"growth/{size}", f"growth/{first}", key))
                  for size in GROWTH_SIZES]
        return [(size, ratio) for size, ratio in ratios if ratio]

    first, last = GROWTH_SIZES[0], GROWTH_SIZES[-1]
    curves = [("time", BLUE, relative("seconds")), ("memory", ORANGE, relative("peak_bytes"))]
    across = LogAxis(GROWTH_SIZES, 70, 470)
    up = LogAxis([1, last / first, *(ratio for *_, curve in curves for _, ratio in curve)], 290, 50)
    shapes = [text(270, 328, "segments", "middle"), text(85, 106, "dashed: in proportion")]
    for x, label in across.ticks():
        shapes += [line([(x, up.start), (x, up.end)], GRID), text(x, 306, label, "middle")]
    for y, label in up.ticks():
        shapes += [line([(across.start, y), (across.end, y)], GRID), text(60, y, label, "end")]
    shapes.append(line([(across(size), up(size / first)) for size in (first, last)], INK, 1, True))
    for row, (name, colour, curve) in enumerate(curves):
        points = [(across(size), up(ratio)) for size, ratio in curve]
        shapes += [line(points, colour, 2), *(dot(x, y, colour) for x, y in points),
                   text(85, 66 + 20 * row, name, colour=colour)]
    return card(520, 346, f"Cost, as a multiple of that of {first:,} segments", shapes)


PLOTS = {"speedups": speedups, "growth": growth}
