/* The version, the machine, and small conveniences that the other topics share. */
#ifndef IBSPEC_BASE_H
#define IBSPEC_BASE_H

#include <petscmat.h>

#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "ibspec needs a PETSc built for real double precision"
#endif

#if PETSC_VERSION_LT(3, 18, 0)
#error "ibspec needs PETSc 3.18 or later"
#endif

#define IBS_VERSION "0.1.0"

#ifdef __cplusplus
#define IBS_EXTERN extern "C" __attribute__((visibility("default")))
#else
#define IBS_EXTERN extern __attribute__((visibility("default")))
#endif

/* Sets the OpenMP and BLAS threads of each rank, for objects created afterwards. PETSC_DECIDE
 * takes OMP_NUM_THREADS and OPENBLAS_NUM_THREADS where they are set. Otherwise it shares a node's
 * cores among its ranks, and lets threads rest while other work keeps their cores busy. `used`,
 * which may be NULL, gets the most OpenMP threads that will run. */
IBS_EXTERN PetscErrorCode IbsSetThreads(MPI_Comm comm, PetscInt threads, PetscInt *used);

/* The name and version of the index-th library that ibspec runs on; `name` is NULL past the end. */
IBS_EXTERN PetscErrorCode IbsGetDependency(PetscInt index, const char **name, char version[64]);

/* Copies a whole distributed vector into `values` on every rank. Meant for surface vectors. */
IBS_EXTERN PetscErrorCode IbsVecGather(Vec vector, PetscReal values[]);

/* The reverse: each rank takes its own part of `values`. */
IBS_EXTERN PetscErrorCode IbsVecFill(Vec vector, const PetscReal values[]);

/* The least-squares slope of log(error) against log(h), over the entries that are positive and
 * finite. NaN if they hold fewer than two different h. */
IBS_EXTERN PetscErrorCode IbsFitOrder(PetscInt count, const PetscReal h[], const PetscReal error[],
                                      PetscReal *order);

/* The next three work before PETSc starts, and so return their answer. */

/* Reads a finite decimal number or a fraction such as "1/80", whatever the locale. */
IBS_EXTERN PetscBool IbsTextToReal(const char text[], PetscReal *value);

/* Whichever of `best` (which may be NULL) and `candidate` is fewer edits away from `typed`. */
IBS_EXTERN const char *IbsTextNearer(const char typed[], const char best[], const char candidate[]);

/* Whether `typed` could be a slip for `candidate`: one starts with the other, or they are one edit
 * apart, or one in three letters. Case does not count, nor does anything from a colon on. */
IBS_EXTERN PetscBool IbsTextIsNear(const char typed[], const char candidate[]);

#endif
