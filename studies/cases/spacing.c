#include "cases/spacing.h"

/* On a face that is parallel to a plane of the grid, all points have the same weights across it. So
 * they have only one free value a cell between them, where a slanted face has more. At one point a
 * cell, E on a cube is then 6 to 9 times worse conditioned than if the cube is turned; at a spacing
 * of 1.1 it is as good. The bounds on the angle and the share pass over a sphere or a torus. */
static bool fills_grid_planes(const IbsPoints *p, double h) {
  const double cosine = cos(5 * M_PI / 180), least_share = 0.1, least_spacing = 1.1;
  double count = 0, area = 0;
  for (PetscInt k = 0; p->dimension == 3 && k < p->count; k++) {
    if (fmax(fmax(fabs(p->nx[k]), fabs(p->ny[k])), fabs(p->nz[k])) < cosine) continue;
    count++;
    area += p->ds[k];
  }
  return count >= fmax(25, least_share * p->count) && area < count * pow(least_spacing * h, 2);
}

static void compare(const IbsPoints *points, double h, Verdict *v) {
  const double slack = 1e-9; /* a spacing that is given as the limit itself is within it */
  v->least = points->shortest_arc / h;
  v->most = points->longest_arc / h;
  v->fault = v->least < v->limits[0] - slack  ? "crowded, so A is nearly singular"
             : v->most > v->limits[1] + slack ? "sparse, so the body leaks"
                                              : NULL;
  v->within_limits = !v->fault;
  if (v->within_limits && fills_grid_planes(points, h))
    v->fault = "crowded on faces along the grid, so A may be nearly singular";
}

PetscErrorCode spacing_judge(const IbsPoints *points, double h, IbsKernel kernel, Verdict *v) {
  PetscCall(IbsKernelMeasureSpacing(kernel, v->limits));
  compare(points, h, v);
  return 0;
}

/* The widest spacing that still leaves every body three points. */
static PetscErrorCode find_widest_spacing(const Bodies *bodies, double *widest) {
  *widest = INFINITY;
  for (PetscInt b = 0; b < bodies->count; b++) {
    const IbsBodyInfo *info;
    PetscCall(IbsBodyGetInfo(bodies->body[b], &info));
    *widest = fmin(*widest, info->dimension == 3 ? sqrt(info->area / 4) : info->perimeter / 3);
  }
  return 0;
}

/* Corners make the arcs uneven, so each spacing is tried on the bodies. NaN if none will do. */
static PetscErrorCode find_remedy(Run *run, const Bodies *bodies, double h, Verdict trial,
                                  double *spacing) {
  static const double candidates[] = {1, 0.8, 1.25, 1.5, 2, 3, 4, 6, 8, 12, 16};
  double widest;
  PetscCall(find_widest_spacing(bodies, &widest));
  for (int i = 0; i < LENGTH(candidates) && candidates[i] * h <= widest; i++) {
    const IbsPoints *points;
    IbsSurface surface;
    *spacing = candidates[i];
    PetscCall(IbsSurfaceCreate(run->comm, bodies->count, bodies->body, IBS_SAMPLE_SPACING,
                               *spacing * h, &surface));
    PetscCall(IbsSurfaceGetPoints(surface, &points));
    compare(points, h, &trial);
    PetscCall(IbsSurfaceDestroy(&surface));
    if (!trial.fault) return 0;
  }
  *spacing = NAN;
  return 0;
}

PetscErrorCode spacing_warn(Run *run, const Bodies *bodies, const IbsPoints *points, double h,
                            IbsKernel kernel) {
  static const char *const replaced[] = {[IBS_SAMPLE_SPACING] = "",
                                         [IBS_SAMPLE_COUNT] = "drop --points, and ",
                                         [IBS_SAMPLE_KEEP] = "drop --keep-points, and "};
  const IbsKernelInfo *info;
  Verdict v;
  double spacing = NAN;
  PetscCall(spacing_judge(points, h, kernel, &v));
  if (!v.fault) return 0;
  PetscCall(IbsKernelGetInfo(kernel, &info));
  PetscCall(find_remedy(run, bodies, h, v, &spacing));
  const char *remedy =
      isnan(spacing) ? "use a smaller --dx"
                     : run_format(run, "%suse --spacing %g", replaced[bodies->sampling], spacing);
  if (v.within_limits) {
    run_warn(run, "at h = %s the points are %s; %s", run_spacing(run, h), v.fault, remedy);
    return 0;
  }
  const char *least = run_format(run, "%.3g", v.least), *most = run_format(run, "%.3g", v.most);
  run_warn(
      run,
      "the points are %s cells apart at h = %s, and %s tolerates %.3g to %.3g: they are %s; %s",
      strcmp(least, most) == 0 ? least : run_format(run, "%s to %s", least, most),
      run_spacing(run, h), info->name, v.limits[0], v.limits[1], v.fault, remedy);
  return 0;
}
