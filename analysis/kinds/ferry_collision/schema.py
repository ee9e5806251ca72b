"""The engine's inputs, with the register's own F-N curve to set beside the result."""

from typing import Annotated

from django.utils.translation import gettext_noop as _
from pydantic import Field

from analysis.engines.consequence.ferry.inputs import FerryCollision
from analysis.engines.inputs import Hidden, Inputs
from analysis.workbench.context import Context
from analysis.workbench.register import Accidents


class RecordedCurve(Inputs):
    #: Empty if the records give no curve.
    points: list[tuple[int, float]] = []
    years: int = 0
    unknown_tolls: int = 0


class FerryModel(FerryCollision):
    compare_with: Accidents = Field(
        default=Accidents(type="collision"),
        title=_("Recorded accidents to compare with"),
        description=_("Their F-N curve is drawn beside the model's. It changes no result."),
    )
    recorded: Annotated[RecordedCurve, Hidden()] = RecordedCurve()


def fill(model: FerryModel, context: Context) -> FerryModel:
    from analysis.inference.fn import FnCurve, fn_curve
    from analysis.inference.timeline import Timeline

    timeline, recorded = Timeline(model.compare_with.selection()), RecordedCurve()
    if isinstance(curve := fn_curve(timeline), FnCurve):
        context.read(timeline.covered_selection(), "compare_with")
        recorded = RecordedCurve(
            points=curve.points, years=curve.years, unknown_tolls=curve.unknown
        )
    return model.model_copy(update={"recorded": recorded})
