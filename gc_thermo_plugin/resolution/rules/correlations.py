"""Rules for thermo's correlations of data. Fits to reference equations of state are never asked about."""

import math
from dataclasses import dataclass
from functools import cached_property

from ...curves import Curve, Point
from ...errors import EstimationError
from ...estimators.curves import critical_temperature, estimated_curve
from ...heat_capacity import T_STANDARD
from ...physics.constants import ATMOSPHERE
from ...property_records import CURVES
from ...provider import Constants, written
from ...substance import Substance
from ..evidence import estimates_count_for
from ..extrapolation import BOILING_PRESSURE_SHARE, boiling_deviation
from ..sources.constants import stored_values
from ..sources.correlations import StoredFunction, method_of
from ..sources.errata import erratum
from ..sources.vapour_pressure import LEAST_ENTROPY_OF_VAPORISATION, is_too_flat
from ..tolerances import CPG_FACTOR, DISTINCT_TEMPERATURES, FAR_FROM_ESTIMATE, Range
from .definition import Example, Stage, rule

#: The shares of Tc between which a correlation is tested. Below, liquids are frozen; above, all curves turn steep.
_TESTED = Range(0.3, 0.9)
_SAMPLES = 7
#: d ln Psat / d ln T near 1 atm, by Trouton's rule.
_BOILING_SLOPE = 11
#: In Pa s, the viscosity of the thinnest organic liquids at Tb; and the least slope of its logarithm against Tb/T.
_THINNEST, _LEAST_VISCOSITY_SLOPE = 1e-4, 2.5


@dataclass(frozen=True)
class StoredCorrelation:
    """One of thermo's methods as a curve, with the selected constants that it is judged by."""

    curve: Curve
    substance: Substance
    constants: Constants

    @cached_property
    def tested_range(self) -> tuple[float, float]:
        """The part of its range in which the substance is an ordinary liquid. It may be empty."""
        curve = self.curve
        Tc = critical_temperature(self.constants) if curve.name != "Cpg" else None
        return (
            (max(curve.Tmin, _TESTED.least * Tc), min(curve.Tmax, _TESTED.most * Tc))
            if Tc
            else (curve.Tmin, curve.Tmax)
        )

    @cached_property
    def samples(self) -> list[Point]:
        """Even steps over that range; or none, if the correlation fails there."""
        start, end = self.tested_range
        Ts = [start + (end - start) * k / (_SAMPLES - 1) for k in range(_SAMPLES)] if start <= end else []
        try:
            return [Point(T, self.curve.function(T)) for T in Ts]
        except EstimationError:
            return []

    @property
    def measured_Tm(self) -> float | None:
        Tm = self.constants.get("Tm")
        return Tm.value if Tm and Tm.kind == "measured" else None


def least_viscosity(T: float, Tb: float) -> float:
    """In Pa s. No organic liquid with trustworthy data is thinner below its boiling point."""
    return _THINNEST * math.exp(_LEAST_VISCOSITY_SLOPE * (Tb / T - 1))


@rule("faulty-correlation-table", Stage.CORRELATION, example=Example("1-bromopropane", "mul"))
def faulty_table(stored: StoredCorrelation) -> str | None:
    """The errata reject this table of coefficients as a whole."""
    fault = erratum("reject", method_of(stored.curve), stored.curve.name)
    return fault.reason if fault else None


@rule(
    "no-pressure",
    Stage.CORRELATION,
    of="Psat",
    scope="inorganic",
    example=Example("n-butylamine hydrochloride", "Psat"),
)
def no_pressure(stored: StoredCorrelation, *, least_Pa: float = 1e-10) -> str | None:
    """A vapour pressure that is too low to measure at the top of its own range has a wrong coefficient."""
    return None if stored.curve(stored.curve.Tmax) > least_Pa else "it gives no pressure within its own range"


@rule("range-far-below-Tm", Stage.CORRELATION, scope="inorganic", example=Example("silicon", "Psat"))
def range_far_below_Tm(stored: StoredCorrelation, *, share_of_Tm: float = 0.3) -> str | None:
    """thermo files a few correlations under the wrong compound, such as silane's under silicon."""
    curve, Tm = stored.curve, stored.measured_Tm
    if curve.name != "Cpg" and Tm and curve.Tmax < share_of_Tm * Tm:
        return f"its range ends at {curve.Tmax:.0f} K, far below Tm"
    return None


