/* Overlap-save convolution on FFTW, for p inputs and q outputs, with the kernel's spectrum ready. */
#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

#include "real.h"

/* With parts = 2, two blocks share one complex transform as its real and imaginary parts. */
typedef struct {
  size_t n, parts, p, q, taps, values;
  real *time, *spectra, *kernel, *sum;
  FFTW(plan) forward, back;
} filter;

static void forward(const filter *f, real *spectrum) {
  if (f->parts == 1)
    FFTW(execute_dft_r2c)(f->forward, f->time, (FFTW(complex) *)spectrum);
  else
    FFTW(execute_dft)(f->forward, (FFTW(complex) *)f->time, (FFTW(complex) *)spectrum);
}

/* h holds output i and input j at lag l at (l * p + j) * q + i. Plans are kept in a wisdom file. */
filter *filter_new(int n, int parts, int p, int q, int taps, const real *h, const char *wisdom) {
  static int wise;
  if (!wise++) FFTW(import_wisdom_from_filename)(wisdom);
  filter *f = malloc(sizeof(filter));
  size_t values = (size_t)n * parts + 16;
  *f = (filter){n, parts, p, q, taps, values, FFTW(alloc_real)(values), FFTW(alloc_real)(values * p),
                FFTW(alloc_real)(values * p * q), FFTW(alloc_real)(values), NULL, NULL};
  FFTW(complex) *time = (FFTW(complex) *)f->time, *in = (FFTW(complex) *)f->spectra;
  FFTW(complex) *sum = (FFTW(complex) *)f->sum;
  unsigned flags = FFTW_MEASURE | FFTW_DESTROY_INPUT;
  f->forward = parts == 1 ? FFTW(plan_dft_r2c_1d)(n, f->time, in, flags)
                          : FFTW(plan_dft_1d)(n, time, in, FFTW_FORWARD, flags);
  f->back = parts == 1 ? FFTW(plan_dft_c2r_1d)(n, sum, f->time, flags)
                       : FFTW(plan_dft_1d)(n, sum, time, FFTW_BACKWARD, flags);
  memset(f->spectra, 0, values * p * sizeof(real));
  memset(f->kernel, 0, values * p * q * sizeof(real));
  for (int k = 0; k < p * q; k++) {
    memset(f->time, 0, values * sizeof(real));
    for (size_t l = 0; l < f->taps; l++) f->time[l * parts] = h[l * p * q + k] / n;
    forward(f, f->kernel + k * values);
  }
  return f;
}

void filter_save_wisdom(const char *wisdom) { FFTW(export_wisdom_to_filename)(wisdom); }

void filter_free(filter *f) {
  FFTW(destroy_plan)(f->forward);
  FFTW(destroy_plan)(f->back);
  FFTW(free)(f->time);
  FFTW(free)(f->spectra);
  FFTW(free)(f->kernel);
  FFTW(free)(f->sum);
  free(f);
}

static long clamp(long value, long most) { return value < 0 ? 0 : value > most ? most : value; }

/* Constant strides let the compiler vectorize the usual cases. */
static void copy(real *restrict to, long to_step, const real *restrict from, long from_step, long n) {
  if (to_step == 1 && from_step == 1)
    memcpy(to, from, n * sizeof(real));
  else
    for (long i = 0; i < n; i++) to[i * to_step] = from[i * from_step];
}

static void load(const filter *f, const real *u, long first, long step, long length) {
  long n = f->n;
  if (f->parts == 2 && f->p == 1 && first >= 0 && first + step + n <= length) {
    real *restrict time = f->time;
    for (long i = 0; i < n; i++) time[2 * i] = u[first + i], time[2 * i + 1] = u[first + step + i];
    return;
  }
  if (first < 0 || first + (long)(f->parts - 1) * step + n > length)
    memset(f->time, 0, n * f->parts * sizeof(real));
  for (size_t part = 0; part < f->parts; part++, first += step) {
    long from = clamp(-first, n), to = clamp(length - first, n);
    if (to > from) copy(f->time + from * f->parts + part, f->parts, u + (first + from) * f->p, f->p, to - from);
  }
}

static void store(const filter *f, real *y, long start, long step, long length) {
  const real *restrict time = f->time + (f->taps - 1) * f->parts;
  if (f->parts == 2 && f->q == 1 && start + 2 * step <= length) {
    real *restrict first = y + start, *restrict second = y + start + step;
    for (long i = 0; i < step; i++) first[i] = time[2 * i], second[i] = time[2 * i + 1];
    return;
  }
  for (size_t part = 0; part < f->parts && start < length; part++, start += step)
    copy(y + start * f->q, f->q, time + part, f->parts, clamp(length - start, step));
}

static void multiply(size_t values, const real *restrict a, const real *restrict b,
                     real *restrict sum, int add) {
  for (size_t k = 0; k < values; k += 2) {
    real re = a[k] * b[k] - a[k + 1] * b[k + 1], im = a[k] * b[k + 1] + a[k + 1] * b[k];
    sum[k] = add ? sum[k] + re : re;
    sum[k + 1] = add ? sum[k + 1] + im : im;
  }
}

void filter_apply(const filter *f, const real *u, real *y, int length) {
  long step = f->n - f->taps + 1;
  for (long start = 0; start < length; start += step * f->parts) {
    for (size_t j = 0; j < f->p; j++) {
      load(f, u + j, start - (long)f->taps + 1, step, length);
      forward(f, f->spectra + j * f->values);
    }
    for (size_t i = 0; i < f->q; i++) {
      for (size_t j = 0; j < f->p; j++)
        multiply(f->values, f->spectra + j * f->values, f->kernel + (j * f->q + i) * f->values, f->sum, j > 0);
      FFTW(execute)(f->back);
      store(f, y + i, start, step, length);
    }
  }
}
