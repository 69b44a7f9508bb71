"""The Pyomo models. formulations/appointments.md describes them."""