@rule("negative-at-Tm", Stage.CORRELATION, of="kl", scope="inorganic", example=Example("silicon", "kl"))
def negative_at_Tm(stored: StoredCorrelation) -> str | None:
    """A conductivity is positive."""
    curve, Tm = stored.curve, stored.measured_Tm
    return "it is negative at Tm" if Tm and curve.Tmin < Tm < curve.Tmax and curve(Tm) <= 0 else None


@rule(
    "range-outside-the-liquid",
    Stage.CORRELATION,
    scope="organic",
    example=Example("mesitylene", "mul"),
    shared={"share_of_Tc": _TESTED},
)
def range_outside_the_liquid(stored: StoredCorrelation) -> str | None:
    """A correlation must cover some of the range in which the compound is an ordinary liquid."""
    (start, end), curve = stored.tested_range, stored.curve
    return None if start <= end else f"its range, {curve.Tmin:.0f} to {curve.Tmax:.0f} K, is not that of this liquid"


@rule("fails-in-its-range", Stage.CORRELATION, scope="organic", example=Example("boron carbide", "Cpl"))
def fails_in_its_range(stored: StoredCorrelation) -> str | None:
    """Some equations overflow, or have a pole, inside their stated range."""
    start, end = stored.tested_range
    return "it cannot be evaluated over its own range" if start <= end and not stored.samples else None


@rule("outside-organic-range", Stage.CORRELATION, scope="organic", example=Example("phenol", "Cpl"))
def outside_organic_range(stored: StoredCorrelation) -> str | None:
    """Each property of organic liquids keeps within a range, which some splines and misprinted coefficients leave."""
    record, MW = CURVES[stored.curve.name], stored.substance.MW
    least = max(record.organic_range[0], record.organic_range_per_gram[0] * MW)
    most = min(record.organic_range[1], record.organic_range_per_gram[1] * MW)
    for T, value in stored.samples:
        if not least <= value <= most:
            return f"it gives {written(value, record.unit)} at {T:.0f} K, which no such liquid has"
    return None


@rule("wrong-direction", Stage.CORRELATION, scope="organic", example=Example("tert-butanol", "sigma"))
def wrong_direction(stored: StoredCorrelation) -> str | None:
    """Vapour pressure and volume rise with temperature, and viscosity and surface tension fall."""
    rises, values = CURVES[stored.curve.name].rises, [point.value for point in stored.samples]
    if rises is not None and values != sorted(values, reverse=not rises):
        return f"it does not {'rise' if rises else 'fall'} steadily with temperature"
    return None


@rule(
    "viscosity-too-low",
    Stage.CORRELATION,
    of="mul",
    scope="organic",
    example=Example("tripalmitin", "mul"),
    shared={"least_Pa_s_at_Tb": _THINNEST, "least_slope": _LEAST_VISCOSITY_SLOPE},
)
def viscosity_too_low(stored: StoredCorrelation) -> str | None:
    """Below Tb, the logarithm of a viscosity rises at least so fast with Tb/T. A lower one is in another unit."""
    if not stored.samples or not (Tb := stored.constants.get("Tb")):
        return None
    T, value = stored.samples[0]
    if T < Tb.value and value < least_viscosity(T, Tb.value):
        return f"it gives {written(value, stored.curve.unit)} at {T:.0f} K, too little so far below Tb"
    return None


