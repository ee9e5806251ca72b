import re

from django.core.files.base import ContentFile
from django.urls import reverse

from analysis.engines.petri.pnml import write_pnml
from analysis.kinds.petri_net.kind import starter
from analysis.workbench.jsonable import to_plain
from analysis.workbench.modelfiles import read_model
from tests.world import text_of


def test_the_game_refuses_a_move_that_is_not_enabled_and_a_model_that_is_no_net(analyst, client_of):
    client = client_of(analyst)
    page = client.get(
        reverse("analysis:petri-net:game", args=["watch-officer-net"]), {"fired": "t1 t3"}
    )
    assert "“t3” cannot fire at step 2." in text_of(page)
    assert page.context["tokens"] == "Sailing; Other ship on a collision course"
    assert client.get(reverse("analysis:petri-net:game", args=["bali-network"])).status_code == 404


def test_a_net_that_has_been_through_another_program_keeps_its_probabilities():
    bare = re.sub(rb"(?s)<toolspecific.*?</toolspecific>", b"", write_pnml(starter()))
    assert read_model(ContentFile(bare, "a.xml")).inputs["goal"] == ""
    updated = read_model(ContentFile(bare, "a.xml"), "petri-net", to_plain(starter()))
    assert updated.inputs == to_plain(starter())
