"""What the package raises, and warns with."""


class InputError(ValueError):
    """The program refused what it was given. The message names the cause."""


class ProgramError(RuntimeError):
    """The program is missing, is of another release, or could not do its work."""


class BlinksweepWarning(UserWarning):
    """A warning of the program's."""
