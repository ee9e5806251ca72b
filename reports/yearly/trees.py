"""The bundled fault trees, on all the coded accidents up to the end of the period."""

from collections.abc import Iterator
from dataclasses import replace

from django.db.models import Q
from django.utils.translation import gettext as _

from accidents.models import Cause, Source
from accidents.selection import Selection
from analysis import inference, published
from analysis.blocks import (
    BarChart,
    Block,
    Figure,
    Heading,
    KeyFigures,
    Note,
    Paragraph,
    Table,
    format_number,
)
from analysis.causes import CauseEvidence
from analysis.diagrams import tree_tables
from analysis.diagrams.fault_tree import draw_tree_in_parts, label_of
from analysis.kinds.fault_tree.schema import KEY
from analysis.kinds.fault_tree.tracing import period_of
from analysis.models import StoredModel
from analysis.trees import NoCodedCausesError, StoredTree, load_tree
from reports.extent import Extent
from reports.wording import fill, percent
from reports.yearly.causes import by_group, shares_in_words
from reports.yearly.scope import FEWEST_FOR_TABLES, Scope, Section
from reports.yearly.tallies import of_value

HIGHLIGHTED = 5
NAMED = 3
FEW_ACCIDENTS = 30
_OF_THE_THESIS = ["collision", "grounding"]


def section(scope: Scope) -> Section:
    """One year has too few accidents for a tree, so each rests on every coded year up to it."""
    models = StoredModel.objects.filter(kind=KEY, is_built_in=True, is_archived=False)
    ordered = sorted(models, key=lambda model: (model.slug not in _OF_THE_THESIS, model.slug))
    trees = {model: _tree(scope, model) for model in ordered if _is_of_chosen_type(scope, model)}
    blocks = [block for tree in trees.values() for block in tree.blocks]
    if blocks:
        blocks.insert(0, tree_tables.top_value_note())
    if blocks and (empty := [str(model) for model, tree in trees.items() if not tree.blocks]):
        sentence = _("These trees have no probability until causes are coded for them: %(trees)s.")
        blocks.insert(1, Paragraph(fill(sentence, trees="; ".join(empty))))
    return Section(
        blocks,
        tallies=[tally for tree in trees.values() for tally in tree.tallies],
        borrowed=[source for tree in trees.values() for source in tree.borrowed],
    )


def _is_of_chosen_type(scope: Scope, model: StoredModel) -> bool:
    chosen = scope.selection.filters.get("type")
    inputs = model.current.inputs
    return not chosen or any(
        own in chosen for own in [inputs.get("accident_type"), *inputs.get("other_types", [])]
    )


def _tree(scope: Scope, model: StoredModel) -> Section:
    blocks: list[Block] = [Heading(str(model), 2)]
    own = replace(scope.selection, first_year=None, last_year=None)
    stored = _loaded(model, own, scope.last_year)
    is_borrowed = not stored and model.slug in _OF_THE_THESIS
    if is_borrowed:
        stored = _loaded(model, Selection(), scope.last_year)
        warning = _(
            "No accident chosen for this report has coded causes for this tree. It rests on "
            "the register's default sources instead, without any filter."
        )
        blocks.append(Note(warning, warning=True))
    if not stored or not (evidence := stored.evidence) or not stored.solver.probability():
        return Section()
    blocks.append(Paragraph(" ".join(_findings(stored, evidence))))
    is_drawn = model.slug in _OF_THE_THESIS and not is_borrowed and _is_news(scope, evidence)
    if is_drawn or scope.extent == Extent.ALL_TREES:
        blocks += [_named(block, model) for block in _results(stored, evidence)]
    else:
        blocks.append(_in_brief(stored))
    top = of_value(f"tree/{model.slug}", str(model), _("Top value"), stored.solver.probability())
    doubtful = Source.objects.filter(Q(is_verified=False) | Q(is_synthetic=True))
    borrowed = [
        source
        for source in doubtful
        if source not in scope.doubtful_sources
        and evidence.accidents.filter(source=source).exists()
    ]
    return Section(blocks, tallies=[top], borrowed=borrowed)


def _named(block: Block, model: StoredModel) -> Block:
    """Every tree has the same tables, so each title says whose it is."""
    if isinstance(block, BarChart) and block.table:
        table = replace(block.table, title=f"{model}: {block.table.title}")
        return replace(block, title=table.title, table=table)
    return replace(block, title=f"{model}: {block.title}") if isinstance(block, Table) else block


def _loaded(model: StoredModel, selection: Selection, until: int) -> StoredTree | None:
    try:
        return load_tree(model.slug, selection, until=until)
    except NoCodedCausesError:
        return None


def _is_news(scope: Scope, evidence: CauseEvidence) -> bool:
    """A tree takes four pages, so it is drawn only if the period's own accidents weigh in it."""
    if scope.has_few or evidence.total_weight < FEWEST_FOR_TABLES:
        return False
    of_the_thesis = (
        scope.first_year <= published.LAST_YEAR and scope.last_year >= published.FIRST_YEAR
    )
    if of_the_thesis and evidence.published_weights:
        return True
    period = Selection([], scope.first_year, scope.last_year, scope.selection.fiscal)
    return period.apply_filters(evidence.accidents).exists()


