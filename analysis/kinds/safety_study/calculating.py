"""A study's results by key, and what each key means."""

from django.utils.translation import gettext as _

from analysis.engines.assessment.study import Study
from analysis.workbench.kind import Measure, Outcome

MONEY, AMOUNT, SHARE = ",d", ",.4g", ".1%"
_CORRECTED = ("benefit", "averted", "gross", "net")


def calculate(study: Study, seed: int) -> Outcome:
    from analysis.engines.assessment.assessing import assess

    found = assess(study, seed)
    chances = found.robustness
    results = {
        "accidents_a_year": found.totals["frequency"],
        "deaths_a_year": found.totals["deaths"],
        "loss_a_year": found.totals["loss"],
        "oil_tonnes_a_year": found.totals["oil_tonnes"],
        "best_stays_first": chances.options[found.ranking[0]].first if chances else None,
        "ranking_holds": chances.same_order if chances else None,
    }
    for row, key in enumerate(study.keys):
        for name in ("cost", *_CORRECTED, "rank"):
            results[f"{key}_{name}"] = getattr(found.options[row], name)
        results[f"{key}_first"] = chances.options[row].first if chances else None
        if found.corrected:
            for name in _CORRECTED:
                results[f"{key}_corrected_{name}"] = getattr(found.corrected[row], name)
    return Outcome(results, found)


def measures(study: Study) -> list[Measure]:
    money = {"currency": study.appraisal.currency}
    has_deaths, has_loss = (
        bool(study.risks) and all(getattr(risk, name) is not None for risk in study.risks)
        for name in ("deaths", "loss")
    )
    has_rivals = len(study.options) > 1
    found = [
        Measure("accidents_a_year", _("Accidents a year"), AMOUNT, headline=True),
        Measure("deaths_a_year", _("Expected deaths a year"), AMOUNT, has_deaths),
        Measure("loss_a_year", _("Expected loss a year (%(currency)s)") % money, MONEY, has_loss),
        Measure("oil_tonnes_a_year", _("Expected tonnes of oil spilt a year"), AMOUNT),
        Measure(
            "best_stays_first", _("Chance that the best option stays first"), SHARE, has_rivals
        ),
        Measure("ranking_holds", _("Chance that the whole ranking holds"), SHARE),
    ]
    own = {
        "cost": (_("Cost"), MONEY),
        "benefit": (_("Benefit"), MONEY),
        "averted": (_("Risk averted"), AMOUNT),
        "gross": (_("Gross cost of averting"), MONEY),
        "net": (_("Net cost of averting"), MONEY),
        "rank": (_("Rank"), "d"),
        "first": (_("Chance of coming first"), SHARE),
    }
    if not study.appraisal.is_standard:
        own |= {
            f"corrected_{name}": (_("%(result)s, corrected") % {"result": label}, format)
            for name, (label, format) in own.items()
            if name in _CORRECTED
        }
    return found + [
        Measure(f"{key}_{name}", f"{option.name}: {label}", format)
        for key, option in zip(study.keys, study.options, strict=True)
        for name, (label, format) in own.items()
    ]
