/* Parallel-beam tomography. At each whole degree theta of a half turn, the rays are the lines
 *
 *   x cos theta + y sin theta = t,
 *
 * a pixel apart and as many as span the diagonal, with x and y from the image's centre and y up. An
 * entry of A is the length of a ray within a pixel. As a function of the ray's distance from the
 * pixel's centre that is a trapezium, under two pixels wide, so a pixel meets at most two rays. */
#include "classic/imaging.h"

enum { ANGLES = 180 };

typedef struct {
  IbsImageSize size;
  PetscInt rays;
  double *pixels, *sinogram;
  double *view; /* the rays of one angle, after a spare one and before another */
  /* For one row of pixels: the place in `view` of each one's first ray, and the two lengths. */
  int *ray;
  double *first, *second;
} Scanner;

/* A ray along a pixel's edge counts half for each side, so the axes must be exact. */
IBS_VECTORIZED static void trace_row(const Scanner *s, PetscInt angle, PetscInt row) {
  const double c = angle == ANGLES / 2 ? 0 : cos(M_PI * angle / ANGLES);
  const double sine = sin(M_PI * angle / ANGLES), wide = fmax(fabs(c), sine), top = 1 / wide;
  const double steepness = 1 / fmax(fmin(fabs(c), sine), 1e-300);
  const int width = (int)s->size.width;
  const double start =
      (s->rays + 1) / 2.0 + ((s->size.height - 1) / 2.0 - row) * sine - (width - 1) / 2.0 * c;
  int *restrict ray = s->ray;
  double *restrict first = s->first, *restrict second = s->second;
  for (int column = 0; column < width; column++) {
    const double centre = start + column * c, past = centre - (int)centre;
    const double before = 0.5 + (wide / 2 - past) * steepness;
    const double after = 0.5 + (wide / 2 - (1 - past)) * steepness;
    ray[column] = (int)centre;
    first[column] = top * PetscClipInterval(before, 0, 1);
    second[column] = top * PetscClipInterval(after, 0, 1);
  }
}

/* Each rank traces the angles that its rows belong to. */
static PetscErrorCode multiply(void *context, Vec x, Vec y) {
  const Scanner *s = context;
  PetscInt low, high;
  PetscCall(IbsVecGather(x, s->pixels));
  PetscCall(VecGetOwnershipRange(y, &low, &high));
  for (PetscInt angle = low / s->rays; angle * s->rays < high; angle++) {
    PetscCall(PetscArrayzero(s->view, s->rays + 2));
    for (PetscInt row = 0; row < s->size.height; row++) {
      const double *pixels = s->pixels + (size_t)row * s->size.width;
      trace_row(s, angle, row);
      for (PetscInt j = 0; j < s->size.width; j++) s->view[s->ray[j]] += s->first[j] * pixels[j];
      for (PetscInt j = 0; j < s->size.width; j++)
        s->view[s->ray[j] + 1] += s->second[j] * pixels[j];
    }
    PetscCall(PetscArraycpy(s->sinogram + (size_t)angle * s->rays, s->view + 1, s->rays));
  }
  return IbsVecFill(y, s->sinogram);
}

/* Each rank traces the rows of the image that its pixels belong to. */
static PetscErrorCode multiply_transpose(void *context, Vec y, Vec x) {
  const Scanner *s = context;
  const PetscInt width = s->size.width;
  PetscInt low, high;
  PetscCall(IbsVecGather(y, s->sinogram));
  PetscCall(VecGetOwnershipRange(x, &low, &high));
  PetscCall(PetscArrayzero(s->pixels, (size_t)width * s->size.height));
  s->view[0] = s->view[s->rays + 1] = 0;
  for (PetscInt angle = 0; angle < ANGLES; angle++) {
    PetscCall(PetscArraycpy(s->view + 1, s->sinogram + (size_t)angle * s->rays, s->rays));
    for (PetscInt row = low / width; row * width < high; row++) {
      double *pixels = s->pixels + (size_t)row * width;
      trace_row(s, angle, row);
      for (PetscInt j = 0; j < width; j++)
        pixels[j] += s->first[j] * s->view[s->ray[j]] + s->second[j] * s->view[s->ray[j] + 1];
    }
  }
  return IbsVecFill(x, s->pixels);
}

static PetscErrorCode destroy(void *context) {
  Scanner *s = context;
  PetscCall(PetscFree6(s->pixels, s->sinogram, s->view, s->ray, s->first, s->second));
  return PetscFree(s);
}

static PetscErrorCode create(MPI_Comm comm, IbsImageSize size, Mat *A, IbsImageSize *data_size) {
  static const IbsShellType type = {.name = "tomo",
                                    .multiply = multiply,
                                    .multiply_transpose = multiply_transpose,
                                    .destroy = destroy};
  const PetscInt rays = (PetscInt)ceil(sqrt(size.width * size.width + size.height * size.height));
  const PetscInt m = ANGLES * rays, n = size.width * size.height;
  Scanner *s;
  PetscCall(PetscNew(&s));
  *s = (Scanner){.size = size, .rays = rays};
  PetscCall(PetscMalloc6(n, &s->pixels, m, &s->sinogram, rays + 2, &s->view, size.width, &s->ray,
                         size.width, &s->first, size.width, &s->second));
  *data_size = (IbsImageSize){.width = rays, .height = ANGLES};
  return ibs_shell_create(comm, PETSC_DECIDE, PETSC_DECIDE, m, n, &type, s, A);
}

const IbsImaging ibs_imaging_tomo = {
    .name = "tomo", .description = "parallel-beam tomography from 180 angles", .create = create};
