"""A count with its noun, for messages of every layer."""


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}" + "s" * (count != 1)
