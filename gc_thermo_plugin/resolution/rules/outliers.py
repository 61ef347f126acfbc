"""Stored values that the other sources, a homologous series or our estimate speak against."""

from ...provider import written
from ..consensus import COPY_TOLERANCE, COPY_VOTE, ESTIMATE_VOTE, UNSOURCED_VOTE, vote_of_estimate
from ..evidence import Context
from ..homologous_series import boiling_step
from ..sources.constants import StoredValue
from ..sources.errata import erratum
from ..tolerances import BOILS_AT_TB, CPG_FACTOR, FAR_FROM_ESTIMATE, HOMOLOGUE_STEP_SHARE
from . import consistency
from .definition import Example, Stage, rule

#: Against an unsourced boiling point, half an interval counts as at most this share of our estimate.
_WIDEST_TB = 0.1


@rule("Tb-off-evaluated-curve", Stage.EVALUATED_CURVE, of="Tb", example=Example("1-eicosanol", "Tb"))
def off_evaluated_curve(candidate: StoredValue, context: Context, *, within_K: float = BOILS_AT_TB) -> str | None:
    """The curves of Wagner, Perry and VDI were evaluated up to the critical point. A boiling point off them is often
    the temperature at which the compound decomposes."""
    boiling = context.evidence.evaluated_boiling_points
    if min(abs(Tb - candidate.value) for Tb in boiling) > within_K:
        return f"its evaluated vapour-pressure curve reaches 1 atm at {boiling[0]:.1f} K"
    return None


@rule(
    "outvoted",
    Stage.OUTLIER,
    example=Example("methylcyclopentane", "Tc"),
    shared={
        "unsourced_vote": UNSOURCED_VOTE,
        "copy_vote": COPY_VOTE,
        "copy_tolerance": COPY_TOLERANCE,
        "estimate_vote": ESTIMATE_VOTE,
    },
)
def outvoted(candidate: StoredValue, context: Context) -> str | None:
    """Another value has more votes. A measurement or a vapour-pressure curve has one, and a compilation or a copy of
    another's digits less. Our estimate votes where its interval excludes one side, and doubly where twice its
    interval does."""
    name, votes = candidate.name, context.evidence.consensus[candidate.name]
    if (rival := votes.winning_rival(candidate.value, lambda: context.expected(name))) is None:
        return None
    backing = ", and by our estimate" if vote_of_estimate(context.expected(name), candidate.value, rival) > 0 else ""
    return f"outvoted by {votes.described(rival)}{backing}"


@rule("compiled-Tc-without-Tb", Stage.OUTLIER, of="Tc", scope="organic", example=Example("aspirin", "Tc"))
def compiled_Tc_without_Tb(candidate: StoredValue, context: Context) -> str | None:
    """A compilation's Tc for a compound that was never boiled is an estimate, and would drag our Tb with it."""
    if candidate.kind == "compiled" and "Tb" not in context.selected and not candidate.is_curve:
        return "an unsourced compilation, with no boiling point to go with it"
    return None


@rule("out-of-series", Stage.OUTLIER, of="Tb", scope="organic", example=Example("sebacic acid", "Tb"))
def out_of_series(
    candidate: StoredValue,
    context: Context,
    *,
    step_share: float = HOMOLOGUE_STEP_SHARE,
    safe_votes: float = 2,
    cracks_above_K: float = 620,
    half_intervals_if_measured: float = 1,
    half_intervals_on_a_curve: float = 1.5,
) -> str | None:
    """In a compound with a chain of six carbons, a weakly backed Tb must lie nearer to our estimate, which is smooth
    along the series, than to its neighbour's. Long chains crack, so a handbook's high Tb is an extrapolation."""
    evidence = context.evidence
    votes = evidence.consensus["Tb"].independent_votes_for(candidate.value)
    if sum(vote.weight for vote in votes) >= safe_votes or not evidence.is_homologue:
        return None
    estimate = context.expected("Tb")
    if not estimate or abs(candidate.value - estimate.value) < step_share * boiling_step(estimate.value):
        return None
    is_measured = candidate.kind == "measured" and candidate.value < cracks_above_K
    is_on_curve = any(vote.is_curve and not vote.uncertainty for vote in votes)
    limit = half_intervals_on_a_curve if is_on_curve else half_intervals_if_measured
    if (is_measured or any(vote.is_curve for vote in votes)) and abs(
        context.deviation(candidate, narrowest=0)
    ) <= limit:
        return None
    return f"out of step with its homologous series, which gives {written(estimate.value, estimate.unit)}"


@rule("compiled-Pc-against-estimated-Tc", Stage.OUTLIER, of="Pc", scope="organic", example=Example("sucrose", "Pc"))
def compiled_Pc_against_Tc(candidate: StoredValue, context: Context) -> str | None:
    """Our estimate of Tb or Tc does not move to make room for an unsourced Pc that breaks `implied-omega` with it."""
    if candidate.kind != "compiled":
        return None
    Tb, Tc = (context.selected.get(name) or context.expected(name) for name in ("Tb", "Tc"))
    if Tb and Tc and consistency.implied_omega({"Tb": Tb.value, "Tc": Tc.value, "Pc": candidate.value}):
        return "an unsourced compilation, which implies an impossible acentric factor"
    return None


