/* What each pixel sees of a skin, in parallel projection with z upward. */
#ifndef STUDIES_CAMERA_H
#define STUDIES_CAMERA_H

#include "output/look.h"
#include "output/skin.h"

enum { LONGER_SIDE = 720 }; /* of a picture, in pixels */
enum { NOTHING = -1 };

/* Pixels are numbered by rows, from the bottom left. */
typedef struct {
  Triple right, up, eye; /* the last points toward the eye */
  Triple origin;         /* the place of pixel 0, at depth 0 */
  double pixel;          /* its size */
  int width, height;
} Camera;

typedef struct {
  const Skin *skin;
  const Solid *tiled; /* the points, if the polygons are their tiles; else NULL */
  PetscInt *polygon;  /* that each pixel sees, or NOTHING */
  double *depth;      /* toward the eye, in pixels */
} Exposure;

/* The camera that just takes in the skin, with a margin for its outline. */
Camera camera_aim(const Look *look, const Skin *skin);

/* Fills in the exposure's `polygon` and `depth`. */
PetscErrorCode camera_expose(const Camera *camera, Exposure *exposure);
PetscErrorCode exposure_destroy(Exposure *exposure);

/* The place in space that a pixel sees. */
Triple camera_place_seen(const Camera *camera, const Exposure *exposure, int at);

#endif
