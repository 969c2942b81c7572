/* The 4 x 6 tile in AVX-512 intrinsics: Y += A X for an A four vectors high, column-major. */
#include <immintrin.h>

#include "real.h"

#ifdef SINGLE
typedef __m512 vector;
#define V(name) _mm512_##name##_ps
#else
typedef __m512d vector;
#define V(name) _mm512_##name##_pd
#endif

enum { VECTORS = 4, COLUMNS = 6, LANES = 64 / sizeof(real), ROWS = VECTORS * LANES };

#define EACH(index, count) _Pragma("GCC unroll 6") for (int index = 0; index < count; index++)

void tile(int depth, int n, const real *a, const real *x, real *y) {
  for (int column = 0; column < n; column += COLUMNS, x += COLUMNS * depth, y += COLUMNS * ROWS) {
    vector sum[VECTORS][COLUMNS], left[VECTORS];
    EACH(j, COLUMNS) EACH(v, VECTORS) sum[v][j] = V(loadu)(y + j * ROWS + v * LANES);
    for (long k = 0; k < depth; k++) {
      EACH(v, VECTORS) left[v] = V(loadu)(a + k * ROWS + v * LANES);
      EACH(j, COLUMNS) {
        vector right = V(set1)(x[j * depth + k]);
        EACH(v, VECTORS) sum[v][j] = V(fmadd)(left[v], right, sum[v][j]);
      }
    }
    EACH(j, COLUMNS) EACH(v, VECTORS) V(storeu)(y + j * ROWS + v * LANES, sum[v][j]);
  }
}
