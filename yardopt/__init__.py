"""Checked plans and proved gaps for container-terminal operations."""

from yardopt.api.checking import check
from yardopt.api.comparing import compare
from yardopt.api.fitting import ArrivalFit, fit_arrivals
from yardopt.api.generating import generate, schema
from yardopt.api.modelling import build_model, export_model, solve_model
from yardopt.api.reading import read, read_plan, read_result
from yardopt.api.reporting import write_report
from yardopt.api.solving import replay, solve
from yardopt.api.writing import write
from yardopt.core.errors import InputError, ModelTooLargeError, SolverError
from yardopt.core.records import Instance, Plan
from yardopt.core.result import Interrupted, Result
from yardopt.core.run import Progress
from yardopt.core.verdict import Verdict
from yardopt.core.version import __version__
from yardopt.problems.appointments import AppointmentsInstance, AppointmentsPlan
from yardopt.problems.loading import LoadingInstance, LoadingPlan
from yardopt.problems.pickup import PickupInstance, PickupPlan
from yardopt.problems.relay import RelayInstance, RelayPlan
from yardopt.problems.unloading import UnloadingInstance, UnloadingPlan

__all__ = [
    "AppointmentsInstance",
    "AppointmentsPlan",
    "ArrivalFit",
    "InputError",
    "Instance",
    "Interrupted",
    "LoadingInstance",
    "LoadingPlan",
    "ModelTooLargeError",
    "PickupInstance",
    "PickupPlan",
    "Plan",
    "Progress",
    "RelayInstance",
    "RelayPlan",
    "Result",
    "SolverError",
    "UnloadingInstance",
    "UnloadingPlan",
    "Verdict",
    "__version__",
    "build_model",
    "check",
    "compare",
    "export_model",
    "fit_arrivals",
    "generate",
    "read",
    "read_plan",
    "read_result",
    "replay",
    "schema",
    "solve",
    "solve_model",
    "write",
    "write_report",
]
