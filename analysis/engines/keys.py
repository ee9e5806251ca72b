"""The one-word keys by which the parts of a network or a net name each other."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated

from pydantic import Field, ValidationError

from analysis.engines.errors import InputError, ModelError
from analysis.engines.inputs import gettext_noop as _

LONGEST_KEY, LONGEST_LABEL = 60, 200
Key = Annotated[str, Field(pattern=r"^[\w-]+$", max_length=LONGEST_KEY)]
Label = Annotated[str, Field(max_length=LONGEST_LABEL)]


def refuse_repeats(keys: Iterable[str], table: str, taken: Iterable[str] = ()) -> None:
    seen = set(taken)
    for row, key in enumerate(keys):
        if key in seen:
            raise InputError(_("This key is already in use."), table, row, "code")
        seen.add(key)


def keys_for(names: Iterable[str], unwanted: str = r"[^\w-]") -> dict[str, str]:
    """A distinct key for each of another program's names: the name itself where that will do."""
    plain = {name: re.sub(unwanted, "_", name)[:LONGEST_KEY] or "_" for name in names}
    taken = {key for name, key in plain.items() if key == name}
    for number, (name, key) in enumerate(plain.items(), start=1):
        if key != name:
            while key in taken:
                key, number = f"{key[:50]}_{number}", number + 1
            plain[name] = key
            taken.add(key)
    return plain


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Turn the first fault that validation finds into a sentence about this part of a file."""
    try:
        yield
    except ValidationError as error:
        fault = error.errors()[0]
        cause = fault.get("ctx", {}).get("error")
        place = ".".join(map(str, fault["loc"]))
        raise ModelError(f"{what}: {cause or f'{place}: ' + fault['msg'] + '.'}") from None
