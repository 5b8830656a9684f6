/* What each pixel of a picture sees of a surface, in parallel projection with z upward. */
#ifndef STUDIES_PHOTO_H
#define STUDIES_PHOTO_H

#include "output/look.h"
#include "output/skin.h"

enum { PHOTO_SIDE = 720 }; /* the pixels along the longer side */
enum { PAPER = -1, INK = -2 };

typedef struct {
  int width, height;
  PetscInt *seen; /* a polygon of the skin, PAPER or INK; by rows, from the bottom left */
  Triple eye, lamp; /* the directions toward them */
} Photo;

/* Outlines and sharp edges are inked. If `dotted`, so are the points. */
PetscErrorCode photo_take(const Solid *solid, const Skin *skin, const Look *look, bool dotted,
                          Photo *photo);
PetscErrorCode photo_destroy(Photo *photo);

/* From 0 to 1: how squarely the light falls on that side of a polygon which faces the eye. */
double photo_light(const Photo *photo, Triple normal);

#endif
