/* The header of a PLY file, which lists its elements and the properties of each. */
#ifndef IBS_IO_PLY_HEADER_H
#define IBS_IO_PLY_HEADER_H

#include "io/meshes/polygons.h"

enum { IBS_PLY_MOST_ELEMENTS = 32, IBS_PLY_MOST_PROPERTIES = 256, IBS_PLY_NAME = 64 };

typedef struct {
  const char *name, *alias;
  size_t width;
  bool is_real, is_signed;
} IbsPlyType;

typedef struct {
  char name[IBS_PLY_NAME];
  const IbsPlyType *type;
  const IbsPlyType *length; /* the type of a list's length; NULL for one number */
} IbsPlyProperty;

typedef struct {
  char name[IBS_PLY_NAME];
  PetscInt count;
  int properties;
  IbsPlyProperty *property;
} IbsPlyElement;

typedef struct {
  bool big_endian, ended;
  int elements, properties;
  IbsPlyElement element[IBS_PLY_MOST_ELEMENTS];
  IbsPlyProperty property[IBS_PLY_MOST_PROPERTIES]; /* of one element after another */
} IbsPlyHeader;

/* Takes the next line into a header that starts as zeros. `polygons` is there for the messages. */
PetscErrorCode ibs_ply_header_add(const IbsPolygons *polygons, char *line, IbsPlyHeader *header);

#endif
