/* First-kind problems from elsewhere: Hansen's classic set, and a user's files. */
#ifndef IBSPEC_MATRICES_H
#define IBSPEC_MATRICES_H

#include <ibspec/base.h>

/* The name and description of the index-th classic problem; NULL past the end. */
IBS_EXTERN PetscErrorCode IbsClassicGetProblem(PetscInt index, const char **name,
                                               const char **description);

/* `spec` is "NAME" or "NAME:N", for the midpoint rule with N points (128 by default). */
IBS_EXTERN PetscErrorCode IbsClassicCreate(MPI_Comm comm, const char spec[], Mat *A, Vec *exact);

/* Reads any of the formats in docs/inputs.md, known by its content and perhaps gzipped. `path` is
 * FILE, or FILE:NAME for one of its variables. A MAT-file is read in a child process, by fork(). */
IBS_EXTERN PetscErrorCode IbsMatRead(MPI_Comm comm, const char path[], Mat *mat);

/* Fills `vector` from one row or one column, of its size, in any of those formats. */
IBS_EXTERN PetscErrorCode IbsVecRead(const char path[], Vec vector);

/* Adds white noise e with |e| = level |vector|. It depends on the seed, but not on the ranks. */
IBS_EXTERN PetscErrorCode IbsVecAddNoise(Vec vector, PetscReal level, PetscInt seed);

#endif
