"""Marrero and Gani (2001)."""

from .additive import AdditiveMethod, affine, inverse_square, logarithmic


class MarreroGani(AdditiveMethod):
    """182, 122 and 66 groups on three levels; the equations of Tables 1 and 2.

    >>> from gc_thermo_plugin import estimate
    >>> round(estimate("NCCCCO", method="marrero-gani")["Tb"].value, 2)
    478.42
    """

    name = "marrero-gani"
    citation = "J. Marrero and R. Gani, Fluid Phase Equilib. 183-184 (2001) 183-208"
    table = "marrero_gani_2001"
    options = ("order",)
    orders = 3
    without_order = (("Hvap_298", 3),)
    benzenoid = True
    fitted_size = 60
    doubtful = {
        (1, 46, "Tb"): "it puts phenyl formate at 342 K, measured 449 K",
        (1, 55, "Tm"): "it puts sec-butylamine at 513 K, measured 169 K",
        (1, 69, "Hf"): "it puts isobutyronitrile at 72 kJ/mol, measured 23 kJ/mol",
        (1, 90, "Hf"): "the other amide groups have -184 to -203 kJ/mol",
        (3, 20, "Hf"): "it puts bicyclohexyl at -272 kJ/mol, measured -216 kJ/mol",
        (3, 20, "Gf"): "it shares the error of the same group's Hf",
        (3, 60, "Tb"): "it puts 9-methylanthracene far below anthracene",
    }
    equations = {
        "Tb": logarithmic("Tb", 222.543),
        "Tm": logarithmic("Tm", 147.450),
        "Tc": logarithmic("Tc", 231.239),
        "Pc": inverse_square("Pc", 5.9827, 0.108998),
        "Vc": affine("Vc", 7.95, "cm3/mol", 1e-6),
        "Hfg": affine("Hf", 5.549, "kJ/mol", 1e3),
        "Gfg": affine("Gf", -34.967, "kJ/mol", 1e3),
        "Hvap_298": affine("Hv", 11.733, "kJ/mol", 1e3),
        "Hfus_Tm": affine("Hfus", -2.806, "kJ/mol", 1e3),
    }
