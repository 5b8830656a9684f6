/* A merge's vectors are W = G P S: the rotations, the permutation, and the formula of merge.h. */
#include "linalg/merge.h"

#include "linalg/array.h"

#include <cblas.h>

/* Column j of S. A value can lie within round-off of a pole, so its distance from each pole is
 * formed from that to the nearest one on the same side, which was kept exactly. */
IBS_VECTORIZED static void form_vector(const IbsMerge *merge, IbsSide side, int j, double *vector) {
  const int count = merge->coupled;
  const double *z = merge->z, *pole = merge->pole, value = merge->value[j];
  if (count == 1) {
    vector[0] = side == IBS_LEFT && z[0] < 0 ? -1 : 1;
    return;
  }
  for (int i = 0; i <= j; i++)
    vector[i] = z[i] / ((pole[i] - pole[j]) - merge->from_pole[j]) / (pole[i] + value);
  for (int i = j + 1; i < count; i++)
    vector[i] = z[i] / ((pole[i] - pole[j + 1]) - merge->from_next_pole[j]) / (pole[i] + value);
  if (side == IBS_LEFT) {
    for (int i = 1; i < count; i++) vector[i] *= pole[i];
    vector[0] = -1;
  }
  ibs_array_scale(count, 1 / ibs_array_norm(count, vector), vector);
}

static bool is_zero(const IbsMergeJob *job, int first, int rows) {
  for (size_t j = 0; j < (size_t)job->columns; j++)
    for (int i = first; i < first + rows; i++)
      if (job->X[j * job->pitch + i] != 0) return false;
  return true;
}

/* X <- S X, or S^T X, on the coupled rows. Unit vectors need few of the columns of S. */
static void apply_formula(const IbsMerge *merge, const IbsMergeJob *job) {
  const int count = merge->coupled;
  memset(job->work, 0, (size_t)count * job->columns * sizeof *job->work);
  for (int first = 0; first < count; first += IBS_MERGE_PANEL) {
    const int width = PetscMin(IBS_MERGE_PANEL, count - first);
    if (job->how == IBS_AS_IS && is_zero(job, first, width)) continue;
    for (int j = 0; j < width; j++)
      form_vector(merge, job->side, first + j, job->panel + (size_t)j * count);
    if (job->how == IBS_AS_IS) {
      cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, count, job->columns, width, 1,
                  job->panel, count, job->X + first, job->pitch, 1, job->work, count);
    } else {
      cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, width, job->columns, count, 1,
                  job->panel, count, job->X, job->pitch, 0, job->work + first, count);
    }
  }
  for (size_t j = 0; j < (size_t)job->columns; j++)
    ibs_array_copy(count, job->work + j * count, job->X + j * job->pitch);
}

static void permute(const IbsMerge *merge, const IbsMergeJob *job) {
  for (size_t j = 0; j < (size_t)job->columns; j++) {
    double *x = job->X + j * job->pitch;
    ibs_array_copy(merge->size, x, job->work);
    for (int i = 0; i < merge->size; i++) {
      const int source = i == 0 ? merge->middle : merge->source[i] - 1;
      if (job->how == IBS_AS_IS) x[source] = job->work[i];
      if (job->how == IBS_TRANSPOSED) x[i] = job->work[source];
    }
  }
}

static void rotate(const IbsMergeJob *job, int row, int other, double cosine, double sine) {
  cblas_drot(job->columns, job->X + row, job->pitch, job->X + other, job->pitch, cosine,
             job->how == IBS_AS_IS ? sine : -sine);
}

static void rotate_extra_column(const IbsMerge *merge, const IbsMergeJob *job) {
  if (job->side == IBS_RIGHT && merge->has_extra_column)
    rotate(job, 0, merge->size, merge->extra_cosine, merge->extra_sine);
}

static void rotate_equal_poles(const IbsMerge *merge, const IbsMergeJob *job) {
  for (int step = 0; step < merge->rotations; step++) {
    const int i = job->how == IBS_TRANSPOSED ? step : merge->rotations - 1 - step;
    rotate(job, merge->rotated[0][i] - 1, merge->rotated[1][i] - 1, merge->cosine[i],
           -merge->sine[i]);
  }
}

void ibs_merge_apply(const IbsMerge *merge, const IbsMergeJob *job) {
  static void (*const stages[])(const IbsMerge *, const IbsMergeJob *) = {
      apply_formula, rotate_extra_column, permute, rotate_equal_poles};
  const int last = IBS_LENGTH(stages) - 1;
  for (int i = 0; i <= last; i++) stages[job->how == IBS_AS_IS ? i : last - i](merge, job);
}
