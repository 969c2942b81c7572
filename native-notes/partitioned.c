/*
 * Convolution of a live signal on FFTW, in levels of uniform partitions. The first level's block is
 * the piece, so each piece's outputs are ready with its inputs. A later level of block B takes the
 * taps from B on, and so has a whole block of input before its outputs are due.
 */
#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

#include "real.h"

#ifdef __AVX512F__
enum { VECTOR_BYTES = 64 };
#else
enum { VECTOR_BYTES = 32 };
#endif
enum { LANES = VECTOR_BYTES / sizeof(real), MOST_LEVELS = 3 };
typedef real vector __attribute__((vector_size(VECTOR_BYTES)));
typedef struct { vector re, im; } bins;

/* Spectra are split into real and imaginary vectors, with the partition innermost. */
typedef struct {
  long block, partitions, groups, newest;
  real *window, *spectrum, *result;
  bins *kernel, *past;
  FFTW(plan) forward, back;
} level;

typedef struct {
  int count;
  level levels[MOST_LEVELS];
} filter;

static void *zeros(size_t bytes) {
  return memset(aligned_alloc(64, (bytes + 63) / 64 * 64), 0, bytes);
}

static void transform(const level *v, bins *restrict to) {
  FFTW(execute)(v->forward);
  const real *restrict from = v->spectrum;
  for (long g = 0; g < v->groups; g++, to += v->partitions, from += 2 * LANES) {
    real *re = (real *)&to->re, *im = (real *)&to->im;
#pragma omp simd
    for (int k = 0; k < LANES; k++) re[k] = from[2 * k], im[k] = from[2 * k + 1];
  }
}

static void level_new(level *v, long block, const real *h, long taps) {
  long partitions = (taps + block - 1) / block, groups = block / LANES + 1;
  size_t spectra = groups * partitions * sizeof(bins), window = 2 * block * sizeof(real);
  *v = (level){block, partitions, groups, 0, zeros(window), zeros(groups * sizeof(bins)),
               zeros(window), zeros(spectra), zeros(spectra), NULL, NULL};
  FFTW(complex) *spectrum = (FFTW(complex) *)v->spectrum;
  v->forward = FFTW(plan_dft_r2c_1d)(2 * block, v->window, spectrum, FFTW_MEASURE);
  v->back = FFTW(plan_dft_c2r_1d)(2 * block, spectrum, v->result, FFTW_MEASURE);
  for (long p = 0; p < partitions; p++) {
    memset(v->window, 0, window);
    for (long l = 0; l < block && p * block + l < taps; l++) v->window[l] = h[p * block + l] / (2 * block);
    transform(v, v->kernel + p);
  }
}

/* Takes the window's second half as the newest block, and leaves its outputs in result's. */
static void level_step(level *v) {
  long n = v->partitions, newest = v->newest = (v->newest + n - 1) % n;
  transform(v, v->past + newest);
  memcpy(v->window, v->window + v->block, v->block * sizeof(real));
  for (long g = 0; g < v->groups; g++) {
    const bins *h = v->kernel + g * n, *x = v->past + g * n;
    vector rr = {0}, ii = {0}, ri = {0}, ir = {0};
    for (long p = 0, at = newest; p < n; p++, at = at + 1 == n ? 0 : at + 1) {
      rr += h[p].re * x[at].re, ii += h[p].im * x[at].im;
      ri += h[p].re * x[at].im, ir += h[p].im * x[at].re;
    }
    bins sum = {rr - ii, ri + ir};
    const real *re = (const real *)&sum.re, *im = (const real *)&sum.im;
    real *restrict to = v->spectrum + 2 * LANES * g;
#pragma omp simd
    for (int k = 0; k < LANES; k++) to[2 * k] = re[k], to[2 * k + 1] = im[k];
  }
  FFTW(execute)(v->back);
}

/* Each block is a multiple of the one before, and under the taps; a block of 0 is no level. */
filter *partitioned_new(int piece, int second, int third, int taps, const real *h, const char *wisdom) {
  static int wise;
  if (!wise++) FFTW(import_wisdom_from_filename)(wisdom);
  long blocks[] = {piece, second, third, 0};
  filter *f = calloc(1, sizeof(filter));
  for (int k = 0; blocks[k]; k++, f->count++) {
    long from = k ? blocks[k] : 0, to = blocks[k + 1] ? blocks[k + 1] : taps;
    level_new(f->levels + k, blocks[k], h + from, to - from);
  }
  FFTW(export_wisdom_to_filename)(wisdom);
  return f;
}

void partitioned_free(filter *f) {
  for (level *v = f->levels; v < f->levels + f->count; v++) {
    FFTW(destroy_plan)(v->forward), FFTW(destroy_plan)(v->back);
    free(v->window), free(v->spectrum), free(v->result), free(v->kernel), free(v->past);
  }
  free(f);
}

/* Runs a signal from rest, a piece at a time. */
void partitioned_apply(filter *f, const real *u, real *restrict y, int length) {
  level *first = f->levels, *end = first + f->count;
  for (level *v = first; v < end; v++) {
    memset(v->past, 0, v->groups * v->partitions * sizeof(bins));
    memset(v->window, 0, 2 * v->block * sizeof(real));
    memset(v->result, 0, 2 * v->block * sizeof(real));
  }
  for (long at = 0, piece = first->block; at < length; at += piece) {
    long count = length - at < piece ? length - at : piece;
    memcpy(first->window + piece, u + at, count * sizeof(real));
    level_step(first);
    memcpy(y + at, first->result + piece, count * sizeof(real));
    for (level *v = first + 1; v < end; v++) {
      long place = v->block + at % v->block;
      for (long l = 0; l < count; l++) y[at + l] += v->result[place + l];
      memcpy(v->window + place, u + at, count * sizeof(real));
      if (place + piece == 2 * v->block) level_step(v);
    }
  }
}
