"""The Pyomo model. formulations/pickup.md describes it."""
