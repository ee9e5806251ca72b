from analysis.kinds.safety_study.recommending import recommend
from analysis.models import StudyRecommendation
from analysis.workbench.running import run_model
from tests.routes import ADMINISTRATOR, ANALYST, Route

ANALYSTS = {ANALYST, ADMINISTRATOR}
STUDY = "bali-cost-benefit"


def recommendation(world):
    if entry := StudyRecommendation.objects.first():
        return [STUDY, entry.pk]
    run = run_model(STUDY)
    entry = recommend(run, "AIS", by=None, text="Fit AIS.", addressee="Owners", first_year=2020)
    return [STUDY, entry.pk]


ROUTES = {
    "analysis:safety-study:recommendations": Route(ANALYSTS, lambda world: [STUDY]),
    "analysis:safety-study:recommendation": Route(ANALYSTS, recommendation),
    "analysis:safety-study:status": Route(ANALYSTS, recommendation, "post"),
}
