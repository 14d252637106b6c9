/* Reads T, p, Y and two directions of grad_Y and grad_T as doubles. With traps on, it writes the
 * fluxes and properties from one call for all cells, and then from one call for each cell. */
#define _GNU_SOURCE
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

#include "thermophy.h"

#define N THERMOPHY_SPECIES

int main(int argc, char **argv)
{
    const size_t cells = (size_t)atoi(argv[argc - 1]), inputs = cells * (3 * N + 4);
    double *T = malloc(8 * inputs), *p = T + cells, *Y = p + cells, *grad_Y = Y + cells * N;
    double *grad_T = grad_Y + 2 * cells * N, *mass = calloc(cells * (2 * N + 4), 8);
    double *heat = mass + 2 * cells * N, *mu = heat + 2 * cells, *k = mu + cells;
    size_t bad = 0;
    int status;
    if (fread(T, 8, inputs, stdin) != inputs) return 100;
#ifdef TRAPS
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
    status = thermophy_fluxes_strided(cells, 2, T, p, Y, grad_Y, grad_T, 1, N, 1, cells * N, mass,
                                      NULL, NULL, NULL, NULL, NULL, &bad);
    if (!status) status = thermophy_fluxes(cells, 2, T, p, Y, grad_Y, grad_T, NULL, heat);
    if (!status) status = thermophy_evaluate(cells, T, p, Y, mu, k, NULL);
    fwrite(mass, 8, cells * (2 * N + 4), stdout);
    for (size_t n = 0; n < cells && !status; n++) {
        const double along[2] = {grad_T[n], grad_T[cells + n]};
        double own_heat[2] = {0, 0};
        status = thermophy_fluxes_strided(1, 2, T + n, p + n, Y + n * N, grad_Y + n * N, along, 1,
                                          N, 1, cells * N, mass + n * N, NULL, mu + n, NULL, NULL,
                                          NULL, NULL);
        if (!status)
            status = thermophy_fluxes_strided(1, 2, T + n, p + n, Y + n * N, grad_Y + n * N, along,
                                              1, N, 1, cells * N, NULL, own_heat, NULL, NULL, NULL,
                                              NULL, NULL);
        if (!status) status = thermophy_evaluate_cell(T[n], p[n], Y + n * N, NULL, k + n, NULL);
        heat[n] = own_heat[0], heat[cells + n] = own_heat[1];
    }
    fwrite(mass, 8, cells * (2 * N + 4), stdout);
    fprintf(stderr, "%d %d %s", status, (int)bad, thermophy_status_message(status));
    free(T), free(mass);
    return 0;
}
