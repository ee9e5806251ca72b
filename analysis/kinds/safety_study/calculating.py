"""A study's results by key, and what each key means."""

from django.utils.translation import gettext as _

from analysis.engines.assessment.study import Study
from analysis.engines.quantities import Quantity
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
        "equivalent_deaths_a_year": found.equivalent_deaths_a_year,
        "loss_a_year": found.totals["loss"],
        "oil_tonnes_a_year": found.totals["oil_tonnes"],
        "best_stays_first": chances.options[found.ranking[0]].first if chances else None,
        "ranking_holds": chances.same_order if chances else None,
    }
    for row, key in enumerate(study.keys):
        for name in ("cost", *_CORRECTED, "rank"):
            results[f"{key}_{name}"] = getattr(found.options[row], name)
        is_priced = study.options[row].cost.is_known
        results[f"{key}_first"] = chances.options[row].first if chances and is_priced else None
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
    has_rivals = sum(option.cost.is_known for option in study.options) > 1
    found = [
        Measure(
            "accidents_a_year",
            _("Accidents a year"),
            AMOUNT,
            headline=True,
            quantity=Quantity.ACCIDENTS_A_YEAR,
        ),
        Measure(
            "deaths_a_year",
            _("Expected deaths a year"),
            AMOUNT,
            has_deaths,
            quantity=Quantity.DEATHS_A_YEAR,
        ),
        Measure(
            "equivalent_deaths_a_year",
            _("Equivalent deaths a year, with injuries"),
            AMOUNT,
            has_deaths and study.counts_injuries,
            quantity=Quantity.EQUIVALENT_DEATHS_A_YEAR,
        ),
        Measure(
            "loss_a_year",
            _("Expected loss a year (%(currency)s)") % money,
            MONEY,
            has_loss,
            quantity=Quantity.MONEY_A_YEAR,
        ),
        Measure(
            "oil_tonnes_a_year",
            _("Expected tonnes of oil spilt a year"),
            AMOUNT,
            quantity=Quantity.TONNES_A_YEAR,
        ),
        Measure(
            "best_stays_first",
            _("Chance that the best option stays first"),
            SHARE,
            has_rivals,
            quantity=Quantity.RATIO,
        ),
        Measure(
            "ranking_holds",
            _("Chance that the whole ranking holds"),
            SHARE,
            quantity=Quantity.RATIO,
        ),
    ]
    own = {
        "cost": (_("Cost"), MONEY, Quantity.MONEY),
        "benefit": (_("Benefit"), MONEY, Quantity.MONEY),
        "averted": (_("Risk averted"), AMOUNT, Quantity.HARM_AVERTED),
        "gross": (_("Gross cost of averting"), MONEY, Quantity.COST_OF_AVERTING),
        "net": (_("Net cost of averting"), MONEY, Quantity.COST_OF_AVERTING),
        "rank": (_("Rank"), "d", Quantity.RANK),
        "first": (_("Chance of coming first"), SHARE, Quantity.RATIO),
    }
    if not study.appraisal.is_standard:
        own |= {
            f"corrected_{name}": (_("%(result)s, corrected") % {"result": label}, format, quantity)
            for name, (label, format, quantity) in own.items()
            if name in _CORRECTED
        }
    return found + [
        Measure(f"{key}_{name}", f"{option.name}: {label}", format, quantity=quantity)
        for key, option in zip(study.keys, study.options, strict=True)
        for name, (label, format, quantity) in own.items()
    ]
