from django.utils.translation import gettext_lazy as _

from analysis.engines.assessment.results import Assessment
from analysis.kinds.safety_study import (
    calculating,
    choices,
    conditions,
    presenting,
    recommending,
    rerunning,
    starting,
)
from analysis.kinds.safety_study.names import names
from analysis.kinds.safety_study.schema import KEY, StudyInputs
from analysis.workbench.kind import Kind, Limits, Page, Purpose

KIND = Kind(
    key=KEY,
    label=_("Safety study"),
    summary=_("A Formal Safety Assessment in five steps, from hazards to what is worth doing."),
    purpose=Purpose.DECISIONS,
    inputs=StudyInputs,
    check=choices.check,
    objections=conditions.objections,
    conditions=conditions.conditions,
    fill=rerunning.fill,
    calculate=calculating.calculate,
    measures=calculating.measures,
    output=Assessment,
    present=presenting.present,
    names=names,
    on_rename=recommending.follow_options,
    starter=starting.starter,
    steps=starting.STEPS,
    own_lookups={"hazards": choices.hazards, "levers": choices.levers},
    pages=[Page(_("Yearly report"), "analysis:safety-study:recommendations")],
    is_random=True,
    # It runs the models behind it once for each option.
    limits=Limits(seconds=900),
)
