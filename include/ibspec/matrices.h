/* Matrices in and out: Hansen's classic set, a user's files, and files for other programs. */
#ifndef IBSPEC_MATRICES_H
#define IBSPEC_MATRICES_H

#include <ibspec/base.h>

/* Lists the classic problems. Not collective.
 *   index         which problem, from 0
 *   name          receives its name, a constant string; NULL past the last problem
 *   description   receives a few words on it, in the same way */
IBS_EXTERN PetscErrorCode IbsClassicGetProblem(PetscInt index, const char **name,
                                               const char **description);

/* Discretizes a classic problem by the midpoint rule. Its right side is A times `exact`.
 * Collective.
 *   comm    the ranks that share the rows
 *   spec    "NAME", or "NAME:N" for N points, from 3 to 40000; the default is 128
 *   A       receives the dense N x N matrix, which the caller destroys
 *   exact   receives the solution at the midpoints, which the caller destroys */
IBS_EXTERN PetscErrorCode IbsClassicCreate(MPI_Comm comm, const char spec[], Mat *A, Vec *exact);

/* Reads a matrix from a NumPy, SciPy, MATLAB, Octave, Matrix Market or PETSc file, a pasted
 * literal or a table with a row a line; see docs/inputs.md. The format is known by the content,
 * which may be gzipped. Entries must be real and finite. Every rank reads the whole file, and a
 * MAT-file is read in a child process, by fork(). Collective.
 *   comm   the ranks that share the rows
 *   path   FILE, if it holds one array, or FILE:NAME for one of its variables
 *   mat    receives a MATAIJ if the file's array is sparse, or else a MATDENSE; the caller
 *          destroys it */
IBS_EXTERN PetscErrorCode IbsMatRead(MPI_Comm comm, const char path[], Mat *mat);

/* Reads one row or one column, in any of the formats of IbsMatRead(). Collective.
 *   path     FILE or FILE:NAME, as there
 *   vector   receives the entries; it must already have as many as the file */
IBS_EXTERN PetscErrorCode IbsVecRead(const char path[], Vec vector);

/* Gives any matrix with its entries stored, and its rows divided among the ranks as before. The
 * shells E, H and L become a MATAIJ, unless they have been scaled or shifted, and any other shell
 * a MATDENSE. Collective.
 *   mat         the matrix
 *   assembled   receives the copy, or a new reference to `mat` if that is a MATAIJ or a MATDENSE
 *               already; the caller destroys it */
IBS_EXTERN PetscErrorCode IbsMatAssemble(Mat mat, Mat *assembled);

/* Lists the formats that IbsMatWrite() writes. Not collective.
 *   index         which format, from 0
 *   name          receives its name, which is also its extension; NULL past the last format
 *   description   receives a few words on it, in the same way */
IBS_EXTERN PetscErrorCode IbsMatGetFormat(PetscInt index, const char **name,
                                          const char **description);

/* Writes a matrix to the last bit, for another program or for IbsMatRead(); see docs/export.md.
 * The first rank gathers it, and writes. If that fails, the error is PETSC_ERR_FILE_WRITE on every
 * rank, and a part of the file may be left. Collective.
 *   mat      any matrix; it is written sparse if IbsMatAssemble() makes it so, and the format can
 *   format   "mtx", "npy", "npz", "mat" or "petsc"
 *   name     of the variable, in a format that names it: a letter, and then up to 62 letters,
 *            digits or underscores
 *   path     the file, which is replaced */
IBS_EXTERN PetscErrorCode IbsMatWrite(Mat mat, const char format[], const char name[],
                                      const char path[]);

/* Refuses a matrix that is too large for a format, and writes nothing. IbsMatWrite() checks too.
 * Collective.
 *   mat      any matrix; a shell is assembled to count its entries
 *   format   as for IbsMatWrite() */
IBS_EXTERN PetscErrorCode IbsMatCheckWrite(Mat mat, const char format[]);

/* Writes a vector: as one column, or with one dimension if the format allows that. Collective.
 *   vector               the vector
 *   format, name, path   as for IbsMatWrite() */
IBS_EXTERN PetscErrorCode IbsVecWrite(Vec vector, const char format[], const char name[],
                                      const char path[]);

/* Adds Gaussian white noise, which depends on the seed but not on the ranks. Collective.
 *   vector   the vector to change
 *   level    the noise's 2-norm over the vector's, from 0 to 1000
 *   seed     any integer from 0 */
IBS_EXTERN PetscErrorCode IbsVecAddNoise(Vec vector, PetscReal level, PetscInt seed);

#endif
