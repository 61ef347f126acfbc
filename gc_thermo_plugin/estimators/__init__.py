"""The package's own methods. They register through the same hook as anyone's."""

from ..plugins import hookimpl
from ..provider import PropertyProvider


@hookimpl
def gc_thermo_estimators() -> list[type[PropertyProvider]]:
    from .best import Best
    from .constantinou_gani import ConstantinouGani
    from .distance_weighting import JobackDW, JobackNW, MarreroGaniDW, MarreroGaniNW
    from .gc_gp import GaussianProcess
    from .gvs import GroupVectorSpace
    from .joback import Joback
    from .marrero_gani import MarreroGani
    from .skander_chitour import SkanderChitour

    published = [Joback, ConstantinouGani, MarreroGani, GroupVectorSpace, SkanderChitour]
    return [Best, GaussianProcess, *published, JobackNW, JobackDW, MarreroGaniNW, MarreroGaniDW]
