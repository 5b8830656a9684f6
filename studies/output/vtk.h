/* VTK's XML files, which ParaView opens. The caller prints the elements of its kind of data set,
 * and these functions add the arrays, whose bytes follow the elements. */
#ifndef STUDIES_VTK_H
#define STUDIES_VTK_H

#include "study.h"

typedef struct {
  FILE *file;
  FILE *appended; /* which gathers the arrays in `bytes` */
  char *bytes;
  size_t size;
} Vtk;

/* `type` is such as "ImageData" or "PolyData". */
void vtk_begin(Vtk *vtk, FILE *file, const char *type);

/* Prints a name, which may be a user's, within the quotes of an attribute. */
void vtk_name(Vtk *vtk, const char *name);

/* An array of `count` tuples. Entry k of component[c] is their c-th number, or 0 if that is NULL.
 */
void vtk_reals(Vtk *vtk, const char *name, size_t count, int components,
               const double *const component[]);
void vtk_integers(Vtk *vtk, const char *name, size_t count, const PetscInt values[]);
void vtk_bytes(Vtk *vtk, const char *name, size_t count, const unsigned char values[]);

/* Returns nonzero if anything could not be written. */
int vtk_end(Vtk *vtk);

/* Files that make a time series. */
typedef struct {
  int count;
  const char **file;
  double *time;
} Collection;

/* A `write` for files_write(), which makes a .pvd file of a Collection. */
int write_collection(FILE *file, const void *collection);

#endif
