/* A mesh as its file has it: vertices, and faces with any number of corners. Nothing is mended. */
#ifndef IBS_IO_POLYGONS_H
#define IBS_IO_POLYGONS_H

#include "geometry/solid/mesh.h"
#include "io/text/lines.h"

enum { IBS_MOST_CORNERS = 1 << 13 }; /* of one face */

/* The named numbers that a file gives for each vertex, or for each face. */
typedef struct {
  int columns;
  char **name;
  double *value; /* row by row */
} IbsMeshValues;

typedef struct IbsPolygons {
  IbsLines *lines; /* the file, whether it is text or not */
  PetscInt vertices, faces, corners;
  double (*vertex)[3];
  PetscInt *corner; /* the vertex of each, counted from 0, face after face */
  PetscInt *end;    /* the corners of face f end before end[f] */
  IbsMeshValues on_vertices, on_faces;
  bool single;      /* the coordinates were stored in single precision */
  bool unproven;    /* nothing in the file shows that it is whole */
  long curved_line; /* the first that gives a free-form surface, which is not read; or 0 */
  long spare_line;  /* where vertices start that no face follows or uses; or 0 */
  size_t room[3];   /* in `vertex`, `corner` and `end` */
} IbsPolygons;

/* Refuses the line last read, or a binary file as a whole. */
__attribute__((format(printf, 2, 3))) PetscErrorCode
ibs_polygons_refuse(const IbsPolygons *polygons, const char *format, ...);

#define IBS_REQUIRE_OF_MESH(condition, polygons, ...)   \
  do {                                                  \
    if (!(condition)) {                                 \
      (void)ibs_polygons_refuse(polygons, __VA_ARGS__); \
      return PETSC_ERR_USER_INPUT;                      \
    }                                                   \
  } while (0)

PetscErrorCode ibs_polygons_add_vertex(IbsPolygons *polygons, const double point[3]);

/* A face is its corners in turn, and then its end. The reader sees that the vertices exist. */
PetscErrorCode ibs_polygons_add_corner(IbsPolygons *polygons, PetscInt vertex);
PetscErrorCode ibs_polygons_end_face(IbsPolygons *polygons);

static inline PetscInt ibs_polygons_start(const IbsPolygons *polygons, PetscInt face) {
  return face ? polygons->end[face - 1] : 0;
}

/* Copies the vertices, and cuts each face of n corners into n - 2 triangles, in the faces' order.
 */
PetscErrorCode ibs_polygons_triangulate(const IbsPolygons *polygons, IbsMesh *mesh);

PetscErrorCode ibs_polygons_destroy(IbsPolygons *polygons);

#endif
