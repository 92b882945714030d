"""The one exception that stands for a caller's mistake."""


class InputError(ValueError):
    """Bad usage or bad input. The message is one line that names the cause and the legal values."""
