"""The AIS record that a model's traffic was counted from. It takes no part in a calculation."""

from typing import Annotated

from pydantic import ConfigDict, Field

from analysis.engines.inputs import Hidden, Inputs, Unit, gettext_noop


class Recording(Inputs):
    model_config = ConfigDict(title=gettext_noop("An AIS record"))

    record_h: Annotated[float, Unit("h")] = Field(ge=0, title=gettext_noop("Hours of record"))
    silent_h: Annotated[float, Hidden()] = 0
    faulty_share: Annotated[float, Hidden()] = 0
    #: Passages that were not counted, if they are many.
    unjoined: Annotated[int, Hidden()] = 0
    #: A checksum of the file and its gates, by which the model that was made of them is found.
    survey: Annotated[str, Hidden()] = ""


Recorded = Annotated[
    Recording | None,
    Field(
        title=gettext_noop("The traffic was counted from"),
        description=gettext_noop("The results carry the warnings of a short or faulty record."),
    ),
]
