"""The words of headers and labels that are understood, beside the names of quantities."""

import re
import unicodedata

from aeropad.units import PressureKind


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# They leave a column what it is.
NEUTRAL = _set(
    "of the in at for air pad bearing total measured mean average avg static rate applied nominal "
    "set setpoint actual value reading probe cell meter sensor transducer input inputs output "
    "outputs result results anr comp1 "
    "di del dei della al aria pattino totale tot misurato misurata medio media statica applicato"
)
# They make a column something else than the quantity that it names or is measured like.
ELSEWHERE = _set(
    "recess pocket groove land chamber ambient atmospheric atm room vacuum outlet exhaust point "
    "width length depth radius thickness roughness position x y z "
    "std stdev stddev sd dev deviation sigma variance error err percent uncertainty tolerance "
    "residual tasca ragnatura ambiente larghezza lunghezza profondita raggio "
    "errore incertezza scarto"
)
SCALES = _set(
    "hundreds thousand thousands million millions tenths hundredths thousandths migliaia "
    "log log10 squared"
)
PRESSURE_KINDS: dict[str, PressureKind] = {
    **dict.fromkeys(_set("abs absolute ass assoluta assoluti"), "absolute"),
    **dict.fromkeys(_set("gauge gage rel relative relativa relativi"), "gauge"),
}
# These two are marks only beside a unit of pressure.
PRESSURE_LETTERS: dict[str, PressureKind] = {"a": "absolute", "g": "gauge"}
# A row with such a label is worked out from other rows.
SUMMARIES = _set(
    "grand total totals subtotal sum mean means average averages avg ave median min max "
    "minimum maximum std stdev stddev sd sem dev deviation variance count range rms "
    "totale totali somma media medie mediana minimo massimo devst "
    "summe mittel mittelwert durchschnitt somme moyenne promedio suma σ"
)
_SIGNS = str.maketrans({"±": " tolerance ", "%": " percent "})


def words_of(text: str) -> list[str]:
    """Without letter case, accents and punctuation."""
    spoken = text.replace("+/-", "±").translate(_SIGNS)
    letters = unicodedata.normalize("NFKD", spoken).casefold().replace("\u03bc", "u")
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def comparable(text: str) -> str:
    return "".join(words_of(text))
