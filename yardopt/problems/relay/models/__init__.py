"""The Pyomo and CP-SAT models."""