@rule("vacuum-boiling-point", Stage.OUTLIER, of="Tb", scope="organic", example=Example("hexogen", "Tb"))
def vacuum_boiling_point(
    candidate: StoredValue, context: Context, *, half_intervals: float = 1.5, widest_interval: float = _WIDEST_TB
) -> str | None:
    """Some compilations list boiling points under vacuum as normal ones. An unconfirmed one of theirs is rejected if
    it lies far below our estimate."""
    is_suspect = erratum("lists-vacuum-Tb", candidate.table, "Tb") and _is_unconfirmed_compilation(candidate, context)
    if is_suspect and context.deviation(candidate, widest_interval) < -half_intervals:
        return f"unconfirmed and far below {_ours(candidate, context)}, so probably at reduced pressure"
    return None


@rule(
    "compiled-Tb-far-from-estimate",
    Stage.OUTLIER,
    of="Tb",
    scope="organic",
    example=Example("cyclohexyl hydroperoxide", "Tb"),
)
def compiled_Tb_far_from_estimate(
    candidate: StoredValue, context: Context, *, half_intervals: float = 2, widest_interval: float = _WIDEST_TB
) -> str | None:
    """An unconfirmed boiling point of a compilation is often an older estimate, and worse than ours."""
    is_suspect = _is_unconfirmed_compilation(candidate, context)
    if is_suspect and abs(context.deviation(candidate, widest_interval)) > half_intervals:
        return f"an unsourced compilation, far from {_ours(candidate, context)}"
    return None


@rule("lone-Tb-far-below-estimate", Stage.OUTLIER, of="Tb", scope="organic", example=Example("benzo[e]pyrene", "Tb"))
def lone_Tb_far_below_estimate(
    candidate: StoredValue, context: Context, *, half_intervals: float = FAR_FROM_ESTIMATE
) -> str | None:
    """Even a measured boiling point, if it stands alone, may have been taken under vacuum or during decomposition."""
    if context.is_lone(candidate) and context.deviation(candidate) < -half_intervals:
        ours = _ours(candidate, context)
        return f"unconfirmed and far below {ours}, so probably at reduced pressure, or where it decomposes"
    return None


@rule("lone-Cpg-far-from-estimate", Stage.OUTLIER, of="Cpg", scope="organic", example=Example("benzoic acid", "Cpg"))
def lone_Cpg_far_from_estimate(
    candidate: StoredValue, context: Context, *, factor: float = CPG_FACTOR, half_intervals: float = FAR_FROM_ESTIMATE
) -> str | None:
    """A gas's heat capacity is nearly a sum over its groups. Molecules with isotopes are exempt, since our estimate
    ignores deuterium, which raises it."""
    estimate = context.expected("Cpg") if context.is_lone(candidate) else None
    if not estimate or any(molecule.has_isotopes for molecule, _ in context.evidence.substance.molecules()):
        return None
    if (
        not 1 / factor < candidate.value / estimate.value < factor
        and abs(context.deviation(candidate)) > half_intervals
    ):
        return f"unconfirmed and far from {_ours(candidate, context)}"
    return None


@rule("unsourced-far-from-estimate", Stage.OUTLIER, scope="organic", example=Example("ethyl methyl sulfide", "S0g"))
def unsourced_far_from_estimate(
    candidate: StoredValue,
    context: Context,
    *,
    half_intervals: float = FAR_FROM_ESTIMATE,
    widest_Tc_interval: float = 0.02,
    widest_Pc_interval: float = 0.12,
) -> str | None:
    """A lone value without a source does not outweigh our estimate. Nor does any compiled Tc or Pc, since the
    compilations estimate these by the same methods, and so agree with each other."""
    widest = {"Tc": widest_Tc_interval, "Pc": widest_Pc_interval}
    is_suspect = not candidate.is_sourced and (candidate.name in widest or context.is_lone(candidate))
    if is_suspect and abs(context.deviation(candidate, widest.get(candidate.name, 1))) > half_intervals:
        return f"an unsourced compilation, far from {_ours(candidate, context)}"
    return None


@rule("sources-disagree", Stage.DOUBT, example=Example("ethane", "Hvap_298"))
def sources_disagree(candidate: StoredValue, context: Context, *, lead_in_votes: float = 0.5) -> str | None:
    """The selected value has won narrowly, against one that no rule has rejected."""
    votes = context.evidence.consensus[candidate.name]
    rejected = [other.value for other in context.rejected if other.name == candidate.name]
    rival = votes.close_rival(candidate.value, lead_in_votes, rejected)
    return None if rival is None else f"the sources disagree: {votes.described(rival)}"


@rule("lone-and-far-from-estimate", Stage.DOUBT, scope="organic", example=Example("acetic acid", "Hvap_Tb"))
def lone_and_far_from_estimate(
    candidate: StoredValue, context: Context, *, half_intervals: float = FAR_FROM_ESTIMATE
) -> str | None:
    """A measurement comes before an estimate. But one that no other table repeats may be a misprint."""
    is_alone = len(context.evidence.consensus[candidate.name].votes_for(candidate.value)) == 1
    if is_alone and abs(context.deviation(candidate)) > half_intervals:
        return f"doubtful: unconfirmed, and far from {_ours(candidate, context)}"
    return None


def _is_unconfirmed_compilation(Tb: StoredValue, context: Context) -> bool:
    return Tb.kind == "compiled" and context.is_lone(Tb) and not context.evidence.confirms_Tb(Tb)


def _ours(candidate: StoredValue, context: Context) -> str:
    estimate = context.expected(candidate.name)
    assert estimate, "a value deviates only from an estimate that exists"
    return f"the estimate of {written(estimate.value, estimate.unit)}"
