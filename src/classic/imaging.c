/* The table of the problems on images, and the phantom that they are tried on. */
#include "classic/imaging.h"

enum { MOST_PIXELS = 4096 };

static const IbsImaging *const problems[] = {&ibs_imaging_blur, &ibs_imaging_tomo};

PetscErrorCode IbsImageGetProblem(PetscInt index, const char **name, const char **description) {
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(description);
  const bool known = index >= 0 && index < IBS_LENGTH(problems);
  *name = known ? problems[index]->name : NULL;
  *description = known ? problems[index]->description : NULL;
  return 0;
}

static PetscErrorCode check_size(MPI_Comm comm, PetscInt width, PetscInt height) {
  IBS_REQUIRE(PetscMin(width, height) >= 2 && PetscMax(width, height) <= MOST_PIXELS, comm,
              "the image is %d x %d, but each side must have from 2 to %d pixels", (int)width,
              (int)height, MOST_PIXELS);
  return 0;
}

PetscErrorCode IbsImageCreateMat(MPI_Comm comm, const char name[], const IbsImageSize *size, Mat *A,
                                 IbsImageSize *data_size) {
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(size);
  IBS_NOT_NULL(A);
  IBS_NOT_NULL(data_size);
  IbsAdvice advice = {.typed = name};
  const IbsImaging *problem = NULL;
  for (PetscInt i = 0; i < IBS_LENGTH(problems); i++) {
    if (strcmp(name, problems[i]->name) == 0) problem = problems[i];
    ibs_advice_offer(&advice, problems[i]->name);
  }
  IBS_REQUIRE(problem, comm, "unknown problem on images '%s'; %s", name, ibs_advice_text(&advice));
  PetscCall(check_size(comm, size->width, size->height));
  return problem->create(comm, *size, A, data_size);
}

/* Shepp and Logan's (1974) ten ellipses in [-1, 1]^2, with Toft's (1996) grey levels. */
static const struct {
  int tenths;                 /* the grey level that it adds */
  double a, b, x, y, degrees; /* its half axes, centre and tilt */
} ellipses[] = {
    {10, 0.69, 0.92, 0, 0, 0},       {-8, 0.6624, 0.874, 0, -0.0184, 0},
    {-2, 0.11, 0.31, 0.22, 0, -18},  {-2, 0.16, 0.41, -0.22, 0, 18},
    {1, 0.21, 0.25, 0, 0.35, 0},     {1, 0.046, 0.046, 0, 0.1, 0},
    {1, 0.046, 0.046, 0, -0.1, 0},   {1, 0.046, 0.023, -0.08, -0.605, 0},
    {1, 0.023, 0.023, 0, -0.606, 0}, {1, 0.023, 0.046, 0.06, -0.605, 0},
};

static double phantom(double x, double y) {
  int tenths = 0;
  for (PetscInt e = 0; e < IBS_LENGTH(ellipses); e++) {
    const double tilt = ellipses[e].degrees * M_PI / 180, c = cos(tilt), s = sin(tilt);
    const double dx = x - ellipses[e].x, dy = y - ellipses[e].y;
    const double u = (c * dx + s * dy) / ellipses[e].a, v = (c * dy - s * dx) / ellipses[e].b;
    if (u * u + v * v <= 1) tenths += ellipses[e].tenths;
  }
  return tenths / 10.0;
}

PetscErrorCode IbsImageCreatePhantom(MPI_Comm comm, PetscInt side, Vec *image) {
  PetscInt low, high;
  double *pixels;
  IBS_NOT_NULL(image);
  PetscCall(check_size(comm, side, side));
  PetscCall(VecCreate(comm, image));
  PetscCall(VecSetSizes(*image, PETSC_DECIDE, side * side));
  PetscCall(VecSetType(*image, VECSTANDARD));
  PetscCall(VecGetOwnershipRange(*image, &low, &high));
  PetscCall(VecGetArray(*image, &pixels));
  for (PetscInt k = low; k < high; k++) {
    const PetscInt row = k / side, column = k % side;
    pixels[k - low] = phantom((2.0 * column + 1) / side - 1, 1 - (2.0 * row + 1) / side);
  }
  return VecRestoreArray(*image, &pixels);
}
