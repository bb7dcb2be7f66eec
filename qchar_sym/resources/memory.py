"""The default memory budget."""

import os
from contextlib import suppress
from pathlib import Path

_MEMORY_IF_UNKNOWN = 8 << 30
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def default_memory_limit() -> int:
    """Three quarters of the memory that the machine, or its container, has to give."""
    sizes = []
    with suppress(AttributeError, ValueError, OSError):
        sizes.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(IndexError, ValueError, OSError):
        available = Path("/proc/meminfo").read_text().split("MemAvailable:")[1]
        sizes.append(1024 * int(available.split()[0]))
    for path in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            sizes.append(int(Path(path).read_text()))
    return min(sizes, default=_MEMORY_IF_UNKNOWN) * 3 // 4