def _findings(stored: StoredTree, evidence: CauseEvidence) -> Iterator[str]:
    lead = _("In this tree (%(years)s) the causes that matter most are: %(causes)s.")
    yield fill(lead, years=period_of(evidence.selection), causes=_leading(stored))
    if evidence.total_weight < FEW_ACCIDENTS:
        caution = _(
            "This ranking is uncertain: the number of accidents behind it is only %(count)s."
        )
        yield fill(caution, count=round(evidence.total_weight))
    if evidence.period_note and stored.model.slug in _OF_THE_THESIS:
        yield evidence.period_note


def _in_brief(stored: StoredTree) -> Paragraph:
    sentence = _(
        "Its top value is %(value)s. It is not drawn here, as this period adds little or nothing "
        "to it. A report made with every tree drawn in full has it."
    )
    if stored.model.slug not in _OF_THE_THESIS:
        sentence = _("Its top value is %(value)s. A report made with every tree drawn shows it.")
    return Paragraph(fill(sentence, value=format_number(stored.solver.probability(), ".3g")))


def _leading(stored: StoredTree) -> str:
    """The first few causes, and any that tie with the last of them."""
    labels = {event.code: label_of(event) for event in stored.tree.events}
    measures = {code: m.criticality for code, m in stored.solver.importance().items()}
    least = list(measures.values())[:NAMED][-1] * (1 - 1e-9)
    leading = [code for code, measure in measures.items() if measure and measure >= least]
    return "; ".join(labels[code][:1].lower() + labels[code][1:] for code in leading)


def _results(stored: StoredTree, evidence: CauseEvidence) -> Iterator[Block]:
    tree, solver = stored.tree, stored.solver
    spread = tree_tables.uncertainty_from(evidence, solver) if evidence.total_weight >= 2 else None
    interval = ""
    if spread:
        low, high = (format_number(limit, ".3g") for limit in (spread.top.low, spread.top.high))
        interval = fill(_("95%% interval: %(low)s to %(high)s"), low=low, high=high)
    yield KeyFigures(
        [
            Figure(_("Top value (Quraishi's method)"), solver.probability(), ".3g", interval),
            Figure(
                _("Accidents with coded causes"),
                round(evidence.total_weight),
                note=period_of(evidence.selection),
            ),
            Figure(_("Minimal cut sets"), solver.cut_sets(0).count),
        ]
    )
    yield Paragraph(" ".join(_basis(stored, evidence)))
    yield Paragraph(
        _(
            "In the figures, a gate with a pointed top is OR: any one input is enough. One with a "
            "flat base is AND: all are needed. A circle is a basic cause, and a triangle continues "
            "in a later figure. Beside each stand its code and its probability. The leading causes "
            "have a heavy frame."
        )
    )
    importance = solver.importance()
    leading = [code for code in list(importance)[:HIGHLIGHTED] if importance[code].criticality]
    probabilities = solver.event_probabilities | solver.gate_probabilities()
    yield from draw_tree_in_parts(tree, probabilities, highlighted=leading)
    yield tree_tables.importance_chart(solver, spread)
    explanation = _(
        "A minimal cut set is a smallest combination of causes that is enough for the accident. "
        "Its probability sets its level of risk."
    )
    yield replace(tree_tables.risk_level_table(solver), note=explanation)
    yield tree_tables.cut_set_table(solver)
    yield tree_tables.sensitivity_table(solver)


def _basis(stored: StoredTree, evidence: CauseEvidence) -> Iterator[str]:
    rate: inference.AnnualRate | inference.Untested
    if evidence.published_weights:
        yield _("The tree rests on the published totals of 1981–2018.")
        if evidence.coded_accidents:
            later = _("Coded records of later years that are added to them: %(count)s.")
            yield fill(later, count=evidence.coded_accidents)
        rate = inference.published_rate(evidence.accident_type)
    else:
        rate = inference.observed_rate(evidence.accident_type, evidence.selection)
    if rate and len(evidence.selection.filters["type"]) == 1:
        sentence = _(
            "In %(period)s, accidents of this type averaged %(rate)s a year "
            "(95%% interval %(low)s to %(high)s)."
        )
        yield fill(sentence, period=rate.period, **rate.per_year.figures())
    groups = dict(Cause.objects.values_list("code", "group"))
    weights = [(groups[code], w) for code, w in evidence.weights.items() if code in groups]
    sentence = _("By the catalogue's groups, the weight of the causes is: %(groups)s.")
    yield fill(sentence, groups=shares_in_words(by_group(weights)))
    if outside := sum(evidence.not_in_tree(stored.tree).values()):
        sentence = _("Causes that are not in this tree carry %(share)s of the weight.")
        yield fill(sentence, share=percent(outside, evidence.total_weight))
