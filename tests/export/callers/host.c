/* A demanding host. It traps floating-point exceptions while it evaluates states from standard
 * input, as a batch and cell by cell, and prints how many bytes of stack that took. */
#define _GNU_SOURCE
#include <fenv.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "thermophy.h"

#define N THERMOPHY_SPECIES
#define STACK (8 << 20)
#define PAINT 0xA5

static size_t cells;
static double *T, *p, *Y, *mu, *k, *D, *soret;
static unsigned char *top;
static int status;

static double *array(size_t count) { return calloc(count, sizeof(double)); }

static void *evaluate(void *unused)
{
    top = __builtin_frame_address(0);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    for (int by_mass = 0; by_mass < 2; by_mass++) {
        status |= thermophy_evaluate_strided(cells, T, p, Y, by_mass, N, 1, mu, k, D, soret, NULL);
        for (size_t n = 0; n < cells; n++)
            status |= thermophy_evaluate_strided(1, T + n, p + n, Y + n * N, by_mass, N, 1, mu, k,
                                                 D, soret, NULL);
    }
    return unused;
}

int main(int argc, char **argv)
{
    unsigned char *stack = aligned_alloc(4096, STACK), *deepest = stack;
    pthread_attr_t settings;
    pthread_t thread;
    cells = (size_t)atoi(argv[argc - 1]);
    T = array(cells), p = array(cells), Y = array(cells * N), mu = array(cells), k = array(cells);
    D = array(cells * N), soret = THERMOPHY_HAS_SORET ? array(cells * N) : NULL;
    if (fread(T, 8, cells, stdin) + fread(p, 8, cells, stdin) + fread(Y, 8, cells * N, stdin) !=
        cells * (N + 2))
        return 100;
    memset(stack, PAINT, STACK);
    pthread_attr_init(&settings);
    pthread_attr_setstack(&settings, stack, STACK);
    if (pthread_create(&thread, &settings, evaluate, NULL) || pthread_join(thread, NULL)) return 101;
    while (*deepest == PAINT) deepest++;
    printf("%ld %ld\n", (long)(top - deepest), (long)THERMOPHY_STACK_BYTES);
    return status;
}
