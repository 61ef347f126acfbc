"""One record for each constant and each curve: its unit, its bounds, its headers in files, and the hosts' names."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Tolerance(NamedTuple):
    """A difference in the property's unit, plus a share of the value."""

    absolute: float = 0.0
    relative: float = 0.0

    def at(self, value: float) -> float:
        return self.absolute + self.relative * abs(value)


@dataclass(frozen=True)
class Quantity:
    """`least` and `most` bound what any substance can have: beyond them, a value is a mistake."""

    name: str
    unit: str
    meaning: str
    least: float
    most: float
    #: What a column of a user's file may be headed, besides the name.
    headers: tuple[str, ...] = ()
    #: A value as a user would write it, for error messages.
    example: str = ""


class HostNames(NamedTuple):
    """The function through which a host's builder looks a constant up, and the attribute of its `Chemical`."""

    look_up: str
    attribute: str | None = None


@dataclass(frozen=True, kw_only=True)
class Property(Quantity):
    """A constant."""

    #: Whether it passes through zero, so that its errors are differences and not ratios.
    signed: bool = False
    #: Two sources that differ by less than this agree. It is about the scatter between sound measurements.
    agreement: Tolerance = Tolerance(relative=0.05)
    #: The module of `chemicals` whose `<column>_sources` lists its tables in thermo's order, and that column.
    stored_in: tuple[str, str] | None = None
    #: Where there is an attribute, a constants package holds the list `<name>s`.
    thermo: HostNames | None = None
    thermosteam: HostNames | None = None
    is_combustion: bool = False


@dataclass(frozen=True, kw_only=True)
class CurveProperty(Quantity):
    """A property that varies with temperature."""

    #: thermo's class for it, which is also the attribute of a `Chemical`.
    thermo_class: str
    #: The attribute of a thermosteam chemical, with the phase if that attribute has several.
    thermosteam_handle: tuple[str, str | None]
    #: Whether it rises with T, if it goes one way in every organic liquid.
    rises: bool | None = None
    #: Whether it is zero at the critical point, and beyond it.
    vanishes: bool = False
    #: Whether its logarithm is nearly straight against 1/T.
    is_arrhenius: bool = False
    #: Whether it is steep at Tc, and smooth against ln(1 - T/Tc).
    is_steep_at_Tc: bool = False
    #: Whether it diverges or loses its meaning near Tc, so that a picture ends before that.
    ends_before_Tc: bool = False
    #: The constants that lie on it, each with its temperature in K, or None for Tb.
    constants: Mapping[str, float | None] = field(default_factory=dict)
    #: What organic liquids keep within from 0.3 to 0.9 Tc; and the same for the value over the molar mass in g/mol.
    organic_range: tuple[float, float] = (0, math.inf)
    organic_range_per_gram: tuple[float, float] = (0, math.inf)
    #: Within this factor of our estimate a stored correlation is believed, however narrow our interval is.
    believed_within: float = math.inf
    #: A user's point that is this factor off our estimate is probably in another unit.
    wrong_unit_factor: float = 2.5
    #: Over so many kelvin from a known point, the interval of an estimate grows back to its full width.
    correlation_length: float = 200.0

    @property
    def thermo_list(self) -> str:
        """The attribute of a correlations package."""
        return self.thermo_class + ("es" if self.thermo_class.endswith("s") else "s")


