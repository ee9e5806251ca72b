"""A study's run as blocks: its conclusion, and then its five steps."""

from django.utils.translation import gettext as _

from analysis.blocks import Block, Heading, Note
from analysis.engines.assessment.results import Assessment
from analysis.kinds.safety_study.presenting import options, ranking, risks
from analysis.kinds.safety_study.presenting.tracing import Trace
from analysis.kinds.safety_study.schema import StudyInputs
from analysis.kinds.safety_study.starting import STEPS


def present(study: StudyInputs, found: Assessment) -> list[Block]:
    trace = Trace(study)
    sections = [
        risks.hazards(study),
        risks.risks(study, found, trace),
        options.effects(study, found, trace),
        options.costs(study, found, trace),
        ranking.recommendation(study, found, trace),
    ]
    blocks: list[Block] = [Note(ranking.conclusion(study, found))] if study.options else []
    for number, (step, section) in enumerate(zip(STEPS, sections, strict=True), start=1):
        blocks.append(Heading(step.heading(number)))
        blocks += section or [Note(_("This step has not been filled in yet."))]
    return blocks
