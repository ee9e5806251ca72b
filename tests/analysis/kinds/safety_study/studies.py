from analysis.workbench.services import create_model


def link(model, key):
    return {"source": "model", "model": model, "key": key}


def make_study(links, *effects, name="Study", assumed=(), **inputs):
    """One risk, and one option for each effect, which is (what it acts on, a reduction)."""
    options = [
        {
            "name": f"Option {number}",
            "effects": [{"acts_on": acts_on, "reduction_percent": percent}],
            "cost": {"initial": 1e6},
        }
        for number, (acts_on, percent) in enumerate(effects, start=1)
    ]
    risks = [{"name": "Collision", "frequency": 2, "deaths": 5, "loss": 0}]
    return create_model(
        "safety-study",
        {"risks": risks, "options": options, **inputs},
        by=None,
        name=name,
        assumed=assumed,
        links={f"risks.0.{figure}": source for figure, source in links.items()},
    )


def make_outcomes(name="Outcomes", **inputs):
    """An event tree: one collision in four sinks a vessel and kills 20."""
    branches = [
        {"code": "sinks", "label": "It sinks", "probability": 0.25, "deaths": 20, "loss": 800},
        {"code": "afloat", "label": "It floats", "deaths": 0, "loss": 0},
    ]
    tree = {"initiating_event": "Collision", "frequency": 3, "branches": branches, **inputs}
    return create_model("event-tree", tree, by=None, name=name)
