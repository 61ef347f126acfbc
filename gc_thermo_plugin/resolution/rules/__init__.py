"""Every rule that rejects or doubts a stored value or curve, in the order in which they are asked.

`docs/rules.md` is made from this list. `benchmarks/rules.py` takes each rule out in turn, to show what it changes.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from ..evidence import Evidence, Finding
from ..sources.constants import StoredValue
from . import acentric_factor, conflicts, consistency, correlations, outliers, plausibility, rank, slope
from .conflicts import SelectedSet
from .definition import Rule, Stage

RULES: tuple[Rule[..., Any], ...] = (
    plausibility.sublimation_curve,
    plausibility.flat_curve,
    plausibility.faulty_table,
    plausibility.impossible_value,
    plausibility.too_hot,
    plausibility.Tb_too_low,
    plausibility.Tb_below_Tm,
    plausibility.Tb_below_its_curve,
    plausibility.Hvap_too_high,
    plausibility.entropy_too_low,
    plausibility.Cpg_too_low,
    plausibility.refractive_index_range,
    plausibility.density_range,
    consistency.your_other_volume,
    consistency.row_of_a_rejected_Tc,
    consistency.Tb_over_Tc,
    consistency.Tc_below_Tb,
    consistency.Zc_of_an_organic,
    consistency.Zc_of_any_fluid,
    consistency.Pc_below_one_atmosphere,
    consistency.implied_omega,
    consistency.omega_far_from_implied,
    consistency.Hvap_below_Trouton,
    consistency.trouton,
    acentric_factor.without_critical_point,
    acentric_factor.without_Tb,
    acentric_factor.misses_Tb,
    acentric_factor.misses_curve,
    outliers.off_evaluated_curve,
    outliers.outvoted,
    outliers.compiled_Tc_without_Tb,
    outliers.out_of_series,
    outliers.compiled_Pc_against_Tc,
    outliers.vacuum_boiling_point,
    outliers.compiled_Tb_far_from_estimate,
    outliers.lone_Tb_far_below_estimate,
    outliers.lone_Cpg_far_from_estimate,
    outliers.unsourced_far_from_estimate,
    slope.vapour_pressure_slope,
    consistency.formation_identity,
    consistency.your_other_Hvap,
    consistency.flash_point_above_Tb,
    consistency.fire_points_disagree,
    rank.your_value_first,
    rank.stored_estimate,
    rank.unsourced_compilation,
    rank.lower_rank,
    outliers.sources_disagree,
    outliers.lone_and_far_from_estimate,
    acentric_factor.cubic_far_from_curve,
    conflicts.far_from_measurement,
    conflicts.melts_above_Tc,
    conflicts.melts_above_Tb,
    conflicts.boils_above_Tc,
    conflicts.cubic_does_not_boil_at_Tb,
    conflicts.unusual_Zc,
    conflicts.Hvap_rises,
    conflicts.far_from_Trouton,
    conflicts.two_liquid_volumes,
    conflicts.liquid_volume_above_Vc,
    conflicts.Gfg_against_Hfg_and_S0g,
    correlations.faulty_table,
    correlations.no_pressure,
    correlations.range_far_below_Tm,
    correlations.negative_at_Tm,
    correlations.range_outside_the_liquid,
    correlations.fails_in_its_range,
    correlations.outside_organic_range,
    correlations.wrong_direction,
    correlations.viscosity_too_low,
    correlations.Psat_misses_Tb,
    correlations.flat_Psat,
    correlations.Cpg_curve_against_constant,
    correlations.compiled_volume_against_constant,
    correlations.cannot_be_continued,
    correlations.stray_single_Cpl,
    correlations.inorganic_Psat_misses_Tb,
    correlations.negative_Cpg,
    correlations.pressure_of_the_solid,
    correlations.curve_far_from_estimate,
)


def first_finding(stage: Stage, name: str, is_organic: bool, *arguments: object) -> Finding | None:
    """What the first rule of a stage that fires has against this property's value."""
    for rule in _applicable(stage, name, is_organic):
        if text := rule.test(*arguments):
            return Finding(rule.name, text, rule.is_routine)
    return None


def implausibility(candidate: StoredValue, evidence: Evidence) -> Finding | None:
    """What speaks against a value taken alone. A reference equation's is not held to what is usual for organics."""
    is_organic = evidence.is_organic and not candidate.is_reference
    return first_finding(Stage.PLAUSIBILITY, candidate.name, is_organic, candidate, evidence)


def contradiction(name: str, values: Mapping[str, float], is_organic: bool = True) -> Finding | None:
    """How the value of `name` clashes with the others."""
    return first_finding(Stage.CONSISTENCY, name, is_organic, values)


def conflicts_in(selected: SelectedSet) -> Iterator[tuple[tuple[str, ...], Finding]]:
    """Every conflict, and not only the first, with the properties that it is among."""
    for rule in _applicable(Stage.CONFLICT, None, not selected.substance.unsupported):
        if conflict := rule.test(selected):
            yield conflict.names, Finding(rule.name, conflict.text)


def passed_over(standing: rank.Standing) -> Finding:
    """Why a source that no rule rejects is not the selected one."""
    finding = first_finding(Stage.RANK, "", True, standing)
    assert finding, "the last rule of the stage always fires"
    return finding


@cache
def _applicable(stage: Stage, name: str | None, is_organic: bool) -> list[Rule[..., Any]]:
    return [rule for rule in RULES if rule.stage is stage and rule.applies_to(name, is_organic)]
