/* A Gaussian blur, whose standard deviation is 1/128 of the image's longer side. The image is
 * mirrored in its edges, so A is symmetric. Each rank blurs the rows that its pixels belong to:
 * first down the columns, and then along the row. */
#include "classic/imaging.h"

enum { AT_ONCE = 4 }; /* so many distances are added in one pass over a row */

typedef struct {
  IbsImageSize size;
  PetscInt reach;  /* in pixels, and a multiple of AT_ONCE */
  double *weights; /* at the distances 0 ... reach */
  double *pixels, *result;
  double *row;          /* with `reach` more pixels at each end */
  const double **lines; /* 2 reach + 1 of them */
} Blur;

/* The Gaussian is sampled at the pixels, and sums to one. */
static void find_weights(PetscInt reach, double deviation, double *weights) {
  double total = 0;
  for (PetscInt k = 0; k <= reach; k++) {
    weights[k] = exp(-k * k / (2 * deviation * deviation));
    total += k ? 2 * weights[k] : weights[k];
  }
  for (PetscInt k = 0; k <= reach; k++) weights[k] /= total;
}

/* The pixel, of `count` along a line, that the mirrors show at any place i. */
static PetscInt reflect(PetscInt i, PetscInt count) {
  const PetscInt place = (i < 0 ? -1 - i : i) % (2 * count);
  return place < count ? place : 2 * count - 1 - place;
}

/* Adds the lines at the distances k ... k + AT_ONCE - 1 on either side of line[0]. */
IBS_VECTORIZED static void add_pairs(const Blur *blur, const double *const *line, PetscInt k,
                                     double *restrict out) {
  for (PetscInt j = 0; j < blur->size.width; j++) {
    double sum = out[j];
    for (int i = 0; i < AT_ONCE; i++)
      sum += blur->weights[k + i] * (line[-k - i][j] + line[k + i][j]);
    out[j] = sum;
  }
}

/* The weighted sum of the lines. */
static void add_lines(const Blur *blur, double *restrict out) {
  const double *const *line = blur->lines + blur->reach;
  for (PetscInt j = 0; j < blur->size.width; j++) out[j] = blur->weights[0] * line[0][j];
  for (PetscInt k = 1; k <= blur->reach; k += AT_ONCE) add_pairs(blur, line, k, out);
}

static void blur_row(const Blur *blur, PetscInt row) {
  const PetscInt width = blur->size.width, reach = blur->reach;
  double *inside = blur->row + reach;
  for (PetscInt k = -reach; k <= reach; k++)
    blur->lines[reach + k] = blur->pixels + (size_t)reflect(row + k, blur->size.height) * width;
  add_lines(blur, inside);
  for (PetscInt k = 1; k <= reach; k++) {
    inside[-k] = inside[reflect(-k, width)];
    inside[width - 1 + k] = inside[reflect(width - 1 + k, width)];
  }
  for (PetscInt k = -reach; k <= reach; k++) blur->lines[reach + k] = inside + k;
  add_lines(blur, blur->result);
}

static PetscErrorCode multiply(void *context, Vec x, Vec y) {
  const Blur *blur = context;
  const PetscInt width = blur->size.width;
  PetscInt low, high;
  double *own;
  PetscCall(IbsVecGather(x, blur->pixels));
  PetscCall(VecGetOwnershipRange(y, &low, &high));
  PetscCall(VecGetArrayWrite(y, &own));
  for (PetscInt row = low / width; row * width < high; row++) {
    const PetscInt first = PetscMax(low, row * width), end = PetscMin(high, (row + 1) * width);
    blur_row(blur, row);
    PetscCall(PetscArraycpy(own + (first - low), blur->result + first % width, end - first));
  }
  return VecRestoreArrayWrite(y, &own);
}

static PetscErrorCode destroy(void *context) {
  Blur *blur = context;
  PetscCall(PetscFree5(blur->weights, blur->pixels, blur->row, blur->result, blur->lines));
  return PetscFree(blur);
}

static PetscErrorCode create(MPI_Comm comm, IbsImageSize size, Mat *A, IbsImageSize *data_size) {
  static const IbsShellType type = {
      .name = "blur", .multiply = multiply, .multiply_transpose = multiply, .destroy = destroy};
  const double deviation = PetscMax(size.width, size.height) / 128.0;
  const PetscInt n = size.width * size.height;
  const PetscInt reach =
      AT_ONCE * (PetscInt)ceil(9 * deviation / AT_ONCE); /* then it is round-off */
  Blur *blur;
  PetscCall(PetscNew(&blur));
  *blur = (Blur){.size = size, .reach = reach};
  *data_size = size;
  PetscCall(PetscMalloc5(reach + 1, &blur->weights, n, &blur->pixels, size.width + 2 * reach,
                         &blur->row, size.width, &blur->result, 2 * reach + 1, &blur->lines));
  find_weights(reach, deviation, blur->weights);
  return ibs_shell_create(comm, PETSC_DECIDE, PETSC_DECIDE, n, n, &type, blur, A);
}

const IbsImaging ibs_imaging_blur = {
    .name = "blur", .description = "a Gaussian blur of N/128 pixels", .create = create};
