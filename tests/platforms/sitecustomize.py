"""Makes Linux look like the system that PRETEND names, darwin or win32, in every Python it starts.

Python imports this file if its folder is on PYTHONPATH. Only spikedyn's modules are told the other
name and refused Unix's modules, since the libraries were built for Linux.
"""

import builtins
import ctypes
import os
import signal
import sys

SYSTEM = os.environ["PRETEND"]


def is_ours(namespace):
    return getattr((namespace or {}).get("__spec__"), "name", "").startswith("spikedyn")


class Platform(str):
    __hash__ = str.__hash__

    def __eq__(self, other):
        return (SYSTEM if is_ours(sys._getframe(1).f_globals) else str(self)) == other

    def __ne__(self, other):
        return (SYSTEM if is_ours(sys._getframe(1).f_globals) else str(self)) != other


def without_unix(name, globals=None, *others, load=builtins.__import__, **options):
    if name in ("fcntl", "grp", "pwd", "resource", "termios") and is_ours(globals):
        raise ModuleNotFoundError(f"No module named {name!r}")
    return load(name, globals, *others, **options)


def remove(holder, names):
    for name in names.split():
        if hasattr(holder, name):
            delattr(holder, name)


def without_glibc(library, name, look_up=ctypes.CDLL.__getitem__):
    if name in ("prctl", "mallopt"):
        raise AttributeError(name)
    return look_up(library, name)


sys.platform = Platform(sys.platform)
ctypes.CDLL.__getitem__ = without_glibc
# macOS has fork, but its libraries may crash after one, so it counts as missing there too.
remove(os, "fork memfd_create sched_getaffinity sched_setaffinity")
os.process_cpu_count = os.cpu_count  # as Python 3.13 defines it where there is no affinity

if SYSTEM == "darwin":
    import psutil

    remove(psutil.Process, "io_counters cpu_affinity")
else:
    builtins.__import__ = without_unix
    remove(os, "killpg posix_spawn register_at_fork setsid wait4")
    remove(signal, "SIGALRM SIGBUS SIGHUP SIGKILL SIGXCPU alarm")
