"""Our own search: annealing over the windows and the cranes' paths."""
