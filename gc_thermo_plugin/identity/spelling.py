"""The ways in which people spell one name, and the differences that make it another name."""

import re
import unicodedata

_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ω": "omega"}
_PASTED = (
    dict.fromkeys("‐‑‒–—―−﹣", "-") | dict.fromkeys("′’‘´`", "'") | dict.fromkeys("\u00ad\u200b\u200c\u200d\ufeff", "")
)
_TYPED = str.maketrans(_PASTED | {"″": "''", "±": "+-"})
_VARIANTS = {"sulph": "sulf", ".alpha.": "alpha", ".beta.": "beta", ".gamma.": "gamma"}
_SPELLED = str.maketrans(_GREEK)
_SQUEEZED = str.maketrans("[]{}", "()()", " _-.,")
_BREAK = r"[ _.,-]+"
_CAPITAL_IN_WORD = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})")
# In these classes a space parts two groups: methyl phenylacetate is not methylphenyl acetate.
_CLASS_NAME = re.compile(r"(ate|ite|ether|ketone|sulf(ide|one|oxide)|peroxide)$")


def tidied(text: str) -> str:
    """With the dashes, primes, subscripts and spaces of a typeset page as a keyboard's."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_TYPED)).translate(_TYPED)
    return " ".join(text.split())


def plain(text: str) -> str:
    """In lower case, with Greek letters spelled out and sulfur as the database has it.

    >>> plain("β-Pinene")
    'beta-pinene'
    """
    text = text.lower() if text.isascii() else tidied(text).lower().translate(_SPELLED)
    for other, usual in _VARIANTS.items():
        text = text.replace(other, usual)
    return text


def squeezed(text: str) -> str:
    """Without whatever parts the words. Names that agree in this may be one; `same_name` decides."""
    return plain(text).translate(_SQUEEZED)


def words(text: str) -> list[str]:
    """
    >>> words("n_ButylAcetate")
    ['n', 'butyl', 'acetate']
    """
    return [squeezed(word) for word in re.split(_BREAK, plain(_CAPITAL_IN_WORD.sub(" ", text))) if word]


def same_name(typed: str, listed: str) -> bool:
    """Whether the typed name differs from the listed one only in ways that cannot change the compound."""
    if _signed(typed) != _signed(listed) or "()" in listed:
        return False
    if not _CLASS_NAME.search(squeezed(listed)):
        return True
    breaks, listed_breaks = _breaks_after_groups(typed), _breaks_after_groups(listed)
    # With every space left out, only the hyphens before locants remain.
    is_run_together = not any(squeezed(typed)[k : k + 1].isalpha() for k in breaks)
    return breaks == listed_breaks or (is_run_together and " " not in typed and breaks <= listed_breaks)


def _signed(text: str) -> str:
    """Squeezed, but for the marks that mean something: between digits, after a locant or a group, a minus sign."""
    text = re.sub(rf"(?<=\d){_BREAK}(?=\d)", "|", plain(text))
    # m-ethoxytoluene is not methoxytoluene.
    text = re.sub(rf"(?<![a-z])m{_BREAK}(?=eth)", "m|", text)
    # As in "butanoic acid, 3-methyl-, butyl ester", which is not the 3-methylbutyl ester.
    text = re.sub(r"(?<=yl|ro|xy|mo|do|no)[ _-]*,", "|", text)
    return squeezed(re.sub(r"[_-](?=\.?\))", "minus", text))


def _breaks_after_groups(text: str) -> set[int]:
    """The count of letters before each break that follows a group's name."""
    parts = words(text)
    return {len("".join(parts[:k])) for k in range(1, len(parts)) if parts[k - 1].rstrip(")").endswith("yl")}
