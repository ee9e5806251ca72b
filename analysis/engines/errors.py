"""What an engine raises when the fault lies in its input, not in the program."""


class ModelError(ValueError):
    """The model or file cannot be used. The message is a sentence that names the cause."""


class LimitError(ModelError):
    """The model is sound, but solving it would pass a stated limit of size, memory or time."""


class InputError(ModelError):
    """A fault in one input, which the editor names beside its field.

    `InputError("It must be from 10 to 170 degrees.", "crossings", 2, "angle_deg")`. Raised in a
    validator, the path starts at the model being validated; anywhere else, at the top.
    """

    def __init__(self, message: str, *path: str | int) -> None:
        super().__init__(message)
        self.path = path
