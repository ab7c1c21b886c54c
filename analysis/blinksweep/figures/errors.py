"""The ways in which drawing stops."""


class NothingToDraw(Exception):
    """The results cannot give this figure. The message stands in its place in the report."""


class UnreadableInput(Exception):
    """A damaged input file. The message is shown to the user."""


class BadStyle(Exception):
    """A style that cannot be used. The message is shown to the user."""
