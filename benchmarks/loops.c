/* The loops of a solver that calls the exported C for one cell at a time. */
#include "thermophy.h"

#define N THERMOPHY_SPECIES

int cell_by_cell(size_t cells, const double *T, const double *p, const double *Y,
                 double *viscosity, double *conductivity, double *diffusion)
{
    int status = 0;
    for (size_t n = 0; n < cells; n++)
        status |= thermophy_evaluate_cell(T[n], p[n], Y + n * N, viscosity + n, conductivity + n,
                                          diffusion + n * N);
    return status;
}
