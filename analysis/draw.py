"""Entry point of `blinksweep plot`, which passes its summary on standard input."""

import logging
import sys
import warnings

if __name__ == "__main__":
    # Before the import: matplotlib chatters about its font cache and about read-only homes.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    if not sys.warnoptions:
        warnings.simplefilter("ignore")

    from blinksweep_figures.command import main

    sys.exit(main(sys.argv[1:]))
