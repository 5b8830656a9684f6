/* A file of a mesh as a body. */
#ifndef IBS_IO_MESH_BODY_H
#define IBS_IO_MESH_BODY_H

#include "io/bodies/outline.h"
#include "io/formats/format.h"

/* Reads the open file, which is in a format with `read_mesh`, as its one body. */
PetscErrorCode ibs_mesh_body_read(IbsBodyFile file, const IbsFormat *format, IbsLines *lines,
                                  IbsClosure closure);

#endif
