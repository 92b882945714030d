"""Failures of the flow that are not the user's input."""


class ToolError(Exception):
    """A tool is missing, too old, or failed. The message says what to do."""
