"""Writing the register's figures into a tree's inputs."""

from dataclasses import asdict, replace

from django.core.exceptions import ValidationError

from analysis.causes import CauseEvidence
from analysis.engines.errors import ModelError
from analysis.kinds.fault_tree.evidence import evidence_for
from analysis.kinds.fault_tree.schema import Basis, Rate, TreeInputs
from analysis.workbench.context import Context


def fill(inputs: TreeInputs, context: Context) -> TreeInputs:
    if not (evidence := read_evidence(inputs)):
        return inputs.model_copy(update={"basis": None})
    # Accidents without coded causes take no part, so their sources are not named.
    chosen = evidence.selection
    context.read(
        replace(chosen, causes=chosen.causes or sorted(evidence.weights)),
        accidents=evidence.accidents,
        has_published=bool(evidence.published_weights),
    )
    accidents, pooled = evidence.samples()
    per_year, per_vessel_year = _observed_rates(evidence)
    basis = Basis(
        query=evidence.selection.to_query().urlencode(),
        years=evidence.years,
        total_weight=round(evidence.total_weight, 9),
        weights=evidence.weights,
        has_published=bool(evidence.published_weights),
        accidents=accidents,
        pooled=pooled,
        probabilities=evidence.probabilities(inputs.tree),
        per_year=per_year,
        per_vessel_year=per_vessel_year,
    )
    tree = inputs.tree.with_probabilities(basis.probabilities)
    return inputs.model_copy(update={"tree": tree, "basis": basis})


def read_evidence(inputs: TreeInputs) -> CauseEvidence | None:
    """A stored selection may name a source or a district that has since gone."""
    try:
        return evidence_for(inputs)
    except ValidationError as error:
        raise ModelError(" ".join(error.messages)) from error


def _observed_rates(evidence: CauseEvidence) -> list[Rate | None]:
    from analysis import inference

    if evidence.published_weights:
        found = inference.published_rate(evidence.accident_type)
    elif len(evidence.selection.filters["type"]) > 1:
        found = inference.annual_rate(inference.Timeline(evidence.selection))
    else:
        found = inference.observed_rate(evidence.accident_type, evidence.selection)
    rates = (found.per_year, found.per_vessel_year) if found else (None, None)
    return [Rate(**asdict(rate)) if rate else None for rate in rates]
