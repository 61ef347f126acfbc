"""Our own patterns for UNIFAC subgroups, as (subgroup numbers, SMARTS, priority). They replace thermo's for them."""

Row = tuple[str, str, float]

# As the Dortmund Data Bank tabulates them: a ring ether takes in the ring carbons on both sides, whatever they carry,
# and two oxygens share the carbon between them.
_C, _O = "[C;R;!$(C=O)]", "@[OX2;R;!r3]@"
_AS_TABULATED: list[Row] = [
    ("27", f"{_C}{_O}{_C}", 1300),
    ("83+83", f"{_C}{_O}{_C}{_O}{_C}", 1301),
    ("83+84+83", f"{_C}{_O}{_C}{_O}{_C}{_O}{_C}", 1302),
    ("84+84+84", f"{_C}1O{_C}O{_C}O1", 1303),
    ("12", "[cX3;H0][CX4;H2;!R]", 1204),
    ("13", "[cX3;H0][CX4;H1;!R]", 1203),
    ("22", "[CX4;H2][CX3](=O)[OX2;H0]", 1206),
    ("86", "O=[C;R]@[NX3;R][CH3]", 703),
    ("87", "O=[C;R]@[NX3;R]!@[CX4;H2]", 702),
    ("88", "O=[C;R]@[NX3;R]!@[CX4;H1]", 701),
    ("89", "O=[C;R]@[NX3;R]!@[CX4;H0]", 700),
]
_METHYLAMIDE: Row = ("92", "O=[CX3H0]!@[NH1][CH3]", 543)

# thermo's patterns would take the carbonyl of an ester or an amide for a ketone's.
_KETONE = "[CX3;H0;$(C([#6])[#6])]=O"
_CARBONYLS: list[Row] = [
    ("18", f"[CX4;H3]{_KETONE}", 363),
    ("19", f"[CX4;H2]{_KETONE}", 362),
    ("20", "[CX3;H1;$(C[#6])]=O", 261),
]

DORTMUND: list[Row] = [
    *_AS_TABULATED,
    _METHYLAMIDE,
    ("81", "[OH1;$(O[CX4H1]),$(O[CH1]=C)]", 151),
    ("82", "[OH1;$(O[CX4H0]),$(O[CH0]=C)]", 151),
]
NIST: list[Row] = [
    *_AS_TABULATED,
    *_CARBONYLS,
    _METHYLAMIDE,
    ("301", f"[CX4;H1]{_KETONE}", 361),
    ("302", f"[CX4;H0]{_KETONE}", 360),
    ("178", f"[cX3;H0]{_KETONE}", 1400),
    ("159", "[cH1]o[cH1]", 2400),
    ("160", "[cH0]o[cH1]", 2399),
    ("161", "[cH0]o[cH0]", 2398),
]
VTPR: list[Row] = [
    *_AS_TABULATED,
    *_CARBONYLS,
    *((str(4 - n), f"[CX4;H{n};!R]", 100 + n) for n in range(4)),
    *((str(80 - n), f"[CX4;H{n};R]", 100 + n) for n in range(3)),
]

#: What Dortmund's table has no subgroup for, with the one that is most like it. These are added to the true patterns.
NEAREST: list[Row] = [
    ("110", "[SX4](=O)=O", 402),
    ("67", "[SX3,PX4]=O", 401),
    ("100", "[NX3;H1]C=O | [nH]c=O", 400),
    ("103", "[NX3;H0]C=O | [nX3;H0]c=O", 399),
    ("55", "[N+](=O)[O-]", -1),
    ("77", "N=C=[O,S]", -2),
    ("41", "C#N", -3),
    ("39", "[c][nX2] | C=[NX2]", -4),
    ("19", "[#6]=[O,S]", -5),
    ("75", "[CX4](F)F", -6),
    ("76", "F", -7),
    ("45", "Cl", -8),
    ("2", "[OX2;H0;$(O[Si])]", -9),
    ("36", "[nH] | [NX3;!H0;$(Nc)]", -10),
    ("29", "[NX3;H2]", -11),
    ("32", "[NX3;H1]", -12),
    ("35", "[#7,P;+0;!X1]", -13),
    ("14", "[OH]", -14),
    ("26", "[#8;X2]", -15),
    ("124", "[#16;X2]", -16),
    ("9", "[#6;!X4;!H0]", -17),
    ("10", "[#6;!X4;H0]", -18),
    ("3", "[Si,B;+0]", -19),
]
