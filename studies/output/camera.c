/* Each polygon is filled in, row by row, wherever it is nearer to the eye than those before it. */
#include "output/camera.h"

#include "output/tile.h"

#include <float.h>

enum { MARGIN = 3 }; /* in pixels */

/* To a pixel's column, row and depth. */
static Triple project(const Camera *c, Triple place) {
  const Triple d = minus(place, c->origin);
  return (Triple){dot(d, c->right) / c->pixel, dot(d, c->up) / c->pixel, dot(d, c->eye) / c->pixel};
}

Triple camera_place_seen(const Camera *c, const Exposure *e, int at) {
  const int column = at % c->width, row = at / c->width;
  const Triple in_plane =
      step_from(step_from(c->origin, column * c->pixel, c->right), row * c->pixel, c->up);
  return step_from(in_plane, e->depth[at] * c->pixel, c->eye);
}

Camera camera_aim(const Look *look, const Skin *skin) {
  const double azimuth = look->azimuth * M_PI / 180, elevation = look->elevation * M_PI / 180;
  Camera c = {.eye = {cos(elevation) * cos(azimuth), cos(elevation) * sin(azimuth), sin(elevation)},
              .right = {-sin(azimuth), cos(azimuth), 0},
              .origin = skin_corner(skin, 0),
              .pixel = 1};
  c.up = cross(c.eye, c.right);
  Triple low = {0}, high = {0};
  for (PetscInt i = 0; i < skin->first[skin->count]; i++) {
    const Triple p = project(&c, skin_corner(skin, i));
    low = (Triple){.x = fmin(low.x, p.x), .y = fmin(low.y, p.y)};
    high = (Triple){.x = fmax(high.x, p.x), .y = fmax(high.y, p.y)};
  }
  const Triple size = minus(high, low);
  c.pixel = fmax(fmax(size.x, size.y), DBL_MIN) / (LONGER_SIDE - 2 * MARGIN);
  c.origin = step_from(c.origin, low.x - (MARGIN - 0.5) * c.pixel, c.right);
  c.origin = step_from(c.origin, low.y - (MARGIN - 0.5) * c.pixel, c.up);
  c.width = (int)fmin(size.x / c.pixel + 2 * MARGIN + 0.5, LONGER_SIDE);
  c.height = (int)fmin(size.y / c.pixel + 2 * MARGIN + 0.5, LONGER_SIDE);
  return c;
}

/* Where two tiles overlap, the one that stands a hair higher must not win, but the nearer point. */
static bool covers(const Camera *c, const Exposure *e, PetscInt polygon, double depth, int at) {
  const PetscInt rival = e->polygon[at];
  const Solid *s = e->tiled;
  if (rival == NOTHING) return true;
  if (!s) return depth > e->depth[at];
  const Triple *normal = e->skin->normal;
  const double height = (depth - e->depth[at]) * c->pixel * dot(normal[polygon], c->eye);
  const double agreement = dot(normal[polygon], normal[rival]);
  const bool are_level = height * height < 0.01 * s->area[polygon] &&
                         (s->normal[0] ? agreement : fabs(agreement)) > SHARP_COSINE;
  if (!are_level) return depth > e->depth[at];
  const Triple place = camera_place_seen(c, e, at);
  return length_of(minus(place, triple_at(s->position, polygon))) <
         length_of(minus(place, triple_at(s->position, rival)));
}

static void fill_row(const Camera *c, Exposure *e, PetscInt polygon, int count,
                     const Triple corner[], int row) {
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
  const int last = (int)fmin(right.x + hair, c->width - 1);
  for (int column = (int)ceil(fmax(left.x - hair, 0)); column <= last; column++) {
    const double along = PetscClipInterval((column - left.x) / (right.x - left.x), 0, 1);
    const double depth = between(left, right, along).z;
    const int at = row * c->width + column;
    if (!covers(c, e, polygon, depth, at)) continue;
    e->polygon[at] = polygon;
    e->depth[at] = depth;
  }
}

static void fill(const Camera *c, Exposure *e, PetscInt polygon) {
  const PetscInt first = e->skin->first[polygon];
  const int count = (int)(e->skin->first[polygon + 1] - first);
  Triple corner[MOST_CORNERS];
  double bottom = c->height, top = 0;
  for (int i = 0; i < count; i++) {
    corner[i] = project(c, skin_corner(e->skin, first + i));
    bottom = fmin(bottom, corner[i].y);
    top = fmax(top, corner[i].y);
  }
  const int last = (int)fmin(top, c->height - 1);
  for (int row = (int)ceil(fmax(bottom, 0)); row <= last; row++)
    fill_row(c, e, polygon, count, corner, row);
}

PetscErrorCode camera_expose(const Camera *c, Exposure *e) {
  const int pixels = c->width * c->height;
  PetscCall(PetscCalloc2(pixels, &e->polygon, pixels, &e->depth));
  for (int at = 0; at < pixels; at++) e->polygon[at] = NOTHING;
  for (PetscInt polygon = 0; polygon < e->skin->count; polygon++) fill(c, e, polygon);
  return 0;
}

PetscErrorCode exposure_destroy(Exposure *e) {
  return PetscFree2(e->polygon, e->depth);
}
