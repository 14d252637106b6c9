/* Reads rows of T, p and Y as doubles, and writes the status and every result of each the same way.
 * It is also valid C++. */
#include <stdio.h>
#include <stdlib.h>

#include "thermophy.h"

#define N THERMOPHY_SPECIES

static double *array(size_t count) { return (double *)calloc(count, sizeof(double)); }

int main(int argc, char **argv)
{
    const size_t cells = argc > 1 ? (size_t)atoi(argv[1]) : 0;
    double *T = array(cells), *p = array(cells), *Y = array(cells * N);
    double *mu = array(cells), *k = array(cells), *D = array(cells * N), *soret = array(cells * N);
    double one_mu = 0, one_k = 0, one_D[N] = {0}, outcome[3];
    size_t bad = 0;
    if (fread(T, 8, cells, stdin) + fread(p, 8, cells, stdin) + fread(Y, 8, cells * N, stdin) !=
        cells * (N + 2))
        return 1;
    outcome[0] = thermophy_evaluate(cells, T, p, Y, mu, k, D);
    thermophy_evaluate_strided(cells, T, p, Y, 1, N, 1, NULL, NULL, NULL,
                               THERMOPHY_HAS_SORET ? soret : NULL, &bad);
    outcome[1] = (double)bad;
    outcome[2] = thermophy_evaluate_cell(T[0], p[0], Y, &one_mu, &one_k, one_D);
    fwrite(outcome, 8, 3, stdout);
    fwrite(mu, 8, cells, stdout);
    fwrite(k, 8, cells, stdout);
    fwrite(D, 8, cells * N, stdout);
    fwrite(soret, 8, cells * N, stdout);
    fwrite(&one_mu, 8, 1, stdout);
    fwrite(&one_k, 8, 1, stdout);
    fwrite(one_D, 8, N, stdout);
    for (int n = 0; thermophy_species_name(n); n++)
        fprintf(stderr, "%.17g %s\n", thermophy_molar_mass(n), thermophy_species_name(n));
    free(T), free(p), free(Y), free(mu), free(k), free(D), free(soret);
    return thermophy_species_count() != N;
}
