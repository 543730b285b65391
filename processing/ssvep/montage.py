"""Which channels of a large cap the flicker is decoded from."""

from collections.abc import Sequence

MAX_CHANNELS = 12
REAR = "oz o1 o2 poz po3 po4 po7 po8 iz pz p3 p4 p1 p2 p7 p8 p5 p6 cpz".split()  # noqa: SIM905


def rear_channels(names: Sequence[str]) -> list[str]:
    """All of a small cap. Of a large one, those nearest the visual cortex, if names tell them."""
    by_name = {name.casefold(): name for name in names}
    rear = [by_name[name] for name in REAR if name in by_name][:MAX_CHANNELS]
    if len(names) <= MAX_CHANNELS or len(rear) < 3:
        return list(names)
    return [name for name in names if name in rear]
