/* The node that this rank runs on. */
#ifndef IBS_SRC_MACHINE_H
#define IBS_SRC_MACHINE_H

#include "base/base.h"

/* The ranks of `comm` that share it. Collective. */
PetscErrorCode ibs_count_ranks_on_node(MPI_Comm comm, int *ranks);

/* Its cores, or as many as a container's quota is worth. */
double ibs_node_cores(void);

/* The bytes that every rank can still have. Collective. */
PetscErrorCode ibs_rank_memory(MPI_Comm comm, double *available);

#endif
