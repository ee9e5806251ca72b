"""Other programs' files. pyAgrum's own readers drop some nodes and reorder some tables unasked."""

from analysis.engines.bayes.formats.bif import read_bif, write_bif
from analysis.engines.bayes.formats.hugin import read_hugin
from analysis.engines.bayes.formats.xdsl import read_xdsl

__all__ = ["read_bif", "read_hugin", "read_xdsl", "write_bif"]
