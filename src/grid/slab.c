/* Slabs of rows, and what passes between the ranks that hold them. */
#include "grid/slab.h"

#include <omp.h>

/* The longer parts come first, so that empty ones are last. */
IbsRows ibs_rows_part(IbsRows whole, int index, int parts) {
  const PetscInt each = whole.count / parts, extra = whole.count % parts;
  return (IbsRows){.first = whole.first + index * each + PetscMin(index, extra),
                   .count = index < extra ? each + 1 : each};
}

PetscErrorCode ibs_slab_create(MPI_Comm comm, PetscInt rows, IbsSlab *slab) {
  int rank, ranks;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  const IbsRows own = ibs_rows_part((IbsRows){.count = rows}, rank, ranks);
  const bool has_below = own.count > 0 && own.first > 0, has_above = own.first + own.count < rows;
  *slab = (IbsSlab){.comm = comm,
                    .rows = own,
                    .below = has_below ? rank - 1 : MPI_PROC_NULL,
                    .above = has_above ? rank + 1 : MPI_PROC_NULL};
  return 0;
}

PetscErrorCode ibs_slab_exchange(const IbsSlab *slab, const double *field, PetscInt length,
                                 double *below, double *above) {
  if (slab->below == MPI_PROC_NULL && slab->above == MPI_PROC_NULL) return 0;
  const double *last = field + (size_t)(slab->rows.count - 1) * length;
  const int n = (int)length;
  PetscCallMPI(MPI_Sendrecv(field, n, MPI_DOUBLE, slab->below, 0, above, n, MPI_DOUBLE, slab->above,
                            0, slab->comm, MPI_STATUS_IGNORE));
  PetscCallMPI(MPI_Sendrecv(last, n, MPI_DOUBLE, slab->above, 0, below, n, MPI_DOUBLE, slab->below,
                            0, slab->comm, MPI_STATUS_IGNORE));
  return 0;
}

PetscErrorCode ibs_slab_sum(const IbsSlab *slab, double *values, size_t count) {
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, slab->comm));
  return 0;
}

int ibs_slab_threads(const IbsSlab *slab, PetscInt length) {
  enum { NODES_PER_THREAD = 8192 }; /* below this, waking a thread costs more than it saves */
  return (int)PetscMin(omp_get_max_threads(), 1 + slab->rows.count * length / NODES_PER_THREAD);
}
