/* Each polygon is filled in, row by row, wherever it is nearer to the eye than those before it. */
#include "output/photo.h"

#include "output/tile.h"

#include <float.h>

enum { MARGIN = 3 }; /* in pixels, for the outline */

typedef struct {
  const Solid *solid;
  const Skin *skin;
  Triple right, up, eye;
  Triple origin; /* the place of pixel (0, 0), at depth 0 */
  double pixel;  /* its size */
  double *depth; /* toward the eye, of what each pixel sees, in pixels */
  Photo *photo;
} Camera;

/* To a pixel's column, row and depth. */
static Triple project(const Camera *c, Triple place) {
  const Triple d = minus(place, c->origin);
  return (Triple){dot(d, c->right) / c->pixel, dot(d, c->up) / c->pixel, dot(d, c->eye) / c->pixel};
}

static Triple place_seen(const Camera *c, int at) {
  const int column = at % c->photo->width, row = at / c->photo->width;
  const Triple in_plane =
      step_from(step_from(c->origin, column * c->pixel, c->right), row * c->pixel, c->up);
  return step_from(in_plane, c->depth[at] * c->pixel, c->eye);
}

static void aim(Camera *c, const Look *look) {
  const double azimuth = look->azimuth * M_PI / 180, elevation = look->elevation * M_PI / 180;
  c->eye = (Triple){cos(elevation) * cos(azimuth), cos(elevation) * sin(azimuth), sin(elevation)};
  c->right = (Triple){-sin(azimuth), cos(azimuth), 0};
  c->up = cross(c->eye, c->right);
  c->photo->eye = c->eye;
  c->photo->lamp = unit(step_from(step_from(c->eye, 0.7, c->up), -0.5, c->right));
}

static void frame(Camera *c) {
  Triple low = {0}, high = {0};
  c->origin = skin_corner(c->skin, 0);
  c->pixel = 1;
  for (PetscInt i = 0; i < c->skin->first[c->skin->count]; i++) {
    const Triple p = project(c, skin_corner(c->skin, i));
    low = (Triple){.x = fmin(low.x, p.x), .y = fmin(low.y, p.y)};
    high = (Triple){.x = fmax(high.x, p.x), .y = fmax(high.y, p.y)};
  }
  const Triple size = minus(high, low);
  c->pixel = fmax(fmax(size.x, size.y), DBL_MIN) / (PHOTO_SIDE - 2 * MARGIN);
  c->origin = step_from(c->origin, low.x - (MARGIN - 0.5) * c->pixel, c->right);
  c->origin = step_from(c->origin, low.y - (MARGIN - 0.5) * c->pixel, c->up);
  c->photo->width = (int)fmin(size.x / c->pixel + 2 * MARGIN + 0.5, PHOTO_SIDE);
  c->photo->height = (int)fmin(size.y / c->pixel + 2 * MARGIN + 0.5, PHOTO_SIDE);
}

/* Where two tiles overlap, the one that stands a hair higher must not win, but the nearer point. */
static bool covers(const Camera *c, PetscInt polygon, double depth, int at) {
  const PetscInt rival = c->photo->seen[at];
  if (rival == PAPER) return true;
  const Solid *s = c->solid;
  const Triple *normal = c->skin->normal;
  const PetscInt k = c->skin->owner[polygon], other = c->skin->owner[rival];
  const double height = (depth - c->depth[at]) * c->pixel * dot(normal[polygon], c->eye);
  const double agreement = dot(normal[polygon], normal[rival]);
  if (s->triangles || height * height > 0.01 * s->area[k] ||
      (s->normal[0] ? agreement : fabs(agreement)) < SHARP_COSINE)
    return depth > c->depth[at];
  const Triple place = place_seen(c, at);
  return length_of(minus(place, triple_at(s->position, k))) <
         length_of(minus(place, triple_at(s->position, other)));
}

static void fill_row(Camera *c, PetscInt polygon, int count, const Triple corner[], int row) {
  Triple left = {.x = INFINITY}, right = {.x = -INFINITY};
  for (int i = 0; i < count; i++) {
    const Triple a = corner[i], b = corner[(i + 1) % count];
    if ((a.y <= row) == (b.y <= row)) continue;
    const Triple crossing = between(a, b, (row - a.y) / (b.y - a.y));
    if (crossing.x < left.x) left = crossing;
    if (crossing.x > right.x) right = crossing;
  }
  if (!(left.x < right.x)) return;
  const double hair = 1e-6; /* so that round-off opens no crack between two polygons */
  const int last = (int)fmin(right.x + hair, c->photo->width - 1);
  for (int column = (int)ceil(fmax(left.x - hair, 0)); column <= last; column++) {
    const double along = PetscClipInterval((column - left.x) / (right.x - left.x), 0, 1);
    const double depth = between(left, right, along).z;
    const int at = row * c->photo->width + column;
    if (!covers(c, polygon, depth, at)) continue;
    c->photo->seen[at] = polygon;
    c->depth[at] = depth;
  }
}

