from itertools import product

import pytest
from thermo import Chemical, Mixture, Stream

import gc_thermo_plugin as gct
from gc_thermo_plugin.petroleum.correlations import CORRELATIONS
from gc_thermo_plugin.physics.optics import refractive_parameter

# Skander and Chitour's Table 5, with the Tc of its Table 7.
TABLE_5 = {
    (335.15, 0.6735, 1.3812): 505.7,
    (403.15, 0.7383, 1.4157): 586.3,
    (528.15, 0.80665, 1.4533): 689.3,
    (628.15, 0.84325, 1.4729): 794.6,
}
# Its Table 6, with each component's boiling point from Yaws; and the row "Proposed method" of Table 7.
TABLE_6 = [
    ([("CCC(C)CC", 336.42, 1)], (505.7, 31.8, 355.6, 27.9, 129.3, 0.228)),
    (
        [
            ("CC(C)C(C)C(C)(C)C", 406.18, 0.4694),
            ("CCC(C)CC(C)(C)C", 399.69, 0.3816),
            ("C[C@H]1CCCC[C@H]1C", 402.94, 0.149),
        ],
        (586.3, 25.4, 490.4, 34.0, 169.6, 0.252),
    ),
    ([("CCCCCCCCCC(C)CC(C)C", 524.15, 1)], (689.3, 15.5, 855.4, 47.1, 275.3, 0.260)),
    (
        [("C" * 21, 629.65, 0.1419), ("C" * 14 + "C1CCCCC1", 627.15, 0.0979), ("C" * 14 + "c1ccccc1", 627.15, 0.7602)],
        (794.6, 13.1, 1098.4, 58.0, 331.6, 0.285),
    ),
]


@pytest.mark.parametrize(("components", "expected"), TABLE_6)
def test_table_6_gives_table_7(components, expected):
    for k, (smiles, Tb, _) in enumerate(components):
        gct.register(f"component {k}", smiles, known={"Tb": Tb})
    found = gct.Cut.from_mixture({f"component {k}": x for k, (*_, x) in enumerate(components)}).properties
    assert found["Tc"].value == pytest.approx(expected[0], abs=0.2)
    sizes = {"Pc": 1e5, "Vc": 1e-6, "Hvap_Tb": 1e3, "Vml_293": 1e-6}
    assert [found[name].value / size for name, size in sizes.items()] == pytest.approx(expected[1:5], abs=0.051)
    assert refractive_parameter(found["RI"].value) == pytest.approx(expected[5], abs=5e-4)


@pytest.mark.parametrize(("measured", "Tc"), TABLE_5.items())
def test_table_5_solves_and_is_stable(measured, Tc):
    cut = gct.Cut(*measured)
    assert cut.objective < 0.05 and cut.matched and sum(cut.mixture.values()) == pytest.approx(1)
    assert cut.properties["Tc"].value == pytest.approx(Tc, rel=0.03)
    for noise in product((-0.5, 0.5), (-3e-4, 3e-4), (-3e-4, 3e-4)):
        other = gct.Cut(*(x + dx for x, dx in zip(measured, noise, strict=True))).mixture
        assert 1 - sum(min(x, other.get(smiles, 0)) for smiles, x in cut.mixture.items()) < 0.1


@pytest.mark.parametrize("measured", TABLE_5)
def test_a_sparse_mixture(measured):
    sparse = gct.Cut(*measured, sparse=True)
    assert len(sparse.mixture) <= 5 and sparse.objective < 0.05
    assert sparse.MW == pytest.approx(gct.Cut(*measured).MW)


def test_own_candidates_recover_a_known_blend():
    blend = gct.Cut.from_mixture({"octane": 0.6, "toluene": 0.4})
    found = gct.Cut(blend.Tb, blend.d20, blend.n20, candidates=["octane", "toluene", "dodecane"])
    assert found.mixture["Cc1ccccc1"] == pytest.approx(0.4, abs=0.02)


def test_gravity_in_place_of_density():
    assert gct.Cut("255 C", API=141.5 / 0.81 - 131.5).d20 == pytest.approx(gct.Cut(528.15, SG=0.81).d20)


