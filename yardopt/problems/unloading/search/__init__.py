"""The compiled search: annealing over sweeps and over lists."""
