"""The benchmark harness: suites of runs, each in its own process, and the tables made from them."""
