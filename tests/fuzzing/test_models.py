from django.core.files.base import ContentFile
from django.db import transaction

from analysis.engines.faulttree.mef.reading import read_mef
from analysis.engines.faulttree.mef.writing import write_mef
from analysis.models import StoredModel
from analysis.workbench.editor.uploading import rows_from
from analysis.workbench.modelfiles import read_model, write_model
from analysis.workbench.registry import get_kind
from analysis.workbench.shapes import shape_of
from tests.fuzzing.damage import damaged_file, fuzz
from tests.registers import as_csv, as_xlsx

MEF = b"""<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef><define-fault-tree name="Sinking">
<define-gate name="top"><label>Sinks</label><or><gate name="two"/>
<and><house-event name="night"/><not><basic-event name="lit"/></not></and></or></define-gate>
<define-gate name="two"><atleast min="2">
<basic-event name="a"/><basic-event name="b"/><event name="leak"/></atleast></define-gate>
<define-CCF-group name="pumps" model="beta-factor">
<members><basic-event name="a"/><basic-event name="b"/></members>
<distribution><float value="0.01"/></distribution><factor level="2"><float value="0.1"/></factor>
</define-CCF-group></define-fault-tree><model-data>
<define-house-event name="night"><constant value="true"/></define-house-event>
<define-parameter name="rate"><float value="0.001"/></define-parameter>
<define-basic-event name="lit"><exponential><parameter name="rate"/><float value="24"/>
</exponential></define-basic-event>
<define-basic-event name="leak"><mul><float value="0.02"/><int value="3"/>
</mul></define-basic-event></model-data></opsa-mef>"""


def test_a_damaged_mef_file_is_read_or_refused():
    fuzz(lambda content: write_mef(read_mef(content)), [MEF], damaged_file, rounds=600)


def test_a_damaged_model_file_is_stored_or_refused(analyst):
    def store(content):
        with transaction.atomic():
            read_model(ContentFile(content, "model.json")).store(analyst)
            transaction.set_rollback(True)

    one_of_each = {model.kind: model for model in StoredModel.objects.order_by("pk")}
    samples = [write_model(model.current) for model in one_of_each.values()]
    fuzz(store, samples, damaged_file, rounds=100)


def test_a_damaged_table_of_inputs_is_read_or_refused(db):
    def read(content):
        return rows_from(ContentFile(content, "rows"), row, kind)

    kind = get_kind("collision-frequency")
    row = shape_of(kind.inputs).fields["classes"].item
    headings = [row.heading_at(names) for names, _shape in row.cells()]
    rows = [headings, *([f"{n},5"] * len(headings) for n in range(2))]
    fuzz(read, [as_csv(rows, ";").encode(), as_xlsx(rows)], damaged_file, rounds=60)
