"""The errors that Python has no class for."""

__all__ = ["LimitExceeded", "ReadError", "TimeLimitExceeded", "WriteError"]


class ReadError(ValueError, OSError):
    """A file is missing, unreadable or malformed. The message gives the place."""


class WriteError(ValueError, OSError):
    """A file could not be written. An older one of that name is as it was."""


class LimitExceeded(ValueError):
    """The job is too large. For memory, the error is MemoryError instead."""


class TimeLimitExceeded(LimitExceeded, TimeoutError):
    """The call has run for longer than its `time_limit`."""
