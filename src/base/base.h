/* What every part of the library shares. */
#ifndef IBS_SRC_BASE_H
#define IBS_SRC_BASE_H

#include <float.h>
#include <ibspec/base.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* Like PetscCheck(), but with printf's own formats: PETSc's %g writes 2 as "2.". */
#define IBS_CHECK(condition, comm, error, ...)                                               \
  do {                                                                                       \
    if (!(condition)) {                                                                      \
      char message_[1024];                                                                   \
      (void)snprintf(message_, sizeof message_, __VA_ARGS__);                                \
      (void)PetscError(comm, __LINE__, __func__, __FILE__, error, PETSC_ERROR_INITIAL, "%s", \
                       message_);                                                            \
      return error;                                                                          \
    }                                                                                        \
  } while (0)

/* Refuses bad input with one line. */
#define IBS_REQUIRE(condition, comm, ...) \
  IBS_CHECK(condition, comm, PETSC_ERR_USER_INPUT, __VA_ARGS__)

/* Refuses a handle, a Mat, a Vec or another argument of a public function that is NULL. */
#define IBS_NOT_NULL(argument)                                                             \
  IBS_CHECK(argument, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "%s() was given NULL for '%s'", \
            __func__, #argument)

#define IBS_LENGTH(array) ((PetscInt)(sizeof(array) / sizeof((array)[0])))

/* A share of a sum that rounding hides. */
#define IBS_NEGLIGIBLE 1e-17

/* Compiles a hot loop once per instruction set; the loader picks the best that the CPU has. */
#if !defined(__x86_64__) || !defined(__GLIBC__) || defined(__clang__)
#define IBS_VECTORIZED
#elif __GNUC__ >= 12
#define IBS_VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define IBS_VECTORIZED __attribute__((target_clones("avx512f", "fma", "default")))
#endif

/* Fails unless the machine can hold `bytes` more on each rank. `job` starts the message. */
PetscErrorCode ibs_require_memory(MPI_Comm comm, double bytes, const char *job, const char *remedy);

/* Zeros that start a cache line, in huge pages if they are many. Free them with free(). */
PetscErrorCode ibs_allocate_aligned(size_t count, double **array);

/* The phases that -log_view names. */
typedef enum {
  IBS_EVENT_WEIGHTS,
  IBS_EVENT_ELLIPTIC,
  IBS_EVENT_GREEN,
  IBS_EVENT_PAIRS,
  IBS_EVENT_FACTOR,
  IBS_EVENT_EIGEN,
  IBS_EVENT_LOW_MODES,
  IBS_EVENT_EXACT,
  IBS_EVENT_COARSEN,
  IBS_EVENT_COLUMNS,
  IBS_EVENT_FORCE,
  IBS_EVENT_COUNT
} IbsEvent;

PetscErrorCode ibs_event_begin(IbsEvent event);
PetscErrorCode ibs_event_end(IbsEvent event);

/* Fills a vector with uniform values in (-1, 1) that depend on the seed, but not on the ranks. */
PetscErrorCode ibs_vec_random(Vec vector, uint64_t seed);

/* For qsort(). */
int ibs_compare_reals(const void *a, const void *b);

/* Seconds since some moment in the past; never zero. */
double ibs_clock(void);

/* Whether `spec` is `name`, alone or before a colon. */
bool ibs_text_names(const char *spec, const char *name);

/* Reads a decimal number as strtod() does in the C locale, and returns its end; NULL if none. */
const char *ibs_text_scan(const char *text, double *value);

/* Reads exactly `count` numbers separated by commas. */
bool ibs_text_to_reals(const char *text, int count, double *values);

/* What to tell a user who typed an unknown name. Set `typed`, and offer each name that is known. */
typedef struct {
  const char *typed;
  const char *nearest; /* of the names that are near, if any is */
  char choices[384], text[448];
} IbsAdvice;

void ibs_advice_offer(IbsAdvice *advice, const char *name);

/* "did you mean 'NAME'?" if one is near, or else "use one of" them all. It lives in `advice`. */
const char *ibs_advice_text(IbsAdvice *advice);

#endif
