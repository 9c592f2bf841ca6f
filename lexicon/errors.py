"""The one base of every error that Showtell reports to its user. It lives in the lowest folder so that all share it."""


class ShowtellError(Exception):
    """The job failed. The message says what was wrong, where, and what to do."""


class BadInput(ShowtellError):
    """A file, line or option cannot be used as it is."""
