"""Ctrl-C as a request, for work that must reach a good place to stop."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class HeldCtrlC:
    """A signal handler that only notes the press, and tells the holds within it."""

    def __init__(self) -> None:
        self.pressed = False
        self.listeners: list[Callable[[], None]] = []

    def __call__(self, *_: object) -> None:
        self.pressed = True
        for listener in self.listeners:
            listener()


@contextmanager
def holding_ctrl_c(on_press: Callable[[], None] = lambda: None) -> Iterator[HeldCtrlC]:
    """Within the block, Ctrl-C raises nothing. Holds may nest, and an inner one hears of an earlier press.

    Python gives signals to the main thread only. A caller's own handler, or choice to ignore them, stands.
    """
    on_main_thread = threading.current_thread() is threading.main_thread()
    former = signal.getsignal(signal.SIGINT) if on_main_thread else None
    hold = former if isinstance(former, HeldCtrlC) else HeldCtrlC()
    hold.listeners.append(on_press)
    try:
        if former is signal.default_int_handler:
            signal.signal(signal.SIGINT, hold)
        if hold.pressed:
            on_press()
        yield hold
    finally:
        hold.listeners.pop()
        if former is signal.default_int_handler:
            signal.signal(signal.SIGINT, former)
