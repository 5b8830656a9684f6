/* Deblurring and tomography: ill-posed problems whose unknown is an image; see docs/images.md.
 *
 * An image is a Vec of grey levels, from 0 for black to 1 for white. It is stored row after row,
 * from the top left corner. */
#ifndef IBSPEC_IMAGE_H
#define IBSPEC_IMAGE_H

#include <ibspec/base.h>

typedef struct {
  PetscInt width, height; /* in pixels */
} IbsImageSize;

/* Lists the problems on images. Not collective.
 *   index        which problem, from 0
 *   name         receives its name, a constant string; NULL past the last problem
 *   description  receives a few words on it, in the same way */
IBS_EXTERN PetscErrorCode IbsImageGetProblem(PetscInt index, const char **name,
                                             const char **description);

/* Creates the matrix-free A of a problem, for images of one size. Collective.
 *   comm       the ranks that share the rows
 *   name       "blur" or "tomo"
 *   size       of the images, from 2 to 4096 pixels each way
 *   A          receives a shell with MatMult() and MatMultTranspose(), which the caller destroys
 *   data_size  receives the size of A f, as an image; a sinogram has a row for each angle */
IBS_EXTERN PetscErrorCode IbsImageCreateMat(MPI_Comm comm, const char name[],
                                            const IbsImageSize *size, Mat *A,
                                            IbsImageSize *data_size);

/* Creates the Shepp-Logan phantom, in Toft's higher contrast. Collective.
 *   comm   the ranks that share the pixels
 *   side   its width and height, from 2 to 4096
 *   image  receives the pixels, which the caller destroys */
IBS_EXTERN PetscErrorCode IbsImageCreatePhantom(MPI_Comm comm, PetscInt side, Vec *image);

/* Reads a PNG or a PGM file, which is known by its content. Colours become their luma, and what is
 * transparent becomes white. Every rank reads the whole file. Collective.
 *   comm     the ranks that share the pixels
 *   path     the file
 *   longest  the pixels along the longer side, to which it is resampled by area; 0 keeps its own
 *   size     receives its size
 *   image    receives the pixels, which the caller destroys */
IBS_EXTERN PetscErrorCode IbsImageRead(MPI_Comm comm, const char path[], PetscInt longest,
                                       IbsImageSize *size, Vec *image);

#endif