static void fill(Camera *c, PetscInt polygon) {
  const PetscInt first = c->skin->first[polygon];
  const int count = (int)(c->skin->first[polygon + 1] - first);
  Triple corner[MOST_CORNERS];
  double bottom = c->photo->height, top = 0;
  for (int i = 0; i < count; i++) {
    corner[i] = project(c, skin_corner(c->skin, first + i));
    bottom = fmin(bottom, corner[i].y);
    top = fmax(top, corner[i].y);
  }
  const int last = (int)fmin(top, c->photo->height - 1);
  for (int row = (int)ceil(fmax(bottom, 0)); row <= last; row++)
    fill_row(c, polygon, count, corner, row);
}

/* Whether an outline or a sharp edge runs between two pixels. Tiles only nearly meet, and a fitted
 * normal is not to be trusted at an edge. */
static bool are_parted(const Camera *c, int one, int other) {
  const PetscInt a = c->photo->seen[one], b = c->photo->seen[other];
  if (a == b || a == PAPER || b == PAPER) return a != b;
  const Triple *normal = c->skin->normal, step = minus(place_seen(c, one), place_seen(c, other));
  const Solid *s = c->solid;
  const double slack = 4 * c->pixel + (s->triangles ? 0 : sqrt(s->area[c->skin->owner[a]]));
  if (fmax(fabs(dot(normal[a], step)), fabs(dot(normal[b], step))) > slack) return true;
  return (s->triangles || s->normal[0]) && fabs(dot(normal[a], normal[b])) < SHARP_COSINE;
}

/* Marks the pixels that see a place near point k. */
static void mark_dot(const Camera *c, PetscInt k, bool inked[]) {
  enum { WIDEST = 5 }; /* radius, in pixels */
  const Triple point = triple_at(c->solid->position, k), centre = project(c, point);
  const double radius = fmin(0.17 * sqrt(c->solid->area[k]), WIDEST * c->pixel);
  const int width = c->photo->width, height = c->photo->height;
  for (int row = (int)fmax(centre.y - WIDEST, 0); row < fmin(centre.y + WIDEST, height); row++)
    for (int column = (int)fmax(centre.x - WIDEST, 0); column < fmin(centre.x + WIDEST, width);
         column++) {
      const int at = row * width + column;
      inked[at] |=
          c->photo->seen[at] != PAPER && length_of(minus(place_seen(c, at), point)) < radius;
    }
}

static PetscErrorCode ink(Camera *c, bool dotted) {
  const int width = c->photo->width, pixels = width * c->photo->height;
  bool *inked;
  PetscCall(PetscCalloc1(pixels, &inked));
  for (int at = 0; at + width < pixels; at++) {
    if (are_parted(c, at, at + 1)) inked[at] = inked[at + 1] = true;
    if (are_parted(c, at, at + width)) inked[at] = inked[at + width] = true;
  }
  for (PetscInt k = 0; k < c->solid->count && dotted; k++) mark_dot(c, k, inked);
  for (int at = 0; at < pixels; at++)
    if (inked[at]) c->photo->seen[at] = INK;
  return PetscFree(inked);
}

PetscErrorCode photo_take(const Solid *solid, const Skin *skin, const Look *look, bool dotted,
                          Photo *photo) {
  Camera c = {.solid = solid, .skin = skin, .photo = photo};
  aim(&c, look);
  frame(&c);
  const int pixels = photo->width * photo->height;
  PetscCall(PetscMalloc1(pixels, &photo->seen));
  PetscCall(PetscCalloc1(pixels, &c.depth));
  for (int at = 0; at < pixels; at++) photo->seen[at] = PAPER;
  for (PetscInt polygon = 0; polygon < skin->count; polygon++) fill(&c, polygon);
  PetscCall(ink(&c, dotted));
  return PetscFree(c.depth);
}

PetscErrorCode photo_destroy(Photo *photo) {
  return PetscFree(photo->seen);
}

/* The light wraps a little past the edge of the shadow, so that faces there still differ. */
double photo_light(const Photo *photo, Triple normal) {
  const double cosine = dot(normal, photo->lamp) * (dot(normal, photo->eye) < 0 ? -1 : 1);
  return fmax(0, (cosine + 0.4) / 1.4);
}
