"""A study as the workbench stores it: with a note of where each figure came from."""

from typing import Annotated

from analysis.engines.assessment.study import Study
from analysis.engines.inputs import Hidden, Inputs

KEY = "safety-study"


class Origin(Inputs):
    """The result `key` of a run, or else the figure `key` of a selection of the register."""

    key: str
    value: float
    run: int | None = None
    query: str = ""


class StudyInputs(Study):
    #: By `figure_path`.
    origins: Annotated[dict[str, Origin], Hidden()] = {}
    assumed: Annotated[list[str], Hidden()] = []

    def is_assumed(self, path: str) -> bool:
        """Whether it, a part of it or a whole that holds it is marked."""
        return any(
            f"{path}.".startswith(f"{mark}.") or mark.startswith(f"{path}.")
            for mark in self.assumed
        )


def figure_path(risk: int, figure: str, option: int | None = None) -> str:
    """Of a risk's figure as it stands, or with an option."""
    path = f"risks.{risk}.{figure}"
    return path if option is None else f"options.{option}.{path}"
