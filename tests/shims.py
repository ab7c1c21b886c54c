"""Libraries that, preloaded, make the local disk behave as another file system, or watch it."""

import contextlib
import os
import subprocess
import sys

from harness import ROOT


def preload(folder, *names):
    """The environment that puts these of tests/cli/*.cpp before the C library."""
    libraries = [str(folder / f"{name}.so") for name in names]
    for name, library in zip(names, libraries):
        subprocess.run([os.environ.get("CXX", "c++"), "-shared", "-fPIC",
                        ROOT / f"tests/cli/{name}.cpp", "-o", library], check=True)
    return {"LD_PRELOAD": ":".join(libraries)}


# While a rank writes, HDF5 cannot have its lock, and gives up at once.
READER = """
import sys, h5py
while True:
    try:
        file = h5py.File(sys.argv[1])
        break
    except OSError:
        pass
print("open", flush=True)
sys.stdin.read()
"""


@contextlib.contextmanager
def open_in_h5py(results, variables):
    """Another process opens the file as soon as it can, and keeps it open."""
    environment = {**os.environ, "HDF5_USE_FILE_LOCKING": "TRUE", **variables}
    with subprocess.Popen([sys.executable, "-c", READER, results], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True, env=environment) as reader:
        try:
            assert reader.stdout.readline() == "open\n"
            yield
        finally:
            reader.kill()
