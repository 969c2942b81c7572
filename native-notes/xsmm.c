/* Y += A X for a square A, by libxsmm's generated kernel on `width` columns at a time. */
#include <libxsmm.h>
#include "real.h"

#ifdef SINGLE
#define DISPATCH libxsmm_smmdispatch
typedef libxsmm_smmfunction kernel;
#else
#define DISPATCH libxsmm_dmmdispatch
typedef libxsmm_dmmfunction kernel;
#endif

kernel xsmm_new(int m, int width) {
  int prefetch = LIBXSMM_PREFETCH_NONE;
  return DISPATCH(m, width, m, NULL, NULL, NULL, NULL, NULL, NULL, &prefetch);
}

/* n is a multiple of the width. */
void xsmm_apply(kernel product, int m, int width, int n, const real *a, const real *x, real *y) {
  for (long j = 0; j < n; j += width) {
    product(a, x + j * m, y + j * m);
  }
}
