/* L^-1 is a sine transform along each row, a sweep across the rows, and the transform again. */
#include "elliptic/laplacian.h"

#include "elliptic/sweep.h"
#include "elliptic/transform.h"

#include <omp.h>

/* Below this many nodes a thread, waking it costs more than it saves. */
enum { NODES_PER_THREAD = 8192 };

struct IbsLaplacian {
  IbsSlab slab;
  size_t nx;
  double h;
  int segments;
  IbsTransform *transform;
  IbsSweep *sweep;
  double *below, *above; /* the neighbours' rows, or the zero ring */
};

PetscErrorCode ibs_laplacian_create(const IbsSlab *slab, const IbsGrid *grid,
                                    IbsLaplacian **laplacian) {
  IbsLaplacian *l;
  const PetscInt worthwhile = 1 + slab->rows.count * grid->nx / NODES_PER_THREAD;
  PetscCall(PetscNew(&l));
  *l = (IbsLaplacian){*slab, (size_t)grid->nx, grid->h,
                      .segments = (int)PetscMin(omp_get_max_threads(), worthwhile)};
  PetscCall(PetscCalloc2(l->nx, &l->below, l->nx, &l->above));
  PetscCall(ibs_transform_create(grid->nx + 1, l->segments, false, &l->transform));
  PetscCall(ibs_sweep_create(slab, grid->nx, l->segments, 0, 1 / (grid->h * grid->h),
                             2.0 / (grid->nx + 1), &l->sweep));
  *laplacian = l;
  return 0;
}

PetscErrorCode ibs_laplacian_destroy(IbsLaplacian **laplacian) {
  IbsLaplacian *l = *laplacian;
  if (!l) return 0;
  PetscCall(ibs_sweep_destroy(&l->sweep));
  PetscCall(ibs_transform_destroy(&l->transform));
  PetscCall(PetscFree2(l->below, l->above));
  PetscCall(PetscFree(*laplacian));
  return 0;
}

PetscErrorCode ibs_laplacian_apply(IbsLaplacian *l, const double *in, double *out) {
  const size_t nx = l->nx, rows = (size_t)l->slab.rows.count;
  const double scale = 1 / (l->h * l->h);
  PetscCall(ibs_slab_exchange(&l->slab, in, (PetscInt)nx, l->below, l->above));
#pragma omp parallel for num_threads(l->segments)
  for (size_t j = 0; j < rows; j++) {
    const double *row = in + j * nx;
    const double *below = j ? row - nx : l->below, *above = j + 1 < rows ? row + nx : l->above;
    for (size_t i = 0; i < nx; i++) {
      const double sides = (i ? row[i - 1] : 0) + (i + 1 < nx ? row[i + 1] : 0);
      out[j * nx + i] = scale * (sides + below[i] + above[i] - 4 * row[i]);
    }
  }
  return 0;
}

static bool is_zero(const double *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (values[i] != 0) return false;
  return true;
}

static void rise(IbsLaplacian *l, int segment, const double *in, double *out) {
  const IbsRows rows = ibs_rows_part((IbsRows){0, l->slab.rows.count}, segment, l->segments);
  for (PetscInt t = 0; t < rows.count; t += 2) {
    const size_t lines = t + 1 < rows.count ? 2 : 1;
    const size_t a = (rows.first + t) * l->nx, b = a + (lines - 1) * l->nx;
    if (!is_zero(in + a, lines * l->nx)) { /* a spread source leaves many rows empty */
      ibs_transform_sine(l->transform, segment, (const double *[]){in + a, in + b},
                         (double *[]){out + a, out + b});
    } else if (in != out) {
      memset(out + a, 0, lines * l->nx * sizeof *out);
    }
    ibs_sweep_up(l->sweep, segment, t, out + a);
    if (lines == 2) ibs_sweep_up(l->sweep, segment, t + 1, out + b);
  }
}

static void fall(IbsLaplacian *l, int segment, double *out, IbsRows wanted) {
  const IbsRows rows = ibs_rows_part((IbsRows){0, l->slab.rows.count}, segment, l->segments);
  for (PetscInt t = rows.count - 1; t >= 0; t -= 2) {
    const PetscInt j = l->slab.rows.first + rows.first + t;
    if (j < wanted.first) break;
    double *const a = out + (rows.first + t) * l->nx, *const b = t ? a - l->nx : a;
    ibs_sweep_down(l->sweep, segment, t, a);
    if (t) ibs_sweep_down(l->sweep, segment, t - 1, b);
    if (j <= wanted.first + wanted.count)
      ibs_transform_sine(l->transform, segment, (const double *[]){a, b}, (double *[]){a, b});
  }
}

PetscErrorCode ibs_laplacian_solve(IbsLaplacian *l, const double *in, double *out, IbsRows wanted) {
  PetscCall(ibs_event_begin(IBS_EVENT_ELLIPTIC));
#pragma omp parallel for num_threads(l->segments)
  for (int segment = 0; segment < l->segments; segment++) rise(l, segment, in, out);
  PetscCall(ibs_sweep_join(l->sweep));
#pragma omp parallel for num_threads(l->segments)
  for (int segment = 0; segment < l->segments; segment++) fall(l, segment, out, wanted);
  PetscCall(ibs_event_end(IBS_EVENT_ELLIPTIC));
  return 0;
}
