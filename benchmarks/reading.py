"""Reading a file takes time and memory in proportion to its rows, up to a million."""

import gzip
import tempfile
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from _cost import growth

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


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        pairs = {form: [] for form in FORMS}
        for number, (form, rows) in enumerate(product(FORMS, SIZES)):
            write(path := Path(folder, f"{number}.txt"), rows, form)
            pairs[form].append(partial(sfm.read_trajectories, path))
        growth(pairs, SIZES)


if __name__ == "__main__":
    main()
