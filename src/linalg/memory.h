/* Whether a job with dense matrices fits, and if not, on how many ranks it would. */
#ifndef IBS_SRC_LINALG_MEMORY_H
#define IBS_SRC_LINALG_MEMORY_H

#include "base/base.h"

/* The amounts are counts of reals. A job with no dense matrix gives only the last two. */
typedef struct {
  double rows, columns; /* of the job's largest dense matrix */
  double copies;        /* how many such matrices it holds at once */
  double if_whole;      /* what it needs besides, unless they are spread */
  double divided;       /* its other memory, in all, that the ranks divide among them */
  double repeated;      /* and that which every rank holds */
} IbsDenseNeeds;

typedef char IbsRankAdvice[256];

/* Writes `remedy`, and then how many ranks would hold the job, if any number would. Collective. */
PetscErrorCode ibs_dense_advise(MPI_Comm comm, IbsDenseNeeds needs, const char *remedy,
                                IbsRankAdvice advice);

/* Like ibs_require_memory(), but the refusal also says how many ranks would do. Collective. */
PetscErrorCode ibs_dense_require_memory(MPI_Comm comm, IbsDenseNeeds needs, const char *job,
                                        const char *remedy);

#endif
