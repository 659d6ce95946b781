"""The sizes beyond which input is taken for a slip of scale. docs/limits.md explains each."""

MOST_PEOPLE = 2_000_000
MOST_PAIRS, MOST_PAIRS_EACH = 4_000_000, 150  # listed at one time: in all, or per person if that is more
MOST_RIVALS = 8_000_000  # pairs of wall pieces that lie close together
LARGEST_RADIUS = 5.0  # m
HIGHEST_SPEED = 50.0  # m/s, as a desired speed
WIDEST_DOOR = 40.0  # m
WIDE_FLOOR, MOST_ON_WIDE_FLOOR = 50.0, 200_000  # m, and people who fill it at a given density
MOST_SEGMENTS = 250_000
LONGEST_WALLS = 1e6  # m in all
MOST_WAYPOINTS, MOST_ROUTES = 10_000, 40_000_000
SHORTEST_STEP = 1e-7  # s
MOST_STEPS = 100_000_000  # in one run


def refuse_people(people: float) -> None:
    if people > MOST_PEOPLE:
        raise ValueError(
            f"That makes {people:,.0f} people, and a scene takes at most {MOST_PEOPLE:,}. "
            "Take fewer, and check that lengths are in metres."
        )


def most_pairs(people: int) -> int:
    return max(MOST_PAIRS, MOST_PAIRS_EACH * people)


def refuse_pairs(pairs: float, limit: int, of: str) -> None:
    if pairs > limit:
        raise ValueError(
            f"There are about {pairs:,.0f} pairs of {of}, and the limit is {limit:,}. Check that "
            "positions and ranges are in metres, or take fewer people, simpler walls or a shorter range."
        )
