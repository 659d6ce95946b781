"""The sizes beyond which input is taken for a slip of scale. docs/limits.md explains each."""

SHORTEST_STEP = 1e-7  # s
MOST_STEPS = 100_000_000  # in one run
