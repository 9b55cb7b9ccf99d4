"""The latest result of each benchmark, by name."""

import json
import re

SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1}
SETTINGS = re.compile(r"/(iterations:\d+|min_time:[\d.]+s?|repeats:\d+|real_time)")
BOOKKEEPING = {
    "aggregate_name", "aggregate_unit", "cpu_time", "error_occurred", "family_index", "iterations",
    "name", "per_family_instance_index", "real_time", "repetition_index", "repetitions", "run_name",
    "run_type", "threads", "time_unit",
}


def record_of(entry, context):
    """Its time in seconds, its counters, and the run that it is from."""
    origin = {"run": context["date"], "machine": context.get("sinew", "an unknown machine")}
    if entry.get("error_occurred"):
        return {"error_message": entry["error_message"], **origin}
    record = {"seconds": entry["real_time"] * SECONDS[entry["time_unit"]]}
    record.update((key, value) for key, value in entry.items() if key not in BOOKKEEPING)
    return {key: rounded(value) for key, value in record.items()} | origin


def rounded(value):
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() else float(f"{value:.5g}")


class Results:
    def __init__(self, path):
        self.path = path
        self.records = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}

    def merge(self, path):
        """Of repeated runs, the median comes last and is kept."""
        output = json.loads(path.read_text(encoding="utf-8"))
        for entry in output["benchmarks"]:
            if entry.get("aggregate_name", "median") == "median":
                name = SETTINGS.sub("", entry["run_name"])
                self.records[name] = record_of(entry, output["context"])

    def save(self):
        lines = [f"{json.dumps(name)}: {json.dumps(record)}"
                 for name, record in sorted(self.records.items())]
        self.path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")

    def failures(self):
        return [(name, record["error_message"])
                for name, record in self.records.items() if "error_message" in record]

    def real_files(self) -> list[str]:
        """The SWC files that have been raced against voxels."""
        return sorted({name.split("/")[1] for name in self.records if ".swc/" in name})

    def get(self, name, key="seconds"):
        """None if the benchmark has not run, or has failed."""
        return self.records.get(name, {}).get(key)

    def ratio(self, above, below, key="seconds"):
        """None unless both are from one run: a machine's speed drifts between runs."""
        numerator, denominator = self.get(above, key), self.get(below, key)
        if numerator is None or not denominator or self.get(above, "run") != self.get(below, "run"):
            return None
        return numerator / denominator
