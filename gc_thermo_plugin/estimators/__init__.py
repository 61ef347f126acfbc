"""The package's own methods. They register through the same hook as anyone's."""

from ..plugins import hookimpl
from ..provider import PropertyProvider


@hookimpl
def gc_thermo_estimators() -> list[type[PropertyProvider]]:
    from .best import Best
    from .learned.gc_gp import GaussianProcess
    from .learned.gc_gp_curves import LearnedCurves
    from .learned.gc_gp_fire import LearnedFirePoints
    from .published.constantinou_gani import ConstantinouGani
    from .published.distance_weighting import JobackDW, JobackNW, MarreroGaniDW, MarreroGaniNW
    from .published.gvs import GroupVectorSpace
    from .published.joback import Joback
    from .published.marrero_gani import MarreroGani
    from .published.skander_chitour import SkanderChitour

    learned = [GaussianProcess, LearnedCurves, LearnedFirePoints]
    published = [Joback, ConstantinouGani, MarreroGani, GroupVectorSpace, SkanderChitour]
    return [Best, *learned, *published, JobackNW, JobackDW, MarreroGaniNW, MarreroGaniDW]
