"""Long work as generators that yield every few milliseconds, so that it can share cores and be stopped."""

import math
import threading
from collections.abc import Callable, Generator, Iterator, Sequence

Steps = Iterator[None]

_POLL_SECONDS = 0.05


def in_parallel(workers: Sequence[Steps], stop: Callable[[], bool]) -> None:
    """Run each worker on a thread of its own until it ends or `stop` is true. An error ends all of them.

    A generator that is stopped is then closed, which is its chance to hand in what it has.
    """
    errors: list[BaseException] = []

    def work(steps: Steps) -> None:
        try:
            while not (errors or stop()):
                next(steps)
            if isinstance(steps, Generator):
                steps.close()
        except StopIteration:
            pass
        except BaseException as error:
            errors.append(error)

    threads = [threading.Thread(target=work, args=(steps,), name="yardopt") for steps in workers[1:]]
    for thread in threads:
        thread.start()
    work(workers[0])
    for thread in threads:
        # Waiting in short spells lets Python run its signal handlers.
        while thread.is_alive():
            thread.join(_POLL_SECONDS)
    if errors:
        raise errors[0]


def taking_turns(leader: Steps, follower: Steps, share: float, timer: Callable[[], float]) -> Steps:
    """Give the follower that share of what `timer` counts, while it has work. Ends with the leader."""
    owed = 0.0
    while True:
        followers_turn, began = owed > 0, timer()
        try:
            next(follower if followers_turn else leader)
        except StopIteration:
            if not followers_turn:
                return
            owed = -math.inf
        owed += (share - followers_turn) * (timer() - began)
        yield
