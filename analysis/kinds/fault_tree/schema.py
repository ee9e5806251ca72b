"""A fault tree as the workbench stores it: the logic, and where its probabilities come from."""

from pydantic import BaseModel, ConfigDict

from analysis.engines.faulttree import FaultTree, Method

KEY = "fault-tree"


class TreeInputs(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    tree: FaultTree
    #: Events with mapped causes follow the accidents of this type. Blank leaves the tree unbound.
    accident_type: str = ""
    #: The period, sources and filter, as the query string of a `Selection`.
    selection: str = ""
    use_published: bool = True
    method: Method = "exact"
