"""The `search` method, and the short search that warm-starts the exact methods."""

from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel
from yardopt.problems.appointments.incumbent import Incumbent
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.opening import opening
from yardopt.problems.appointments.search.chain import Chain
from yardopt.problems.appointments.search.estimate import new_estimator
from yardopt.problems.appointments.search.polish import Freedom

_EVERYTHING = Freedom()
_WARM_START_SHARE = 0.2


def solve_search(instance: AppointmentsInstance, run: Run) -> None:
    search(opening(instance, run))


def chains(incumbent: Incumbent, freedom: Freedom = _EVERYTHING, share: float = 1) -> list[Steps]:
    """One for each thread. They improve the best plan, with that share of the iterations or the time left."""
    estimator, threads = new_estimator(incumbent.instance, incumbent.terminal), incumbent.run.options.threads
    return [Chain(incumbent, estimator, index, freedom, share).steps() for index in range(threads)]


def search(incumbent: Incumbent, freedom: Freedom = _EVERYTHING, share: float = 1) -> None:
    in_parallel(chains(incumbent, freedom, share), incumbent.settled)


def warm_start(incumbent: Incumbent) -> None:
    """After `opening`, leave a good plan in `incumbent.best` for an exact method to start from."""
    search(incumbent, share=_WARM_START_SHARE)
