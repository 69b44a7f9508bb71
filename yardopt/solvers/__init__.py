"""Runs models in HiGHS and CP-SAT. Knows no problem."""