@rule(
    "Psat-misses-Tb",
    Stage.CORRELATION,
    of="Psat",
    scope="organic",
    example=Example("trans-1,4-dimethylcyclohexane", "Psat"),
)
def Psat_misses_Tb(
    stored: StoredCorrelation,
    *,
    ln_P: float = 0.08,
    ln_P_if_up_to_Tc: float = 0.136,
    up_to_Tc_from: float = 0.97,
    reach_K: float = 10,
) -> str | None:
    """A vapour pressure whose range reaches Tb must give 1 atm there. The two tolerances are about 3 and 5 K. A curve
    that runs up to Tc is never rejected for an estimated Tb, and any curve is moved onto your own Tb instead."""
    curve, Tb, Tc = stored.curve, stored.constants.get("Tb"), critical_temperature(stored.constants)
    is_wide = bool(Tc and curve.Tmax > up_to_Tc_from * Tc)
    if not Tb or Tb.kind == "user" or (is_wide and Tb.kind == "estimated"):
        return None
    T = min(max(Tb.value, curve.Tmin), curve.Tmax)
    deviation = math.log(curve.function(T) / ATMOSPHERE) + _BOILING_SLOPE * math.log(Tb.value / T)
    if abs(T - Tb.value) < reach_K and abs(deviation) > (ln_P_if_up_to_Tc if is_wide else ln_P):
        return f"it boils at {Tb.value * math.exp(-deviation / _BOILING_SLOPE):.0f} K, and not at the selected Tb"
    return None


@rule(
    "flat-Psat",
    Stage.CORRELATION_FIT,
    of="Psat",
    scope="organic",
    example=Example("butyl disulfide", "Psat"),
    shared={"least_entropy_over_R": LEAST_ENTROPY_OF_VAPORISATION},
)
def flat_Psat(stored: StoredCorrelation) -> str | None:
    """A vapour pressure that `flat-curve` takes for no evidence is no curve to select either."""
    if is_too_flat(stored.curve.function, stored.curve.Tmin, stored.curve.Tmax):
        return "it rises more slowly with temperature than any such liquid's"
    return None


@rule(
    "Cpg-curve-against-constant",
    Stage.CORRELATION_FIT,
    of="Cpg",
    scope="organic",
    example=Example("benzoic acid", "Cpg"),
)
def Cpg_curve_against_constant(
    stored: StoredCorrelation, *, factor: float = CPG_FACTOR, reach_K: float = DISTINCT_TEMPERATURES
) -> str | None:
    """Where a stored Cpg was rejected, its curve must be too. A mere estimate does not displace a curve."""
    curve, selected = stored.curve, stored.constants.get("Cpg")
    if not selected or not curve.Tmin - reach_K <= T_STANDARD <= curve.Tmax:
        return None
    Cp = curve.function(T_STANDARD)
    if not 1 / factor < Cp / selected.value < factor and "Cpg" in stored_values(stored.substance.record):
        return f"it gives {written(Cp, curve.unit)} at 298 K, far from the selected Cpg"
    return None


@rule(
    "compiled-volume-against-constant",
    Stage.CORRELATION_FIT,
    of="Vml",
    scope="organic",
    example=Example("isoprene", "Vml"),
)
def compiled_volume_against_constant(
    stored: StoredCorrelation, *, share_of_measured: float = 0.02, share_of_estimated: float = 0.04
) -> str | None:
    """COSTALD, Rackett and the like have one fitted number, and are less sure than Vml_293. A curve is moved onto your
    own value instead."""
    curve, selected, T = stored.curve, stored.constants.get("Vml_293"), CURVES["Vml"].constants["Vml_293"]
    if not (T and selected and curve.kind == "compiled" and curve.Tmin <= T <= curve.Tmax):
        return None
    tolerance = {"measured": share_of_measured, "estimated": share_of_estimated}.get(selected.kind, math.inf)
    if abs((volume := curve.function(T)) / selected.value - 1) > tolerance:
        return f"it gives {written(volume, curve.unit)} at 293 K, far from the selected Vml_293"
    return None


@rule("cannot-be-continued", Stage.CONTINUATION, scope="organic", example=Example("tricosane", "Psat"))
def cannot_be_continued(continuation: Curve | EstimationError) -> str | None:
    """A correlation of part of the liquid's range must lead plausibly to the selected Tb and the critical point."""
    return str(continuation) if isinstance(continuation, EstimationError) else None


