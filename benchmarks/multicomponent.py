"""Time for a cell of the multicomponent model, beside Cantera's, on one thread."""

from functools import cache

import mechanisms
import states
from threadpoolctl import threadpool_limits

import thermophy as tp
from thermophy._bench import fluxes, timing
from thermophy._bench.peer import cantera_solution

FIELD_VALUES = 3_000_000  # fractions in a field: with gradients and results, about 100 MB


@cache
def table(species: int) -> tp.Table:
    return tp.precompute(mechanisms.gas(species), T_range=mechanisms.T_RANGE, multicomponent=True)


def contenders(
    species: int, field: timing.States, peer: object, averaged_peer: object
) -> dict[str, timing.Contender]:
    """Each kind of work for us and for Cantera, and Cantera's mixture-averaged properties."""
    full, plain = (
        tp.Evaluator(table(species), model="multicomponent", soret=soret) for soret in (True, False)
    )
    few = field.spread(fluxes.dense_cells(species))
    some = field.spread(timing.slow_cells(species))
    return {
        "all": fluxes.full_contender(full, field),
        "Cantera, all": fluxes.cantera_full_contender(peer, few),
        "flux alone": fluxes.flux_contender(plain, field),
        "Cantera, flux alone": fluxes.cantera_flux_contender(peer, few),
        "Cantera, mixture-averaged": timing.cantera_contender(averaged_peer, some),
    }


def speed() -> None:
    """The row "all" is viscosity, conductivity, thermal diffusion and a flux in one direction."""
    for species in (n for n in mechanisms.sizes() if n in (10, 53, 631)):
        gas = mechanisms.gas(species)
        peers = cantera_solution(gas, "multicomponent"), cantera_solution(gas)
        for kind in (states.random, states.flame):
            field = kind(species).first(FIELD_VALUES // species)
            with threadpool_limits(1):  # Cantera's LU would otherwise take every core
                times = timing.race(contenders(species, field, *peers), rounds=5)
            averaged = times["Cantera, mixture-averaged"] * 1e6
            print(
                f"{species} species, {kind.__name__}: Cantera's mixture-averaged {averaged:.2f} µs"
            )
            for work in ("all", "flux alone"):
                ours, theirs = times[work] * 1e6, times[f"Cantera, {work}"] * 1e6
                figures = f"{ours:9.3f} µs, Cantera {theirs:10.2f} µs:{theirs / ours:8.1f} times"
                print(f"  {work:12}{figures}", flush=True)


if __name__ == "__main__":
    speed()
