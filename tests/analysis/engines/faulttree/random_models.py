"""Seeded Open-PSA models that use every construct, written without our own writer."""

from random import Random

TIME = "<system-mission-time/>"


def tag(element, *children, **attributes):
    inside = "".join(c if isinstance(c, str) else f'<float value="{c!r}"/>' for c in children)
    named = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{element}{named}>{inside}</{element}>"


def deviates(mean):
    return [
        tag("uniform-deviate", mean / 2, mean * 1.5),
        tag("normal-deviate", mean, mean / 10),
        tag("lognormal-deviate", mean, 1.5, 0.95),
        tag("mul", mean, tag("lognormal-deviate", -0.1, 0.2)),
        tag("gamma-deviate", 30, mean / 30),
        tag("beta-deviate", 40, 40 / mean),
        tag("histogram", mean / 2, tag("bin", mean, 3), tag("bin", 2 * mean, 1)),
    ]


def chances(lots):
    rate, repair = tag("parameter", name="rate"), lots.uniform(0.001, 0.05)
    tests = lots.uniform(300, 3000), lots.uniform(0, 9500)
    works = tag("bool", value=lots.choice(["true", "false"]))
    in_test = 0.02, lots.uniform(1, 290), works, lots.uniform(0.5, 1), 0.03
    return [
        *deviates(lots.uniform(0.02, 0.2)),
        tag("exponential", rate, TIME),
        tag("exponential", 1e-3, lots.uniform(10, 500)),
        tag("GLM", 0.01, rate, repair / 50, TIME),
        tag("Weibull", lots.uniform(1e4, 4e4), lots.uniform(0.5, 3), 100, TIME),
        tag("periodic-test", rate, *tests, TIME),
        tag("periodic-test", rate, repair, *tests, TIME),
        tag("periodic-test", rate, 2e-4, repair, *tests, *in_test, TIME),
        tag("ite", works, 0.1, tag("pow", lots.random(), 2)),
    ]


def group(lots, model, count):
    members = [tag("basic-event", name=f"{model}{n}") for n in range(count)]
    weights = [lots.random() for _ in range(lots.randint(2, count))]
    factors = {
        "beta-factor": {count: lots.choice([0.1, *deviates(0.1)])},
        "MGL": dict(enumerate(weights[1:], 2)),
    }.get(model) or {level: w / sum(weights) for level, w in enumerate(weights, 1)}
    listed = [tag("factor", factor, level=level) for level, factor in factors.items()]
    chance = tag("distribution", lots.choice([0.2, *deviates(0.15)]))
    parts = tag("members", *members), chance, tag("factors", *listed)
    return tag("define-CCF-group", *parts, name=f"{model}-group", model=model), members


def random_model(seed):
    """Two files. Both components call their gate G, their events E0 onwards, and a rate `rate`."""
    lots = Random(seed)
    components, groups, branches = [], [], []
    for name in ("port", "starboard"):
        numbers = chances(lots)
        lots.shuffle(numbers)
        events = [tag("define-basic-event", c, name=f"E{n}") for n, c in enumerate(numbers)]
        inputs = [tag("basic-event", name=f"E{n}") for n in range(len(events))]
        gate = tag("define-gate", tag("atleast", *inputs, min=lots.randint(3, 4)), name="G")
        rate = tag("define-parameter", lots.choice(deviates(5e-5)[:3]), name="rate")
        parts = [gate, *events, *[rate] * (name == "port")]
        components.append(tag("define-component", *parts, name=name, role="private"))
        branches.append(tag("gate", name=f"{lots.choice(['', 'ferry.'])}{name}.G"))
    for model in ("beta-factor", "MGL", "alpha-factor", "phi-factor"):
        definition, members = group(lots, model, lots.randint(3, 4))
        vote = tag("define-gate", tag("atleast", *members, min=2), name=f"{model}-vote")
        groups += [definition, vote]
        branches.append(tag("gate", name=f"{model}-vote"))
    top = tag("define-gate", tag("or", *branches), name="TOP")
    tree = tag("define-fault-tree", top, *components, *groups, name="ferry")
    data = tag("model-data", tag("define-parameter", lots.choice(deviates(8e-5)[:3]), name="rate"))
    return {"tree.xml": tag("opsa-mef", tree).encode(), "data.xml": tag("opsa-mef", data).encode()}