_CONSTANTS = (
    Property(
        "Tb", "K", "normal boiling point", 2, 7000,
        headers=("boiling point",),
        agreement=Tolerance(2, 0.005),
        stored_in=("phase_change", "Tb"),
        thermo=HostNames("Tb", "Tb"),
        thermosteam=HostNames("normal_boiling_point_temperature", "Tb"),
    ),
    Property(
        "Tm", "K", "melting point", 0.5, 5000,
        headers=("melting point",),
        agreement=Tolerance(6),
        stored_in=("phase_change", "Tm"),
        thermo=HostNames("Tm", "Tm"),
        thermosteam=HostNames("normal_melting_point_temperature", "Tm"),
    ),
    Property(
        "Tc", "K", "critical temperature", 3, 25000,
        agreement=Tolerance(relative=0.012),
        stored_in=("critical", "Tc"),
        thermo=HostNames("Tc", "Tc"),
        thermosteam=HostNames("critical_point_temperature", "Tc"),
    ),
    Property(
        "Pc", "Pa", "critical pressure", 1e4, 2e9,
        agreement=Tolerance(relative=0.06),
        stored_in=("critical", "Pc"),
        thermo=HostNames("Pc", "Pc"),
        thermosteam=HostNames("critical_point_pressure", "Pc"),
    ),
    Property(
        "Vc", "m3/mol", "critical volume", 1e-5, 0.1,
        agreement=Tolerance(relative=0.08),
        stored_in=("critical", "Vc"),
        thermo=HostNames("Vc", "Vc"),
        thermosteam=HostNames("critical_point_volume", "Vc"),
    ),
    Property(
        "omega", "", "acentric factor", -0.6, 5,
        signed=True,
        stored_in=("critical", "omega"),
        thermo=HostNames("omega", "omega"),
        thermosteam=HostNames("acentric_factor", "omega"),
    ),
    Property(
        "Hfg", "J/mol", "enthalpy of formation, ideal gas, 298.15 K", -2e8, 2e8,
        signed=True,
        agreement=Tolerance(8e3, 0.02),
        stored_in=("reaction", "Hfg"),
        thermo=HostNames("Hfg", "Hfgm"),
    ),
    Property("Gfg", "J/mol", "Gibbs energy of formation, ideal gas, 298.15 K", -2e8, 2e8, signed=True),
    Property(
        "S0g", "J/(mol K)", "absolute entropy, ideal gas, 298.15 K", 50, 1e5,
        agreement=Tolerance(relative=0.04),
        stored_in=("reaction", "S0g"),
        thermo=HostNames("S0g", "S0gm"),
    ),
    Property(
        "Hvap_298", "J/mol", "enthalpy of vaporisation at 298.15 K", 500, 2e7,
        agreement=Tolerance(relative=0.08),
    ),
    Property("Hvap_Tb", "J/mol", "enthalpy of vaporisation at Tb", 50, 2e7),
    Property(
        "Hfus_Tm", "J/mol", "enthalpy of fusion at Tm", 10, 5e6,
        agreement=Tolerance(relative=0.15),
        stored_in=("phase_change", "Hfus"),
        thermo=HostNames("Hfus", "Hfusm"),
        thermosteam=HostNames("heat_of_fusion", "Hfus"),
    ),
    Property("Vml_STP", "m3/mol", "liquid volume at 298.15 K", 4e-6, 0.05),
    Property("Vml_293", "m3/mol", "liquid volume at 293.15 K", 4e-6, 0.05, agreement=Tolerance(relative=0.03)),
    Property("RI", "", "refractive index of the liquid at 293.15 K", 1, 2.5),
    Property("Cpg", "J/(mol K)", "ideal-gas heat capacity; the number is for 298.15 K", 15, 1e5),
    Property(
        "Tflash", "K", "flash point", 50, 1000,
        agreement=Tolerance(10),
        thermo=HostNames("T_flash"),
        is_combustion=True,
    ),
    Property(
        "Tautoignition", "K", "autoignition temperature", 250, 1500,
        agreement=Tolerance(30),
        thermo=HostNames("T_autoignition"),
        is_combustion=True,
    ),
    Property(
        "Hc", "J/mol", "higher heat of combustion of the standard state, 298.15 K; negative", -2e9, 2e7,
        signed=True,
        is_combustion=True,
    ),
)  # fmt: skip

