"""Entry point of `blinksweep plot`, which passes its summary on standard input."""

import gc
import logging
import sys
import warnings

if __name__ == "__main__":
    # Before the import: matplotlib chatters about its font cache and about read-only homes.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    if not sys.warnoptions:
        warnings.simplefilter("ignore")

    # Figures are made of many small objects that live long, so frequent collections find little.
    gc.set_threshold(200_000)

    from blinksweep.figures.command import main

    status = main(sys.argv[1:])
    gc.freeze()  # spares the collection at exit
    sys.exit(status)
