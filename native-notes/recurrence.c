/* The recurrence x = Ax + Bu, y = Cx, with one OpenBLAS product for each sample. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "real.h"

enum { COLUMN_MAJOR = 102, PLAIN = 111 };
typedef void gemv_t(int, int, int, int, real, const real *, int, const real *, int, real, real *, int);
typedef void gbmv_t(int, int, int, int, int, int, real, const real *, int, const real *, int, real,
                    real *, int);

/*
 * Uses the OpenBLAS that the JVM has loaded, and returns 1 if there is none. A is dense if band < 0,
 * and else in band storage with that half-bandwidth. If c is null, y gets the states. C is by rows.
 */
int recurrence(int m, int p, int q, int band, const real *a, const real *b, const real *c,
               const real *u, real *y, int length) {
  void *blas = dlopen("libopenblas.so.0", RTLD_NOW | RTLD_NOLOAD);
  if (!blas) return 1;
  gemv_t *gemv = (gemv_t *)dlsym(blas, BLAS(gemv));
  gbmv_t *gbmv = (gbmv_t *)dlsym(blas, BLAS(gbmv));
  size_t stride = (m + 15) / 16 * 16;
  real *both = aligned_alloc(64, 2 * stride * sizeof(real));
  memset(both, 0, 2 * stride * sizeof(real));
  const real *x = both + stride;
  for (size_t l = 0; l < (size_t)length; l++) {
    real *next = c ? both + l % 2 * stride : y + l * m;
    for (int i = 0; i < m; i++) next[i] = b[i] * u[l * p];
    for (int j = 1; j < p; j++)
      for (int i = 0; i < m; i++) next[i] += b[j * m + i] * u[l * p + j];
    if (band < 0)
      gemv(COLUMN_MAJOR, PLAIN, m, m, 1, a, m, x, 1, 1, next, 1);
    else
      gbmv(COLUMN_MAJOR, PLAIN, m, m, band, band, 1, a, 2 * band + 1, x, 1, 1, next, 1);
    for (int k = 0; c && k < q; k++) {
      real sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int i = 0; i < m; i++) sum += c[k * m + i] * next[i];
      y[l * q + k] = sum;
    }
    x = next;
  }
  free(both);
  dlclose(blas);
  return 0;
}
