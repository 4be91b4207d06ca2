"""The warning that the library gives when the data force an assumption."""


class AssumptionWarning(UserWarning):
    """A result rests on an assumption that the caller did not ask for; the message names it."""
