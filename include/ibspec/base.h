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

#define IBS_VERSION "0.2.0"

#ifdef __cplusplus
#define IBS_EXTERN extern "C" __attribute__((visibility("default")))
#else
#define IBS_EXTERN extern __attribute__((visibility("default")))
#endif

/* Sets the OpenMP and BLAS threads of each rank, for objects created afterwards. Collective.
 *   comm     the ranks that make the call
 *   threads  this rank's count. PETSC_DECIDE takes OMP_NUM_THREADS and OPENBLAS_NUM_THREADS
 *            where they are set. Otherwise it shares a node's cores among its ranks, and lets
 *            threads rest while other work keeps their cores busy.
 *   used     receives the most OpenMP threads that will run; it may be NULL */
IBS_EXTERN PetscErrorCode IbsSetThreads(MPI_Comm comm, PetscInt threads, PetscInt *used);

/* Lists the libraries that ibspec runs on. Not collective.
 *   index    counts from 0
 *   name     receives the library's name, or NULL past the end
 *   version  receives its version, such as "3.18.5" */
IBS_EXTERN PetscErrorCode IbsGetDependency(PetscInt index, const char **name, char version[64]);

/* Copies a whole distributed vector to every rank. It is meant for surface vectors. Collective.
 *   vector  the vector
 *   values  receives all its entries, in order */
IBS_EXTERN PetscErrorCode IbsVecGather(Vec vector, PetscReal values[]);

/* Does the reverse of IbsVecGather(): each rank takes its own part of an array. Collective.
 *   vector  the vector to fill
 *   values  all its entries, in order */
IBS_EXTERN PetscErrorCode IbsVecFill(Vec vector, const PetscReal values[]);

/* Fits an order of convergence: the least-squares slope of log(error) against log(h). Not
 * collective.
 *   count  the length of both arrays
 *   h      the spacings
 *   error  the error at each; a pair counts only if both are positive and finite
 *   order  receives the slope, or NaN if fewer than two different spacings count */
IBS_EXTERN PetscErrorCode IbsFitOrder(PetscInt count, const PetscReal h[], const PetscReal error[],
                                      PetscReal *order);

/* The next three work before PETSc starts, and so return their answer. None is collective. */

/* Reads a finite decimal number or a fraction, whatever the locale, and returns whether it could.
 *   text   such as "0.0125" or "1/80", with nothing else but blanks
 *   value  receives the number */
IBS_EXTERN PetscBool IbsTextToReal(const char text[], PetscReal *value);

/* Returns whichever of two words is fewer edits away from a third.
 *   typed      what the user wrote
 *   best       the nearest word so far, which wins a tie; or NULL
 *   candidate  the next word to try */
IBS_EXTERN const char *IbsTextNearer(const char typed[], const char best[], const char candidate[]);

/* Returns whether one word could be a slip for another: one starts with the other, or they are one
 * edit apart, or one in three letters. Case does not count, nor does anything from a colon on.
 *   typed      what the user wrote
 *   candidate  a word that would have been right */
IBS_EXTERN PetscBool IbsTextIsNear(const char typed[], const char candidate[]);

#endif
