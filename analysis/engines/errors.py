"""What an engine raises when the fault lies in its input, not in the program."""


class ModelError(ValueError):
    """The model or file cannot be used. The message is a sentence that names the cause."""


class LimitError(ModelError):
    """The model is sound, but solving it would pass a stated limit of size, memory or time."""
