"""CPU time and memory of a task, measured so that a busy machine spoils the ratios little."""

import os
import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np

ROUNDS = 3


def in_turns(*tasks: Callable[[], Any]) -> tuple[list[float], list[Any]]:
    """The least CPU time of each task, and its result. They take turns, so that other load hits all alike."""
    seconds, results = np.zeros((ROUNDS, len(tasks))), [None] * len(tasks)
    for turn, task in np.ndindex(seconds.shape):
        start = time.process_time()
        results[task] = tasks[task]()
        seconds[turn, task] = time.process_time() - start
    return seconds.min(axis=0).tolist(), results


def peak(task: Callable[[], Any]) -> int:
    """The most memory in use, in bytes. Tracing is slow, so it gets a run of its own."""
    tracemalloc.start()
    task()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def growth(pairs: dict[str, list[Callable[[], Any]]], sizes: tuple[int, int]) -> None:
    """Print what each task costs at the larger size, and per row against the smaller."""
    print(f"| {sizes[1]:,} rows | CPU time (s) | Peak memory (MB) | Time per row | Memory per row |")
    print("|---|---|---|---|---|")
    for name, pair in pairs.items():
        seconds, memory = in_turns(*pair)[0], [peak(task) for task in pair]
        slower, larger = (cost[1] / cost[0] * sizes[0] / sizes[1] for cost in (seconds, memory))
        ratios = f"{slower:.2f} × | {larger:.2f} ×"
        print(f"| {name} | {seconds[1]:.2f} | {memory[1] / 1e6:.0f} | {ratios} |", flush=True)
    print(f"The last two columns are relative to {sizes[0]:,} rows. Linear growth gives 1.")
    if hasattr(os, "getloadavg"):
        print(f"Load over the last five minutes: {os.getloadavg()[1]:.1f} on {os.cpu_count()} cores.")
