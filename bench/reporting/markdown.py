"""Numbers and tables as the docs show them."""

import math


def figure(value, scale=1):
    """A count in full; a measurement to three digits."""
    if value is None:
        return "–"
    if not math.isfinite(value):
        return "∞"
    if value == 0 or (isinstance(value, int) and scale == 1):
        return f"{value:,}".replace("-", "−")
    value = float(f"{value * scale:.3g}")
    decimals = max(0, 2 - math.floor(math.log10(abs(value))))
    return f"{value:,.{decimals}f}"


def table(header, rows, labels=1):
    """The first `labels` columns are words; the others are aligned as numbers."""
    rule = ["---"] * labels + ["--:"] * (len(header) - labels)
    return "\n".join("| " + " | ".join(cells) + " |" for cells in [header, rule, *rows])
