"""The editor and the tree's other pages, as a browser without JavaScript uses them."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analysis.models import StoredModel
from analysis.trees import load_tree
from tests.factories import make_accepted
from tests.markup import parse
from tests.world import text_of


class Workshop:
    def __init__(self, client):
        self.client = client

    @property
    def model(self):
        return StoredModel.objects.get(is_built_in=False)

    @property
    def inputs(self):
        return self.model.current.inputs

    @property
    def gates(self):
        return {gate["code"]: gate["inputs"] for gate in self.inputs["tree"]["gates"]}

    @property
    def top_value(self):
        return load_tree(self.model.slug).solver.probability()

    def address(self, page, slug=None):
        return reverse(f"analysis:fault-tree:{page}", args=[slug or self.model.slug])

    def start(self, **fields):
        return self.client.post(reverse("analysis:fault-tree:new"), {"name": "Fire", **fields})

    def post(self, page, query="", slug=None, **data):
        data.setdefault("version", 1 if slug else self.model.version)
        return self.client.post(f"{self.address(page, slug)}?{query}", data)

    def edit(self, node, action, slug=None, extra=None, **fields):
        data = {f"{action}-{name}": value for name, value in fields.items()}
        return self.post("editor", f"node={node}", slug, action=action, **data, **(extra or {}))

    def add(self, gate, code, probability):
        return self.edit(gate, "event", code=code, kind="basic", probability=probability)


@pytest.fixture
def shop(analyst, client_of):
    return Workshop(client_of(analyst))


@pytest.fixture
def small(shop):
    """TOP = A + G, and G = B * C."""
    shop.start()
    shop.add("TOP", "A", 0.1)
    shop.edit("TOP", "gate", code="G", kind="and")
    shop.add("G", "B", "20%")
    shop.add("G", "C", "০.৫")
    return shop


def problem(response):
    return parse(response).all("div", of_class="error-summary")[0].text


def drawn(response):
    nodes = (group.attributes for group in parse(response).all("g"))
    return {node["data-code"]: node["data-role"] for node in nodes if "data-code" in node}


def test_a_tree_is_built_one_version_a_step(small):
    assert small.gates == {"TOP": ["A", "G"], "G": ["B", "C"]}
    assert small.top_value == pytest.approx(1 - 0.9 * 0.9)
    assert small.model.version == 5


def test_an_event_used_twice_is_one_event(small):
    small.edit("G", "reuse", code="A")
    assert small.top_value == pytest.approx(0.1)


def test_removing_a_gate_takes_only_what_nothing_else_uses(small):
    small.edit("TOP", "reuse", code="B")
    small.post("option", label="Guard", **{"cut-B": "50", "cut-C": "50"})
    small.edit("G", "remove")
    assert [event["code"] for event in small.inputs["tree"]["events"]] == ["A", "B"]
    assert small.inputs["options"][0]["factors"] == {"B": 0.5}


def test_a_new_code_is_followed_by_gates_and_options(small):
    small.post("option", label="Guard", **{"cut-B": "30"})
    small.edit("B", "change", code="Z", kind="basic", probability=0.2)
    assert small.gates["G"] == ["Z", "C"]
    assert small.inputs["options"][0]["factors"] == {"Z": 0.7}


def test_a_gate_that_lacks_inputs_asks_for_them(small):
    small.edit("G", "change", code="G", kind="atleast", minimum=3)
    assert "These events need a probability" in text_of(small.client.get(small.address("editor")))
    small.add("G", "D", 0.5)
    assert small.top_value == pytest.approx(1 - 0.9 * 0.95)


def test_an_event_is_developed_into_a_gate(small):
    small.edit("A", "develop")
    small.add("A", "D", 0.3)
    small.edit("G", "detach", extra={"input": "C"})
    assert small.gates == {"TOP": ["A", "G"], "G": ["B"], "A": ["D"]}


def test_a_refused_change_says_why_and_saves_nothing(small):
    small.edit("G", "gate", code="H", kind="or")
    version = small.model.version
    assert "less than or equal to 1" in problem(small.add("G", "D", 1.5))
    assert "decimal mark" in problem(small.add("G", "D", "0,001"))
    assert "already in use" in problem(small.add("G", "A", 0.5))
    assert "starts with a letter" in problem(small.add("G", "<b>", 0.5))
    assert "cycle: G -> H -> G" in problem(small.edit("H", "reuse", code="G"))
    assert "takes 1 input" in problem(small.edit("TOP", "change", code="TOP", kind="not"))
    assert "no longer in the tree" in problem(small.add("GONE", "D", 0.5))
    assert "cannot be done" in text_of(small.edit("TOP", "remove"))
    assert small.model.version == version


def test_a_change_to_an_old_version_keeps_what_was_typed(small):
    response = small.edit("G", "event", extra={"version": 2}, label="Sparks", kind="basic")
    assert "Somebody saved version 5" in problem(response)
    assert 'value="Sparks"' in response.content.decode()


def test_each_undo_goes_one_step_further_back(small):
    response = small.post("undo", to=4)
    assert small.gates["G"] == ["B"]
    buttons = parse(small.client.get(response.url)).all("button")
    assert [button.attributes["value"] for button in buttons if button.text == "Undo"] == ["3"]


def test_the_first_change_to_a_built_in_tree_makes_a_copy(shop):
    shop.edit("CF", "remove", slug="collision")
    assert "CF" not in shop.gates
    assert StoredModel.objects.get(slug="collision").version == 1


def test_the_diagram_folds_and_shows_one_branch(small):
    def view(query):
        return drawn(small.client.get(f"{small.address('editor')}?{query}"))

    assert view("toggle=G") == view("levels=1") == {"TOP": "gate", "A": "event", "G": "transfer"}
    assert set(view("top=G&zoom=x&levels=-1")) == {"G", "B", "C"}


def test_the_diagram_downloads_with_its_values(small):
    for name in ("reports:tree-svg", "reports:tree-pdf"):
        assert "0.19" in text_of(small.client.get(reverse(name, args=[small.model.slug])))


def test_a_new_tree_starts_from_the_causes_coded_for_its_type(shop):
    make_accepted(type="fire", date="2020-02-02", causes={"MEF": 0.75, "NWK": 0.25})
    make_accepted(type="fire", date="2021-02-02", causes=["NWK"])
    shop.start(accident_type="fire", from_causes="on", **{"from": "2020"})
    assert shop.gates == {
        "TOP": ["G-HUMAN", "G-TECHN"],
        "G-HUMAN": ["NWK"],
        "G-TECHN": ["MEF"],
    }
    assert shop.top_value == pytest.approx(1 - (1 - 1.25 / 4) * (1 - 0.75 / 4))


def test_an_event_follows_the_causes_and_period_chosen_for_it(shop):
    shop.start(accident_type="grounding")
    shop.edit("TOP", "event", kind="basic", causes=["IIMNC"])
    assert shop.top_value == pytest.approx(0.45 / (9 * 38))
    assert "is not a year" in problem(shop.post("accidents", accident_type="grounding", to="20x"))
    shop.post("accidents", accident_type="grounding", **{"from": "2013", "to": "2014"})
    assert shop.top_value == pytest.approx(0.3 / (1 * 2))


def test_a_probability_leads_to_the_accidents_behind_it(shop):
    page = parse(shop.client.get(shop.address("editor", "grounding") + "?node=IIMNC"))
    (link,) = (a.attributes["href"] for a in page.all("a") if a.text == "The accidents behind it")
    weights, accidents = parse(shop.client.get(link)).all("table")
    assert weights.rows()[-1] == ["Total", "0.45", "0.00", "1.32×10⁻³"]  # Table 6.16, row 2
    assert [row[3] for row in accidents.rows()] == ["0.3", "0.15"]


def test_chosen_options_are_ranked_and_combined(small):
    small.post("option", label="Alarm", source="Trial of 2020", **{"cut-A": "50"})
    small.post("option", label="Wall", **{"cut-B": "100"})
    small.post("option", label="Other", **{"cut-A": "10"})
    page = parse(small.client.get(small.address("options") + "?with=ALARM&with=WALL"))
    assert page.all("table")[0].rows() == [
        ["Wall", "0.1", "−47.4%", "Assumed"],
        ["Alarm", "0.145", "−23.7%", "Trial of 2020"],
        ["The chosen options together", "0.05", "−73.7%", ""],
    ]
    assert small.model.current.assumed == ["options.1.factors", "options.2.factors"]
    small.post("option", "code=WALL", remove="")
    assert [option["code"] for option in small.inputs["options"]] == ["ALARM", "OTHER"]


def test_a_file_past_the_limit_is_refused_before_it_is_parsed(shop):
    unclosed = SimpleUploadedFile("plant.xml", b"<opsa-mef>".ljust(6 * 2**20))
    answer = shop.client.post(reverse("analysis:import"), {"file": unclosed})
    assert "This is 6.0 MB, and the limit is 5 MB." in problem(answer)
