"""Who goes first when the cores are few. Nothing here needs an administrator, or may fail."""

import ctypes
import os
import platform
import struct
import sys
from contextlib import suppress

_NICENESS = 5
"""Mild, so that another busy program cannot starve the decoder."""
_BELOW_NORMAL, _ABOVE_NORMAL = 0x4000, 0x8000
_SCHED_SETATTR = {"x86_64": 314, "aarch64": 274}
_SHORT_SLICE_NS, _LONG_SLICE_NS = 500_000, 10_000_000


def give_way() -> None:
    """For the worker, whose decisions can wait a millisecond. It cannot be taken back."""
    if sys.platform == "win32":
        _set_class(_BELOW_NORMAL)
    else:
        with suppress(OSError):
            os.nice(_NICENESS)
            _ask_for_slice(_LONG_SLICE_NS)


def go_first() -> None:
    """For the subject's window, which needs little time but needs it at once."""
    _set_class(_ABOVE_NORMAL)
    with suppress(OSError):
        _ask_for_slice(_SHORT_SLICE_NS)


def _ask_for_slice(slice_ns: int) -> None:
    """Since Linux 6.12, a thread that wakes interrupts one whose time slice is longer.

    Older kernels ignore the request, and glibc before 2.41 has no name for sched_setattr.
    """
    if sys.platform == "linux" and sys.maxsize > 2**32:
        number = _SCHED_SETATTR.get(platform.machine())
        if number and os.sched_getscheduler(0) == os.SCHED_OTHER:
            # size, policy, flags, niceness, priority, runtime, deadline, period
            wish = struct.pack("IIQiIQQQ", 48, os.SCHED_OTHER, 0, os.nice(0), 0, slice_ns, 0, 0)
            ctypes.CDLL(None).syscall(ctypes.c_long(number), 0, wish, 0)


def _set_class(priority_class: int) -> None:
    if sys.platform == "win32":
        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, priority_class)
