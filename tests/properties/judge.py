"""Every way to solve an instance, and what each owes to the enumerated optimum."""

import math
from itertools import product

import yardopt
from tests.appointments.brute_force import least_waiting
from tests.loading import brute_force as loading
from tests.pickup import brute_force as pickup
from tests.relay import brute_force as relay
from tests.unloading import brute_force as unloading
from yardopt.problems import problem_named

_ENUMERATIONS = {
    "unloading": unloading.optimum,
    "loading": loading.optimum,
    "relay": relay.optimum,
    "appointments": least_waiting,
    "pickup": pickup.optimum,
}
_MILPS, _NATIVE = ("highs", "cpsat"), ("cp", "cp-plain")
# The refusals that a valid, tiny instance may meet.
_STATED_REASONS = (
    "use a larger time_unit",
    "or a larger time_unit",
    "today's windows",
    "too large for CP-SAT",
)


def optimum(instance):
    """None if there is no plan."""
    return _ENUMERATIONS[instance.problem](instance)


def ways_to_solve(problem):
    """Options for `solve`: each method, and each model in each formulation, warm and cold."""
    ways = []
    for method in problem_named(problem).methods:
        if method in _MILPS + _NATIVE:
            formulations = ["tight", "paper"] if method in _MILPS and problem != "pickup" else ["tight"]
            for formulation, warm_start in product(formulations, (True, False)):
                ways.append({"method": method, "formulation": formulation, "warm_start": warm_start})
        elif method == "auto":
            ways.append({"method": method})
        else:
            ways.append({"method": method, "iterations": 2000 if method in ("search", "replay") else 2})
    return ways


def is_exact(problem, way):
    """The model of `appointments` only estimates the waiting."""
    return way["method"] == "auto" or (way["method"] in _MILPS + _NATIVE and problem != "appointments")


def leeway(instance, value):
    """The checker's tolerance, and what rounding each time of a plan can add to its objective."""
    if instance.problem == "appointments":
        return 1e-6 + 1e-5 * value
    if instance.problem == "relay":
        price = (instance.weights.makespan + instance.weights.waiting) / instance.horizon
    else:
        price = getattr(instance, "delay_cost", 0) + getattr(instance, "truck_weight", 0)
    rounding = 1e-9 + 4 * math.ulp(_largest(instance.to_dict()))
    return 2e-6 + 1e-13 * value + price * instance.job_count * rounding


def _largest(value):
    """Of the floats, among which are all times."""
    if isinstance(value, dict | list):
        return max(map(_largest, value.values() if isinstance(value, dict) else value), default=0.0)
    return value if isinstance(value, float) else 0.0


def attempt(instance, options):
    """A result, or None after a refusal that states its reason."""
    try:
        return yardopt.solve(instance, **options)
    except yardopt.InputError as error:
        if any(reason in str(error) for reason in _STATED_REASONS):
            return None
        raise


def fault_in(instance, result, best, owes_proof):
    """How the result contradicts the optimum `best`, or fails to explain itself. None if it does neither."""
    if result.plan is None and not result.notes:
        return f"{result.status} without a reason"
    if result.plan is not None:
        verdict = yardopt.check(instance, result.plan.to_dict())
        if verdict.objective != result.objective:
            return f"objective {result.objective}, but the checker says {verdict.to_dict()}"
    if best is None and result.plan is not None:
        return f"a plan of {result.objective}, but enumeration finds none"
    if best is not None and (fault := _against_optimum(result, best, leeway(instance, best))):
        return f"{fault}, but the optimum is {best}"
    if owes_proof and result.status not in ("optimal", "infeasible"):
        return f"no proof: objective {result.objective}, bound {result.bound}, optimum {best}, {result.notes}"
    return None


def _against_optimum(result, best, slack):
    if result.status == "infeasible":
        return "infeasible"
    # A result caps its last bound at its objective, so the earlier ones are read too.
    bound = max((point.bound for point in result.history if point.bound is not None), default=0)
    if max(bound, result.bound or 0) > best + slack:
        return f"{result.status} with a bound of {max(bound, result.bound or 0)}"
    if result.objective is not None and result.objective < best - slack:
        return f"a plan of {result.objective}"
    return None
