"""Element symbols in Cantera's formats, where CO may be defined as an element beside Co."""

import math
from collections import Counter
from collections.abc import Mapping

from thermophy._readers.elements import ELECTRON, element_symbol, standard_weights


def case_sensitive_symbols(weights: Mapping[str, float]) -> frozenset[str]:
    """Those of the defined symbols that would be another element in their usual spelling.

    `weights` has the atomic weight of each symbol, as it is written.
    """
    spellings = Counter(map(element_symbol, weights))
    return frozenset(
        symbol
        for symbol, weight in weights.items()
        if (usual := element_symbol(symbol)) not in (symbol, ELECTRON)
        and (
            spellings[usual] > 1
            or not math.isclose(weight, standard_weights().get(usual, weight), rel_tol=1e-3)
        )
    )
