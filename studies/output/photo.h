/* A picture of a surface: the point that each pixel shows, and the light that falls there. */
#ifndef STUDIES_PHOTO_H
#define STUDIES_PHOTO_H

#include "output/camera.h"

enum { PAPER = -1, INK = -2 };
enum { FULL_LIGHT = 100 };

/* By rows, from the bottom left. */
typedef struct {
  int width, height;
  PetscInt *point; /* or PAPER or INK */
  int *light;      /* from 0 to FULL_LIGHT */
} Photo;

/* Outlines and sharp edges are inked. If `dotted`, so are the points. */
PetscErrorCode photo_take(const Solid *solid, const Look *look, bool dotted, Photo *photo);
PetscErrorCode photo_destroy(Photo *photo);

#endif
