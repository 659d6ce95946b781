"""Reading a file takes time and memory in proportion to its rows, up to a million."""

import gzip
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

import sfm_teach as sfm

SIZES = (100_000, 1_000_000)
FORMS = {
    "PeTrack text": ("# framerate: 25 fps\n# id frame x/cm y/cm z/cm\n", {"sep": " "}),
    "CSV with decimal commas": ("25 fps\nid;frame;x [cm];y [cm];z [cm]\n", {"sep": ";", "decimal": ","}),
    "CSV with dates, in gzip": ("id,time,x [cm],y [cm],z [cm]\n", {}),
}


def write(path: Path, rows: int, form: str) -> None:
    """People who walk for ten seconds each, four of them entering every second."""
    person, step = np.divmod(np.arange(rows), 250)
    sway = np.random.default_rng(0).normal(0, 0.3, (2, rows))
    columns = [person, 6 * person + step, 5 * step + sway[0], person % 40 * 10 + sway[1], np.full(rows, 175)]
    header, style = FORMS[form]
    table = pd.DataFrame(dict(enumerate(columns))).round(3)
    if "dates" in form:
        table[1] = pd.to_datetime(40 * table[1], unit="ms", origin="2024-05-01")
    text = (header + table.to_csv(header=False, index=False, **style)).encode()
    path.write_bytes(gzip.compress(text, 1) if "gzip" in form else text)


def cost(path: Path) -> tuple[float, float]:
    """CPU seconds, and the peak of memory in bytes. Tracing is slow, so it gets a reading of its own."""
    read = sfm.read_trajectories
    start = time.process_time()
    read(path)
    seconds = time.process_time() - start
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def main() -> None:
    print("| File | Rows | CPU time (s) | Peak memory (MB) | Time per row | Memory per row |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "walk.txt"
        for form in FORMS:
            per_row = []
            for rows in SIZES:
                write(path, rows, form)
                seconds, peak = cost(path)
                per_row.append(np.array([seconds, peak]) / rows)
                slower, larger = per_row[-1] / per_row[0]
                ratios = f"{slower:.2f} × | {larger:.2f} ×"
                print(f"| {form} | {rows:,} | {seconds:.1f} | {peak / 1e6:.0f} | {ratios} |")
    print(f"The last two columns are relative to {SIZES[0]:,} rows. Linear growth gives 1.")


if __name__ == "__main__":
    main()
