/* SLICOT's TF01MD: the output-first recurrence in double, from a zero state. */
#include <stdlib.h>

void tf01md_(const int *n, const int *m, const int *p, const int *ny, const double *a,
             const int *lda, const double *b, const int *ldb, const double *c, const int *ldc,
             const double *d, const int *ldd, const double *u, const int *ldu, double *x, double *y,
             const int *ldy, double *work, int *info);

int simulate(int m, int p, int q, const double *a, const double *b, const double *c,
             const double *d, const double *u, double *y, int length) {
  double *x = calloc(2 * m, sizeof(double));
  int info;
  tf01md_(&m, &p, &q, &length, a, &m, b, &m, c, &q, d, &q, u, &p, x, y, &q, x + m, &info);
  free(x);
  return info;
}