_CURVES = (
    CurveProperty(
        "Psat", "Pa", "vapour pressure", 1e-30, 2e9,
        headers=("vapour pressure", "vapor pressure"),
        example="10 mmHg",
        thermo_class="VaporPressure",
        thermosteam_handle=("Psat", None),
        rises=True,
        is_arrhenius=True,
        organic_range=(1e-30, 1e7),
        believed_within=5.0,
        wrong_unit_factor=math.inf,  # the Tb that follows from the points is checked instead
    ),
    CurveProperty(
        "Hvap", "J/mol", "enthalpy of vaporisation", 50, 2e7,
        example="45 kJ/mol",
        thermo_class="EnthalpyVaporization",
        thermosteam_handle=("Hvap", None),
        vanishes=True,
        is_steep_at_Tc=True,
        constants={"Hvap_298": 298.15, "Hvap_Tb": None},
        organic_range=(2e3, 4e5),
        believed_within=math.inf,  # only the acids' are far from our estimate, which leaves out their dimers
    ),
    CurveProperty(
        "Vml", "m3/mol", "liquid volume", 4e-6, 0.05,
        example="150 cm3/mol",
        thermo_class="VolumeLiquid",
        thermosteam_handle=("V", "l"),
        rises=True,
        is_steep_at_Tc=True,
        ends_before_Tc=True,
        constants={"Vml_293": 293.15, "Vml_STP": 298.15},
        organic_range_per_gram=(1e-6 / 4.5, 1e-6 / 0.3),  # 0.3 to 4.5 g/cm3
        believed_within=1.1,
    ),
    CurveProperty(
        "Cpl", "J/(mol K)", "liquid heat capacity", 5, 1e5,
        example="250 J/(mol K)",
        thermo_class="HeatCapacityLiquid",
        thermosteam_handle=("Cn", "l"),
        is_steep_at_Tc=True,
        ends_before_Tc=True,
        organic_range_per_gram=(0.25, 5.5),
        believed_within=1.3,
    ),
    CurveProperty(
        "Cpg", "J/(mol K)", "ideal-gas heat capacity", 15, 1e5,
        example="180 J/(mol K)",
        thermo_class="HeatCapacityGas",
        thermosteam_handle=("Cn", "g"),
        organic_range=(25, math.inf),
        organic_range_per_gram=(0, 9),
    ),
    CurveProperty(
        "mul", "Pa s", "liquid viscosity", 1e-6, 1e8,
        headers=("viscosity",),
        example="2.1 mPa s",
        thermo_class="ViscosityLiquid",
        thermosteam_handle=("mu", "l"),
        rises=False,
        is_arrhenius=True,
        ends_before_Tc=True,
        organic_range=(1e-5, 1e8),
        believed_within=2.5,
        wrong_unit_factor=100.0,
        correlation_length=60.0,
    ),
    CurveProperty(
        "kl", "W/(m K)", "liquid thermal conductivity", 0.005, 200,
        headers=("thermal conductivity",),
        example="0.14 W/(m K)",
        thermo_class="ThermalConductivityLiquid",
        thermosteam_handle=("kappa", "l"),
        is_steep_at_Tc=True,
        ends_before_Tc=True,
        organic_range=(0.02, 0.7),
        believed_within=1.35,
    ),
    CurveProperty(
        "sigma", "N/m", "surface tension", 1e-6, 4,
        headers=("surface tension",),
        example="28 mN/m",
        thermo_class="SurfaceTension",
        thermosteam_handle=("sigma", None),
        rises=False,
        vanishes=True,
        is_steep_at_Tc=True,
        organic_range=(1e-4, 0.09),
        believed_within=1.3,
        correlation_length=110.0,
    ),
)  # fmt: skip

PROPERTIES: Mapping[str, Property] = {record.name: record for record in _CONSTANTS}
CURVES: Mapping[str, CurveProperty] = {record.name: record for record in _CURVES}
#: Points on Vml may be given as densities, under this name.
DENSITY = "rhol"
#: What a user can give points for.
POINTS: Mapping[str, Quantity] = {
    **CURVES,
    DENSITY: Quantity(DENSITY, "kg/m3", "liquid density", 50, 25000, ("density", "rho"), "0.87 g/cm3"),
}

COMBUSTION = tuple(record.name for record in _CONSTANTS if record.is_combustion)
THERMODYNAMIC = tuple(record.name for record in _CONSTANTS if not record.is_combustion)
SIGNED = frozenset(record.name for record in _CONSTANTS if record.signed)
VANISHING = frozenset(record.name for record in _CURVES if record.vanishes)
ARRHENIUS = frozenset(record.name for record in _CURVES if record.is_arrhenius)


def possible(name: str, value: float) -> bool:
    """Whether any substance can have this value of a constant. NaN cannot."""
    record = PROPERTIES[name]
    return record.least <= value <= record.most