@rule("stray-single-Cpl", Stage.SINGLE_VALUE, of="Cpl", routine=True, example=Example("acetic anhydride", "Cpl"))
def stray_single_Cpl(
    point: Point, estimate: Curve, Tc: float, *, share_of_Tc: float = 0.8, ratio: Range = Range(0.7, 1.4)
) -> str | None:
    """A handbook's one value at 25 C sets the level of our estimate, unless the liquid is near its critical point
    there, or the value is far from the estimate."""
    if point.T >= share_of_Tc * Tc:
        return "25 C is too near to its critical point"
    expected = estimate(point.T)
    return None if point.value / expected in ratio else f"far from the estimate of {written(expected, estimate.unit)}"


@rule(
    "inorganic-Psat-misses-Tb",
    Stage.INORGANIC_BOILING,
    of="Psat",
    scope="inorganic",
    example=Example("hydrogen fluoride", "Psat"),
    shared={"share_of_1_atm": BOILING_PRESSURE_SHARE},
)
def inorganic_Psat_misses_Tb(stored: StoredCorrelation) -> str | None:
    """One that does not give 1 atm at Tb gets a note. It is rejected where another correlation does, and Tb is a
    stored one of the liquid."""
    P = boiling_deviation(stored.curve, stored.constants)
    return None if P is None else f"it gives {written(P, 'Pa')} at the selected Tb, and not 1 atm"


@rule(
    "negative-Cpg",
    Stage.THERMOS_ESTIMATE,
    of="Cpg",
    scope="inorganic",
    routine=True,
    example=Example("navelbine", "Cpg"),
)
def negative_Cpg(stored: StoredCorrelation, *, tested_at_K: tuple[float, ...] = (250, 600, 1500)) -> str | None:
    """Joback's sums for a salt can be negative. Lastovka and Shaw's equation is then taken."""
    function = stored.curve.function
    assert isinstance(function, StoredFunction)
    is_positive = all((function.correlation.T_dependent_property(T) or 0) > 0 for T in tested_at_K)
    return None if is_positive else "it is not positive at every temperature"


@rule(
    "pressure-of-the-solid", Stage.CURVE_DOUBT, of="Psat", scope="organic", example=Example("cyanogen bromide", "Psat")
)
def pressure_of_the_solid(stored: StoredCorrelation, *, margin_K: float = DISTINCT_TEMPERATURES) -> str | None:
    """The tables do not tell a sublimation pressure from a liquid's."""
    curve, Tm = stored.curve, stored.constants.get("Tm")
    if Tm and Tm.kind in ("measured", "user") and curve.Tmax < Tm.value - margin_K:
        return f"{curve.source} ends below Tm, so it is probably the solid's pressure, which is lower than the liquid's"
    return None


@rule(
    "curve-far-from-estimate",
    Stage.CURVE_DOUBT,
    scope="organic",
    example=Example("ethanedinitrile", "kl"),
    shared={f"factor_for_{name}": p.believed_within for name, p in CURVES.items() if p.believed_within < math.inf},
)
def curve_far_from_estimate(
    stored: StoredCorrelation, *, half_intervals: float = FAR_FROM_ESTIMATE, share_of_Tc: Range = Range(0.4, 0.8)
) -> str | None:
    """In the middle of its range it is far from our estimate, both by our interval and by a factor. Smaller errors in
    stored data pass unnoticed."""
    curve, Tc = stored.curve, critical_temperature(stored.constants)
    factor = CURVES[curve.name].believed_within
    if not (Tc and factor < math.inf and estimates_count_for(stored.substance)):
        return None
    start, end = max(curve.Tmin, share_of_Tc.least * Tc), min(curve.Tmax, share_of_Tc.most * Tc)
    if start > end:
        return None
    T = (start + end) / 2
    try:
        value, ours = curve(T), estimated_curve(curve.name, stored.substance, stored.constants).at(T)
    except EstimationError:
        return None
    if not (value > 0 and ours.low and ours.high):
        return None
    half_interval = math.log(ours.high / ours.low) / 2
    if abs(math.log(value / ours.value)) <= max(half_intervals * half_interval, math.log(factor)):
        return None
    return (
        f"doubtful: at {T:.0f} K {curve.source} gives {written(value, curve.unit)},"
        f" far from the estimate of {written(ours.value, curve.unit)}"
    )