def test_a_vacuum_gas_oil_fits_and_an_odd_cut_says_that_it_does_not():
    assert gct.Cut(750, 0.97, 1.55).matched
    with pytest.warns(gct.EstimationWarning, match="no mixture"):
        odd = gct.Cut(500, 0.70)
    assert odd.residuals["d20"] > 0.02 and "no mixture" in odd.properties["Tc"].notes[0]


@pytest.mark.parametrize("model", ["PR", "SRK"])
@pytest.mark.parametrize(("Tb", "d20"), [(300, 0.63), (403.15, 0.7383), (628.15, 0.84325), (800, 0.95), (900, 0.93)])
def test_the_pseudo_component_keeps_its_boiling_point_and_density(Tb, d20, model):
    flasher = gct.flasher([gct.Cut(Tb, d20)], model)
    assert flasher.flash(P=101325, VF=0).T == pytest.approx(Tb, abs=1)
    assert flasher.flash(P=101325, T=293.15).rho_mass() == pytest.approx(1000 * d20, rel=0.01)


@pytest.mark.parametrize("liquids", [1, 2])
def test_five_specifications_with_gas_and_water(liquids):
    flasher = gct.flasher([gct.Cut(403.15, 0.7383), gct.Cut(528.15, 0.80665), "methane", "water"], liquids=liquids)
    zs = [0.45, 0.45, 0.05, 0.05]
    state = flasher.flash(T=470, P=3e5, zs=zs)
    for spec in ({"VF": state.VF}, {"H": state.H()}, {"S": state.S()}):
        assert flasher.flash(P=3e5, zs=zs, **spec).T == pytest.approx(470, abs=0.01)
    assert flasher.flash(T=470, VF=state.VF, zs=zs).P == pytest.approx(3e5, rel=1e-4)


def test_a_residue_above_every_candidate_still_flashes():
    with pytest.warns(gct.EstimationWarning, match="no mixture"):
        residue = gct.Cut(1000, 1.0)
    assert gct.flasher([residue]).flash(P=101325, VF=0).T == pytest.approx(1000, abs=1)


def test_expanded_into_molecules():
    ids, zs = gct.Cut(403.15, 0.7383, 1.4157, sparse=True).expand()
    assert gct.flasher(ids).flash(P=101325, VF=0.5, zs=zs).T == pytest.approx(403.15, abs=5)


def test_by_name_in_thermo():
    cut = gct.Cut(528.15, 0.80665, 1.4533)
    gct.register("kero", cut)
    with gct.fallback():
        kero = Chemical("kero", T=293.15)
        assert (kero.rho, kero.MW, kero.Tb) == pytest.approx((806.65, cut.MW, 528.15), rel=1e-3)
        assert Mixture(["kero", "toluene"], zs=[0.5, 0.5]).phase == "l"
        assert Stream(["kero", "toluene"], zs=[0.5, 0.5], m=1, T=320, P=1e5).energy is not None


# At 500 K and SG 0.8, from an independent implementation: Tc, Pc in bar, and MW.
@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("kesler-lee", (677.16, 19.714, 185.98)),
        ("riazi-daubert-1980", (681.74, 18.903, 176.31)),
        ("riazi-daubert-1987", (685.29, 19.277, 182.25)),
        ("twu", (683.38, 19.675, 172.44)),
    ],
)
def test_correlations(method, expected):
    cut = gct.Cut(500, SG=0.8, method=method)
    constants, _ = gct.from_IDs([cut])
    assert (constants.Tcs[0], constants.Pcs[0] / 1e5, constants.MWs[0]) == pytest.approx(expected, rel=1e-4)
    assert cut.compare()[method] == pytest.approx(CORRELATIONS[method](500, 0.8))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"Tb": 255, "d20": 0.80665}, "Celsius"),
        ({"Tb": 528, "d20": 806.65}, "kg/m3"),
        ({"Tb": 528, "d20": 0.8, "n20": 1.33}, "n20"),
        ({"Tb": 528}, "one of d20"),
        ({"Tb": 528, "d20": 0.8, "API": 40}, "d20 and API"),
        ({"Tb": float("nan"), "d20": 0.8}, "finite"),
        ({"Tb": 528, "d20": 0.8, "method": "joback"}, "no method"),
        ({"Tb": 400, "d20": 0.8, "candidates": ["ethanol"]}, "hydrocarbons"),
    ],
)
def test_bad_cuts(arguments, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.Cut(**arguments)
