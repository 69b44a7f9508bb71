"""The process in which HiGHS runs. It is started as a script, and imports nothing of ours.

It reads one pickled job from standard input, and writes pickled (kind, value) messages to standard output.
"""

import math
import os
import pickle
import sys
import threading
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

Send = Callable[[str, Any], None]


def main() -> None:
    # Whatever the library prints must not land between the messages.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    job = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    lock = threading.Lock()

    def send(kind: str, value: Any) -> None:
        with lock:
            pickle.dump((kind, value), channel)
            channel.flush()

    _solve(job, send)
    os._exit(0)


def _exit_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def _solve(job: dict[str, Any], send: Send) -> None:
    highs = highspy.Highs()
    for name, value in job["options"].items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise ValueError(f"option {name} cannot be {value}")
    best_bound, nodes = -math.inf, 0

    def send_bound(bound: float) -> None:
        nonlocal best_bound
        if best_bound < bound < math.inf:
            best_bound = bound
            send("bound", bound)

    def send_progress(event: Any) -> None:
        nonlocal nodes
        send_bound(min(event.data_out.mip_dual_bound, event.data_out.mip_primal_bound))
        if event.data_out.mip_node_count > nodes:
            nodes = event.data_out.mip_node_count
            send("nodes", nodes)

    if job["wants_log"]:
        highs.cbLogging += lambda event: send("log", event.message)
    highs.cbMipImprovingSolution += lambda event: send("solution", np.array(event.data_out.mip_solution))
    highs.cbMipInterrupt += send_progress
    if _pass_model(highs, job["matrix"]) == highspy.HighsStatus.kError:
        send("end", ("kModelError", 0))
        return
    if job["start"] is not None:
        start = highspy.HighsSolution()
        start.col_value = job["start"]
        highs.setSolution(start)
    highs.run()

    info, status = highs.getInfo(), highs.getModelStatus().name
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        send("solution", np.array(highs.getSolution().col_value))
    if not job["matrix"]["integer"].any():
        if status == "kOptimal":
            send_bound(info.objective_function_value)
    elif status in ("kOptimal", "kTimeLimit", "kSolutionLimit"):
        send_bound(info.mip_dual_bound)
    send("end", (status, max(0, info.mip_node_count)))


def _pass_model(highs: Any, matrix: dict[str, Any]) -> Any:
    return highs.passModel(
        len(matrix["cost"]),
        len(matrix["row_lower"]),
        len(matrix["column"]),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        matrix["offset"],
        *(matrix[name] for name in ("cost", "lower", "upper", "row_lower", "row_upper")),
        *(matrix[name] for name in ("row_from", "column", "coefficient")),
        matrix["integer"].astype(np.int32),
    )


if __name__ == "__main__":
    main()
