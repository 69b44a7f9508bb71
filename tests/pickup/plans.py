"""Plans written by hand, and one small block with a valid plan."""

from tests.pickup.samples import pickup
from yardopt import PickupPlan


def planned(*retrievals):
    """Each is (container, crane's number, start[, relocations]); "b2 c3" moves b to stack 2 and c to 3."""
    return PickupPlan(retrievals=[_retrieval(*retrieval) for retrieval in retrievals])


def _retrieval(container, crane, start, moves=""):
    relocations = [{"container": move[0], "to_stack": int(move[1:])} for move in moves.split()]
    return {"container": container, "crane": f"Y{crane}", "start": start, "relocations": relocations}


BLOCK = pickup(
    {1: "abc,de,", 2: "f,,", 5: "gh,,"},
    [("a", 0, 1), ("b", 20, 2), ("f", 10, 1), ("g", 3, 1)],
    cranes=[1, (6, 2)],
    bays=6,
    delay_cost=0.5,
    free_stay=15,
    max_stay=40,
)
RETRIEVALS = {"a": ("a", 1, 0, "c2 b3"), "b": ("b", 1, 25), "f": ("f", 1, 35), "g": ("g", 2, 3, "h2")}
PLAN = planned(*RETRIEVALS.values())
