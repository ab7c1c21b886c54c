"""Says what keeps this interpreter from drawing. Arguments name more modules that it needs.

Any Python 3 must be able to run this.
"""

import importlib
import re
import sys


def fault() -> str:
    if sys.hexversion < 0x03090000:
        return "is Python " + sys.version.split()[0]
    for name in ["numpy", "matplotlib", "jinja2"] + sys.argv[1:]:
        try:
            module = importlib.import_module(name)
        except Exception as error:
            return "cannot import {} ({})".format(name, " ".join(str(error).split())[:150])
        if name == "matplotlib":
            if [int(part) for part in re.findall(r"\d+", module.__version__)[:2]] < [3, 5]:
                return "has matplotlib " + str(module.__version__)
    return ""


if __name__ == "__main__":
    found = fault()
    print(found)
    sys.exit(1 if found else 0)
