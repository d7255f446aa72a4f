"""The paper's quantities, measured on a trace."""

from wcc.measures.criticality import Counts, Criticality
from wcc.measures.hypervolume import hypervolume
from wcc.measures.linked import LinkedSequence, LinkedSequences
from wcc.measures.measures import Measures

__all__ = ["Counts", "Criticality", "LinkedSequence", "LinkedSequences", "Measures", "hypervolume"]
