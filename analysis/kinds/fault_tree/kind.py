from django.utils.translation import gettext_lazy as _

from analysis.blocks import Block
from analysis.diagrams.tree_tables import top_value_note
from analysis.kinds.fault_tree import presenting, register, solving, starting
from analysis.kinds.fault_tree.schema import KEY, TreeInputs
from analysis.kinds.fault_tree.sketch import sketch
from analysis.kinds.fault_tree.viewport import Viewport
from analysis.workbench.kind import Exporter, Importer, Kind, Page, Purpose


def preview(inputs: TreeInputs) -> list[Block]:
    found, top = sketch(inputs), inputs.tree.top
    drawing = Viewport(inputs.tree, top, top).draw(found.probabilities)
    return [*found.warnings, drawing, *[top_value_note()] * bool(found.evidence)]


def is_mef(start: bytes) -> bool:
    return b"opsa-mef" in start.replace(b"\0", b"")  # UTF-16 too


KIND = Kind(
    key=KEY,
    label=_("Fault tree"),
    summary=_("Which causes lead to an accident, which matter most, and what would help."),
    purpose=Purpose.CAUSES,
    inputs=TreeInputs,
    fill=register.fill,
    calculate=solving.calculate,
    measures=solving.measures,
    output=solving.Findings,
    present=presenting.present,
    starter=starting.empty_tree,
    preview=preview,
    importers=[Importer(_("Open-PSA model"), [".xml", ".opsa"], starting.import_mef, is_mef)],
    exporters=[Exporter("mef", _("Open-PSA XML"), ".xml", "application/xml", starting.export_mef)],
    pages=[
        Page(_("Accidents"), "analysis:fault-tree:accidents"),
        Page(_("What if"), "analysis:fault-tree:options"),
    ],
    editor="analysis:fault-tree:editor",
    new_page="analysis:fault-tree:new",
    is_random=True,
)
