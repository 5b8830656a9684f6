/* A Gaussian blur, whose standard deviation is 1/128 of the image's longer side. The image is
 * mirrored in its edges, so the cosine transform makes A diagonal, and A is symmetric. Every rank
 * transforms the whole image, and keeps its own pixels. */
#include "classic/imaging.h"

#include <fftw3.h>

typedef struct {
  IbsImageSize size;
  double *pixels;
  double *across, *down; /* the eigenvalues along each axis, over the transforms' own factor */
  fftw_plan forward, backward;
} Blur;

/* The Gaussian is sampled at the pixels, and sums to one. Past nine deviations it is round-off. */
static void find_eigenvalues(PetscInt count, double deviation, double *eigenvalues) {
  for (PetscInt j = 0; j < count; j++) {
    double sum = 1, total = 1;
    for (int k = 1; k <= 9 * deviation; k++) {
      const double weight = 2 * exp(-k * k / (2 * deviation * deviation));
      sum += weight * cos(M_PI * j * k / count);
      total += weight;
    }
    eigenvalues[j] = sum / total / (2 * count);
  }
}

static PetscErrorCode multiply(void *context, Vec x, Vec y) {
  const Blur *blur = context;
  PetscCall(IbsVecGather(x, blur->pixels));
  fftw_execute(blur->forward);
  for (PetscInt row = 0; row < blur->size.height; row++)
    for (PetscInt column = 0; column < blur->size.width; column++)
      blur->pixels[row * blur->size.width + column] *= blur->down[row] * blur->across[column];
  fftw_execute(blur->backward);
  return IbsVecFill(y, blur->pixels);
}

static PetscErrorCode destroy(void *context) {
  Blur *blur = context;
  fftw_destroy_plan(blur->forward);
  fftw_destroy_plan(blur->backward);
  PetscCall(PetscFree3(blur->pixels, blur->across, blur->down));
  return PetscFree(blur);
}

static fftw_plan plan(const Blur *blur, fftw_r2r_kind kind) {
  return fftw_plan_r2r_2d((int)blur->size.height, (int)blur->size.width, blur->pixels, blur->pixels,
                          kind, kind, FFTW_ESTIMATE);
}

static PetscErrorCode create(MPI_Comm comm, IbsImageSize size, Mat *A, IbsImageSize *data_size) {
  static const IbsShellType type = {
      .name = "blur", .multiply = multiply, .multiply_transpose = multiply, .destroy = destroy};
  const PetscInt n = size.width * size.height;
  const double deviation = PetscMax(size.width, size.height) / 128.0;
  Blur *blur;
  PetscCall(PetscNew(&blur));
  blur->size = *data_size = size;
  PetscCall(PetscMalloc3(n, &blur->pixels, size.width, &blur->across, size.height, &blur->down));
  find_eigenvalues(size.width, deviation, blur->across);
  find_eigenvalues(size.height, deviation, blur->down);
  blur->forward = plan(blur, FFTW_REDFT10);
  blur->backward = plan(blur, FFTW_REDFT01);
  return ibs_shell_create(comm, PETSC_DECIDE, PETSC_DECIDE, n, n, &type, blur, A);
}

const IbsImaging ibs_imaging_blur = {
    .name = "blur", .description = "a Gaussian blur of N/128 pixels", .create = create};
