"""Solves with every method. As a script it does so on several threads at once, and prints the plans."""

import gc
import json
from concurrent.futures import ThreadPoolExecutor

import yardopt
from tests.promises.cases import METHODS, ON_A_SOLVER, solve
from tests.solvers.smallest import smallest
from yardopt.problems import PROBLEMS


def answer(problem, method):
    options = {"seed": 7, "threads": 1, "time_limit": 10**6}
    if (problem, method) in ON_A_SOLVER:
        # The solver alone chooses among these instances' many best plans.
        result = yardopt.solve(smallest(problem), method, iterations=30, warm_start=False, **options)
    else:
        result = solve(problem, method, iterations=300 if method in ("auto", "search") else 3, **options)
    return json.loads(json.dumps([result.objective, result.to_dict()["plan"]]))


if __name__ == "__main__":
    # Nothing is loaded yet, so the threads also import at once: different problems, and different solvers.
    pairs = sorted(METHODS, key=lambda pair: list(PROBLEMS[pair[0]].methods).index(pair[1]))
    with ThreadPoolExecutor(len(PROBLEMS)) as pool:
        answers = list(pool.map(lambda pair: answer(*pair), pairs))
    assert gc.isenabled()
    print(json.dumps({" ".join(pair): found for pair, found in zip(pairs, answers, strict=True)}))
