"""The methods of Li et al. (2026): a slot for each inbound container, and a rule for the cranes."""
