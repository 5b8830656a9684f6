/* First-kind problems from elsewhere: Hansen's classic set, and a user's files. */
#ifndef IBSPEC_MATRICES_H
#define IBSPEC_MATRICES_H

#include <ibspec/base.h>

/* Lists the classic problems. Not collective.
 *   index         which problem, from 0
 *   name          receives its name, a constant string; NULL past the last problem
 *   description   receives a few words on it, in the same way */
IBS_EXTERN PetscErrorCode IbsClassicGetProblem(PetscInt index, const char **name,
                                               const char **description);

/* Discretizes a classic problem by the midpoint rule. Its right side is A times `exact`.
 * Collective.
 *   comm    the ranks that share the rows
 *   spec    "NAME", or "NAME:N" for N points, from 3 to 40000; the default is 128
 *   A       receives the dense N x N matrix, which the caller destroys
 *   exact   receives the solution at the midpoints, which the caller destroys */
IBS_EXTERN PetscErrorCode IbsClassicCreate(MPI_Comm comm, const char spec[], Mat *A, Vec *exact);

/* Reads a matrix from a NumPy, SciPy, MATLAB, Octave, Matrix Market or PETSc file, a pasted
 * literal or a table with a row a line; see docs/inputs.md. The format is known by the content,
 * which may be gzipped. Entries must be real and finite. Every rank reads the whole file, and a
 * MAT-file is read in a child process, by fork(). Collective.
 *   comm   the ranks that share the rows
 *   path   FILE, if it holds one array, or FILE:NAME for one of its variables
 *   mat    receives a MATAIJ if the file's array is sparse, or else a MATDENSE; the caller
 *          destroys it */
IBS_EXTERN PetscErrorCode IbsMatRead(MPI_Comm comm, const char path[], Mat *mat);

/* Reads one row or one column, in any of the formats of IbsMatRead(). Collective.
 *   path     FILE or FILE:NAME, as there
 *   vector   receives the entries; it must already have as many as the file */
IBS_EXTERN PetscErrorCode IbsVecRead(const char path[], Vec vector);

/* Adds Gaussian white noise, which depends on the seed but not on the ranks. Collective.
 *   vector   the vector to change
 *   level    the noise's 2-norm over the vector's, from 0 to 1000
 *   seed     any integer from 0 */
IBS_EXTERN PetscErrorCode IbsVecAddNoise(Vec vector, PetscReal level, PetscInt seed);

#endif
