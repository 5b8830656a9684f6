/* Between distributed vectors and whole arrays. */
#include "base/base.h"

PetscErrorCode IbsVecGather(Vec vector, PetscReal values[]) {
  IBS_NOT_NULL(vector);
  const PetscScalar *local;
  PetscInt size, low, high;
  PetscCall(VecGetSize(vector, &size));
  PetscCall(VecGetOwnershipRange(vector, &low, &high));
  if (high > low) IBS_NOT_NULL(values);
  PetscCall(PetscArrayzero(values, low));
  PetscCall(PetscArrayzero(values + high, size - high));
  PetscCall(VecGetArrayRead(vector, &local));
  PetscCall(PetscArraycpy(values + low, local, high - low));
  PetscCall(VecRestoreArrayRead(vector, &local));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, values, (int)size, MPI_DOUBLE, MPI_SUM,
                             PetscObjectComm((PetscObject)vector)));
  return 0;
}

PetscErrorCode IbsVecFill(Vec vector, const PetscReal values[]) {
  IBS_NOT_NULL(vector);
  PetscScalar *local;
  PetscInt low, high;
  PetscCall(VecGetOwnershipRange(vector, &low, &high));
  if (high > low) IBS_NOT_NULL(values);
  PetscCall(VecGetArrayWrite(vector, &local));
  PetscCall(PetscArraycpy(local, values + low, high - low));
  PetscCall(VecRestoreArrayWrite(vector, &local));
  return 0;
}

/* A hash of the index, since a sequential generator would have to run through other ranks' rows.
 * The constants are those of SplitMix64 (Steele, Lea and Flood). */
static double hash_to_uniform(uint64_t seed, uint64_t index) {
  uint64_t z = ((seed << 40) + index + 1) * 0x9e3779b97f4a7c15U;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return ldexp((double)((z ^ (z >> 31)) >> 11), -52) - 1;
}

PetscErrorCode ibs_vec_random(Vec vector, uint64_t seed) {
  PetscScalar *local;
  PetscInt low, high;
  PetscCall(VecGetOwnershipRange(vector, &low, &high));
  PetscCall(VecGetArrayWrite(vector, &local));
  for (PetscInt i = low; i < high; i++) local[i - low] = hash_to_uniform(seed, (uint64_t)i);
  PetscCall(VecRestoreArrayWrite(vector, &local));
  return 0;
}
