"""Exit codes. Zero means that a plan was found, or is valid."""

NO_VALID_PLAN = 1
BAD_INPUT = 2
INTERRUPTED = 130
