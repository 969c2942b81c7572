/* Y += A X for a square band that is stored by diagonals.
   ROWS, the half-bandwidth HALF and the diagonals' stride LDA are given to the compiler. */
#include "real.h"

enum { DIAGONALS = 2 * HALF + 1, COLUMNS = 4 };

/*
 * Row i of diagonal d is a[d * LDA + i], and is zero where it leaves the matrix. X has HALF values
 * to spare at each end, so no row is a special case. n is a multiple of COLUMNS.
 */
void band(int n, const real *restrict a, const real *restrict x, real *restrict y) {
  for (int j = 0; j < n; j += COLUMNS, x += COLUMNS * ROWS, y += COLUMNS * ROWS) {
#pragma GCC ivdep
    for (long i = 0; i < ROWS; i++) {
      real sum[COLUMNS];
#pragma GCC unroll 4
      for (int k = 0; k < COLUMNS; k++) sum[k] = y[k * ROWS + i];
#pragma GCC unroll 129
      for (int d = 0; d < DIAGONALS; d++) {
#pragma GCC unroll 4
        for (int k = 0; k < COLUMNS; k++) sum[k] += a[d * LDA + i] * x[k * ROWS + i + d - HALF];
      }
#pragma GCC unroll 4
      for (int k = 0; k < COLUMNS; k++) y[k * ROWS + i] = sum[k];
    }
  }
}
