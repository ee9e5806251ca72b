"""A new study, and the steps that lead through it."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from analysis.engines.assessment.study import Hazard, Topic
from analysis.kinds.safety_study.schema import StudyInputs
from analysis.workbench.kind import Step

STEPS = [
    Step(
        _("Hazards"),
        _("What could go wrong? Tick what applies to your waterway, and add what is missing."),
        ["hazards"],
    ),
    Step(
        _("Risks"),
        _(
            "How often, and how badly? Add a row for each kind of accident. Type its figures, or "
            "press Link to take one from the register or from any model's run. A figure that may "
            "be out by 2 times lies between its half and its double, nine times in ten."
        ),
        ["risks", "matrix"],
    ),
    Step(
        _("Control options"),
        _(
            "What could be done? An option acts on a risk's figures, or on a cause, a network's "
            "node, the traffic or a consequence in a model that step 2 links to. That model is "
            "then run again with the option."
        ),
        [f"options.*.{field}" for field in ("name", "code", "effect_spread", "effects")],
    ),
    Step(
        _("Costs and benefits"),
        _(
            "What would each option cost? Give today's prices, and a discount rate after "
            "inflation. An option with both amounts blank is not ranked."
        ),
        ["options.*.name", "options.*.cost", "appraisal"],
    ),
    Step(
        _("Recommendation"),
        _(
            "What is worth doing? Save and run to rank the options, and to see how far the "
            "ranking survives the ranges that you gave."
        ),
        ["decision"],
    ),
]

#: After the topics of Table 4.5 in Purnomo (2019), with the waterway added for rivers.
CHECKLIST: dict[Topic, list[StrOrPromise]] = {
    "organisation": [
        _("Too few hands on board"),
        _("Racing, or hurrying to keep a timetable"),
        _("Long hours without rest"),
        _("Savings made on upkeep or training"),
        _("More passengers or cargo than allowed"),
    ],
    "navigator": [
        _("No proper lookout, or a distracted one"),
        _("A master without training or a certificate"),
        _("Misjudging another vessel's course or speed"),
        _("The person at the wheel falls ill or asleep"),
    ],
    "procedures": [
        _("Rules of the road unknown or ignored"),
        _("Vessels do not signal or talk to each other"),
        _("Crowded crossings and approaches to terminals"),
        _("Small or unlit craft in the fairway"),
    ],
    "technical": [
        _("Steering, engine or power fails"),
        _("Radar, radio or position fixing is absent or faulty"),
        _("A vessel that is slow to turn or stop"),
        _("Too little life-saving equipment"),
    ],
    "workplace": [
        _("A poor view from the wheelhouse"),
        _("Confusing controls, displays or alarms"),
    ],
    "waterway": [
        _("Fog, darkness or a sudden storm"),
        _("Strong currents and eddies"),
        _("A shifting, narrow or badly marked channel"),
    ],
    "other": [_("Deliberate interference with a vessel or a mark")],
}


def starter() -> StudyInputs:
    return StudyInputs(
        hazards=[
            Hazard(applies=False, name=str(name), topic=topic)
            for topic, names in CHECKLIST.items()
            for name in names
        ]
    )
