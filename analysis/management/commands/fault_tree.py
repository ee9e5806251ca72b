from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from accidents.management.selecting import add_selection_arguments, selection_from
from analysis.engines.faulttree import FaultTree
from analysis.kinds.fault_tree.conditions import of_weights
from analysis.kinds.fault_tree.tracing import source_warnings
from analysis.management.tree_solving import add_solving_arguments, answer, is_file, read_files
from analysis.trees import load_tree
from noupath.commands import NoupathCommand
from noupath.installation import set_up


class Command(NoupathCommand):
    help = "Solve a stored fault tree, or one in Open-PSA files."
    needs_database = False  # a file needs none

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("tree", help="collision, grounding, another stored tree, or F.xml")
        parser.add_argument("more", nargs="*", metavar="G.xml", help="the model's other files")
        add_solving_arguments(parser)
        add_selection_arguments(parser)
        parser.add_argument(
            "--no-published",
            action="store_true",
            help="count the collisions of 1981-2018 from their rows, not the published totals",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        tree, basis = _from_files(options) if is_file(options["tree"]) else _from_register(options)
        self.stdout.write(answer(tree, options, basis))


def _from_files(options: dict[str, Any]) -> tuple[FaultTree, dict[str, Any]]:
    if selection_from(options).to_query() or options["no_published"]:
        raise CommandError("A file holds its own probabilities, so accidents cannot be selected.")
    return read_files([options["tree"], *options["more"]], options["top"]), {}


def _from_register(options: dict[str, Any]) -> tuple[FaultTree, dict[str, Any]]:
    if options["top"]:
        raise CommandError("--top is for files; a stored tree names its own top.")
    if options["more"]:
        raise CommandError("Name one stored tree, or the files of one model.")
    set_up()
    selection = selection_from(options)
    is_narrowed = bool(selection.to_query())
    stored = load_tree(
        options["tree"],
        selection if is_narrowed else None,
        use_published=not options["no_published"],
        method="exact",  # the command warns of its own --method
    )
    warnings = ["These results rest on assumed inputs."] * bool(stored.model.current.assumed)
    warnings += stored.conditions
    if not (evidence := stored.evidence):
        if is_narrowed:
            raise CommandError("The tree is not bound to the register, so it selects no accidents.")
        return stored.tree, {"warnings": warnings}
    return stored.tree, {
        "accidents": round(evidence.total_weight, 9),
        "from": evidence.selection.first_year,
        "to": evidence.selection.last_year,
        "warnings": [
            *(note.text for note in source_warnings(evidence)),
            *of_weights(stored.tree, evidence.weights),
            *warnings,
            *filter(None, [evidence.period_note]),
        ],
    }
