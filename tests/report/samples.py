"""A small plan of each problem, the same under awkward names, and a large one."""

import json

import yardopt
from tests.support import INSTANCES, shipped_result
from yardopt.problems import PROBLEMS

SMALL = {
    "unloading": "unloading-10-2-4",
    "loading": "loading-6-3",
    "relay": "relay-2x12",
    "appointments": "appointments-3-3",
    "pickup": "pickup-6-4-2",
}
LARGE = {
    "unloading": {"tasks": 3000, "cranes": 5, "trucks": 20, "bays": 40},
    "loading": {"containers": 3000, "yard_cranes": 4, "quay_cranes": 3, "trucks": 40},
    "relay": {"inbound": 300, "transfers": 1200, "outbound": 1500, "horizon": 1440},
    "appointments": {"vessels": 3000, "blocks": 3, "load": 0.002},
    "pickup": {"trucks": 3000, "bays": 300, "cranes": 4, "max_stay": 0},
}
MARKUP = "</script></title><img src=x onerror=alert(1)>"
# Short ones reach the charts whole.
AWKWARD = [r"$\frac$", "_a", "<b>&lt;", '" id="\'', "--><i>", "a\nb\x00\x1b", "岸桥", MARKUP, "long" * 80]


def small(problem):
    return yardopt.read(INSTANCES / f"{SMALL[problem]}.json"), shipped_result(SMALL[problem])


def large(problem):
    instance = yardopt.generate(problem, **LARGE[problem])
    return instance, yardopt.solve(instance, method="search", iterations=1, threads=1, time_limit=600)


def renamed(problem, texts=AWKWARD):
    """Each id becomes one of the texts in turn, with a number. Returns the new ids too."""
    fields, result = json.loads((INSTANCES / f"{SMALL[problem]}.json").read_text()), small(problem)[1]
    records = [record for own in fields.values() if isinstance(own, list) for record in own]
    ids = [record["id"] for record in records if isinstance(record, dict) and "id" in record]
    names = {old: f"{texts[k % len(texts)]}{k}" for k, old in enumerate(ids)}

    def swapped(value):
        if isinstance(value, dict):
            return {names.get(key, key): swapped(own) for key, own in value.items()}
        if isinstance(value, list):
            return [swapped(own) for own in value]
        return names.get(value, value) if isinstance(value, str) else value

    instance = PROBLEMS[problem].instance_type(**swapped(fields) | {"name": f"{MARKUP}$^$\x02"})
    foreign = {"method": "<u>{}", "notes": [MARKUP, "{{ 1 + 1 }}"], "plan": swapped(result["plan"])}
    return instance, foreign, list(names.values())
