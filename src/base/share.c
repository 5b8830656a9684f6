/* Passing the first rank's results, and its failures, to the other ranks. */
#include "base/share.h"

bool ibs_is_first_rank(MPI_Comm comm) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank == 0;
}

PetscErrorCode ibs_share_bytes(MPI_Comm comm, void *bytes, size_t size) {
  const size_t piece = (size_t)1 << 30; /* MPI counts in an int, which a dense matrix can exceed */
  for (size_t done = 0; done < size; done += piece)
    PetscCallMPI(
        MPI_Bcast((char *)bytes + done, (int)PetscMin(piece, size - done), MPI_BYTE, 0, comm));
  return 0;
}

PetscErrorCode ibs_share_error(MPI_Comm comm, PetscErrorCode error) {
  PetscCall(IBS_SHARE(comm, &error, 1));
  PetscCheck(!error || ibs_is_first_rank(comm), PETSC_COMM_SELF, error,
             "the work that the first rank does for all has failed");
  return error;
}
