"""The shipped weeks on which both measurements are made."""

import yardopt
from benchmarks.publishing import ROOT
from yardopt import AppointmentsInstance, AppointmentsPlan


def example(name: str) -> tuple[AppointmentsInstance, AppointmentsPlan]:
    instance = yardopt.read(ROOT / "instances" / f"{name}.json")
    plan = yardopt.read_result(ROOT / "instances" / f"{name}.result.json").plan
    assert isinstance(instance, AppointmentsInstance) and isinstance(plan, AppointmentsPlan)
    return instance, plan
