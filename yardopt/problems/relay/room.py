"""Lack of room is the one way for a shift to have no plan."""

from yardopt.problems.relay.instance import RelayInstance


def lack_of_room(instance: RelayInstance) -> str | None:
    if len(instance.inbound) <= instance.room:
        return None
    places = len(instance.blocks) * instance.landside_bays * instance.bay_capacity
    count, taken = len(instance.inbound), places - instance.room
    inbound = "There is 1 inbound container" if count == 1 else f"There are {count:,} inbound containers"
    return (
        f"{inbound}, but room for {instance.room:,}: "
        f"the landside bays hold {places:,}, and {taken:,} {'is' if taken == 1 else 'are'} there already."
    )
