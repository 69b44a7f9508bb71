"""The methods of Hsu et al. (2021): balanced zones, an order for the yard cranes, and a simulation."""
