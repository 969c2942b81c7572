/* Each driver is written once, and compiled with -DSINGLE for float. */
#ifdef SINGLE
typedef float real;
#define FFTW(name) fftwf_##name
#define BLAS(name) "cblas_s" #name
#else
typedef double real;
#define FFTW(name) fftw_##name
#define BLAS(name) "cblas_d" #name
#endif
