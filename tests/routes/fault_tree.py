from tests.routes import ADMINISTRATOR, ANALYST, Route

ANALYSTS = {ANALYST, ADMINISTRATOR}


def tree(world):
    return ["grounding"]


ROUTES = {
    "analysis:fault-tree:new": Route(ANALYSTS),
    "analysis:fault-tree:trace": Route(ANALYSTS, query="type=collision&of=FMM&published=0"),
    "analysis:fault-tree:editor": Route(ANALYSTS, tree),
    "analysis:fault-tree:undo": Route(ANALYSTS, tree, "post"),
    "analysis:fault-tree:accidents": Route(ANALYSTS, tree),
    "analysis:fault-tree:options": Route(ANALYSTS, tree),
    "analysis:fault-tree:option": Route(ANALYSTS, tree, query="code=training"),
    "reports:tree-svg": Route(ANALYSTS, tree),
    "reports:tree-pdf": Route(ANALYSTS, tree),
}
