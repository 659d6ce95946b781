from interrupting import ctrl_c  # noqa: F401
