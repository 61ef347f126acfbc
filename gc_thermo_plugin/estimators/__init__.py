"""The package's own methods. They register through the same hook as anyone's."""

from ..plugins import hookimpl
from ..provider import PropertyProvider


@hookimpl
def gc_thermo_estimators() -> list[type[PropertyProvider]]:
    from .constantinou_gani import ConstantinouGani
    from .gvs import GroupVectorSpace
    from .joback import Joback
    from .marrero_gani import MarreroGani
    from .skander_chitour import SkanderChitour

    return [Joback, ConstantinouGani, MarreroGani, GroupVectorSpace, SkanderChitour]
