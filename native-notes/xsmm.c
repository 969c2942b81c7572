/* Y += A X for a square A, by libxsmm's generated kernel on `width` columns at a time. */
#include <libxsmm.h>
#include "real.h"

#if LIBXSMM_VERSION_MAJOR >= 2
typedef libxsmm_gemmfunction kernel;

kernel xsmm_new(int m, int width) {
  libxsmm_datatype type = sizeof(real) == 4 ? LIBXSMM_DATATYPE_F32 : LIBXSMM_DATATYPE_F64;
  libxsmm_gemm_shape shape = libxsmm_create_gemm_shape(m, width, m, m, m, m, type, type, type, type);
  return libxsmm_dispatch_gemm(shape, LIBXSMM_GEMM_FLAG_NONE, LIBXSMM_GEMM_PREFETCH_NONE);
}

static inline void call(kernel product, const real *a, const real *x, real *y) {
  libxsmm_gemm_param operands;
  operands.a.primary = (void *)a;
  operands.b.primary = (void *)x;
  operands.c.primary = y;
  product(&operands);
}
#else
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

static inline void call(kernel product, const real *a, const real *x, real *y) {
  product(a, x, y);
}
#endif

/* n is a multiple of the width. */
void xsmm_apply(kernel product, int m, int width, int n, const real *a, const real *x, real *y) {
  for (long j = 0; j < n; j += width) {
    call(product, a, x + j * m, y + j * m);
  }
}
