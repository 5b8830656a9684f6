/* A user's image: its format is known by its first bytes, and it is resampled by area. */
#include "io/images/picture.h"

static const struct {
  const char *signature;
  PetscErrorCode (*decode)(const IbsSource *source, IbsPicture *picture);
} formats[] = {
    {.signature = "\x89PNG", .decode = ibs_png_decode},
    {.signature = "P5", .decode = ibs_pgm_decode},
    {.signature = "P2", .decode = ibs_pgm_decode},
    {.signature = "\xEF\xBB\xBFP2", .decode = ibs_pgm_decode}, /* after an editor's mark */
};

static PetscErrorCode decode(MPI_Comm comm, const char *path, IbsSource *source,
                             IbsPicture *picture) {
  PetscCall(ibs_source_open(comm, path, 8 * IBS_MOST_PIXELS, source));
  PetscCall(ibs_source_load(source));
  for (PetscInt i = 0; i < IBS_LENGTH(formats); i++)
    if (strncmp(source->bytes, formats[i].signature, strlen(formats[i].signature)) == 0)
      return formats[i].decode(source, picture);
  IBS_REQUIRE(false, comm, "%s is neither a PNG nor a PGM file; save it as one of those", path);
}

/* The share of new pixel i, of `count` along an axis, that old pixel j of `old` covers. */
static double overlap(PetscInt i, PetscInt count, PetscInt j, PetscInt old) {
  return (fmin((i + 1.0) * old, (j + 1.0) * count) - fmax((double)i * old, (double)j * count)) /
         old;
}

static double average(const IbsPicture *picture, IbsImageSize size, PetscInt row, PetscInt column) {
  const IbsImageSize old = picture->size;
  const PetscInt top = (PetscInt)((int64_t)row * old.height / size.height);
  const PetscInt left = (PetscInt)((int64_t)column * old.width / size.width);
  double sum = 0;
  for (PetscInt i = top; overlap(row, size.height, i, old.height) > 0; i++)
    for (PetscInt j = left; overlap(column, size.width, j, old.width) > 0; j++)
      sum += overlap(row, size.height, i, old.height) * overlap(column, size.width, j, old.width) *
             picture->grey[(size_t)i * old.width + j];
  return sum;
}

static PetscErrorCode resample(MPI_Comm comm, const IbsPicture *picture, PetscInt longest,
                               IbsImageSize *size, Vec *image) {
  const IbsImageSize old = picture->size;
  const double scale = longest ? (double)longest / PetscMax(old.width, old.height) : 1;
  PetscInt low, high;
  double *pixels;
  *size = (IbsImageSize){.width = (PetscInt)fmax(1, round(scale * old.width)),
                         .height = (PetscInt)fmax(1, round(scale * old.height))};
  PetscCall(VecCreate(comm, image));
  PetscCall(VecSetSizes(*image, PETSC_DECIDE, size->width * size->height));
  PetscCall(VecSetType(*image, VECSTANDARD));
  PetscCall(VecGetOwnershipRange(*image, &low, &high));
  PetscCall(VecGetArray(*image, &pixels));
  for (PetscInt k = low; k < high; k++)
    pixels[k - low] = average(picture, *size, k / size->width, k % size->width);
  return VecRestoreArray(*image, &pixels);
}

PetscErrorCode IbsImageRead(MPI_Comm comm, const char path[], PetscInt longest, IbsImageSize *size,
                            Vec *image) {
  IbsSource source;
  IbsPicture picture = {0};
  IBS_NOT_NULL(path);
  IBS_NOT_NULL(size);
  IBS_NOT_NULL(image);
  IBS_REQUIRE(longest >= 0 && (double)longest * longest <= IBS_MOST_PIXELS, comm,
              "an image cannot be resampled to %d pixels a side", (int)longest);
  PetscErrorCode failed = decode(comm, path, &source, &picture);
  PetscCall(ibs_source_close(&source));
  if (!failed) failed = resample(comm, &picture, longest, size, image);
  PetscCall(PetscFree(picture.grey));
  return failed;
}
