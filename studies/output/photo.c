/* The points' own skin tells which of them a pixel shows. Their shape, where it is known, gives the
 * outline and the light; otherwise that skin does. */
#include "output/photo.h"

#include "output/tile.h"

typedef struct {
  const Solid *solid;
  Camera camera;
  const Exposure *points, *shape; /* these may be the same */
} Scene;

/* The light comes from above the eye's left. It wraps a little past the edge of the shadow, so that
 * faces there still differ. Either side of a polygon may face the eye. */
static int light_on(const Camera *c, Triple normal) {
  const Triple lamp = unit(step_from(step_from(c->eye, 0.7, c->up), -0.5, c->right));
  const double cosine = dot(normal, lamp) * (dot(normal, c->eye) < 0 ? -1 : 1);
  return (int)lround(FULL_LIGHT * fmax(0, (cosine + 0.4) / 1.4));
}

/* How ill point k suits a pixel: its distance, and more if it is on another face of the shape. */
static double misfit(const Scene *s, PetscInt k, int at) {
  const Triple normal = s->shape->skin->normal[s->shape->polygon[at]];
  const Triple step =
      minus(camera_place_seen(&s->camera, s->shape, at), triple_at(s->solid->position, k));
  const bool is_on_face = dot(normal, triple_at(s->solid->normal, k)) > SHARP_COSINE;
  return length_of(step) + (is_on_face ? 0 : 2 * sqrt(s->solid->area[k]));
}

/* Tiles only nearly cover the shape, so the points of two pixels beside this one may do better. */
static PetscInt choose_point(const Scene *s, const Photo *photo, int at, int direction) {
  const PetscInt candidates[] = {photo->point[at], photo->point[at - direction],
                                 photo->point[at - direction * photo->width]};
  PetscInt best = candidates[0];
  for (int i = 1; i < LENGTH(candidates); i++)
    if (candidates[i] >= 0 && candidates[i] != best &&
        (best < 0 || misfit(s, candidates[i], at) < misfit(s, best, at)))
      best = candidates[i];
  return best;
}

/* One sweep from each end carries the points into every gap. The margin is empty. */
static void fit_to_shape(const Scene *s, Photo *photo) {
  const int first = photo->width, last = photo->width * (photo->height - 1) - 1;
  for (int direction = 1; direction >= -1; direction -= 2)
    for (int at = direction > 0 ? first : last; at >= first && at <= last; at += direction)
      if (s->shape->polygon[at] != NOTHING)
        photo->point[at] = choose_point(s, photo, at, direction);
}

/* Whether an outline or a sharp edge runs between two pixels. Tiles only nearly meet. */
static bool are_parted(const Scene *s, int one, int other) {
  const Exposure *e = s->shape;
  const PetscInt a = e->polygon[one], b = e->polygon[other];
  if (a == b || a == NOTHING || b == NOTHING) return a != b;
  const Triple *normal = e->skin->normal;
  const Triple step =
      minus(camera_place_seen(&s->camera, e, one), camera_place_seen(&s->camera, e, other));
  const double slack = 4 * s->camera.pixel + (e->tiled ? sqrt(e->tiled->area[a]) : 0);
  if (fmax(fabs(dot(normal[a], step)), fabs(dot(normal[b], step))) > slack) return true;
  return fabs(dot(normal[a], normal[b])) < SHARP_COSINE;
}

static bool is_on_dot(const Scene *s, PetscInt k, int at) {
  const double radius = fmin(0.17 * sqrt(s->solid->area[k]), 5 * s->camera.pixel);
  const Triple step =
      minus(camera_place_seen(&s->camera, s->shape, at), triple_at(s->solid->position, k));
  return length_of(step) < radius;
}

static void develop(const Scene *s, bool dotted, Photo *photo) {
  const int width = photo->width, pixels = width * photo->height;
  for (int at = 0; at < pixels; at++) {
    const PetscInt polygon = s->points->polygon[at], face = s->shape->polygon[at];
    photo->point[at] =
        polygon == NOTHING || face == NOTHING ? PAPER : s->points->skin->owner[polygon];
    if (face != NOTHING) photo->light[at] = light_on(&s->camera, s->shape->skin->normal[face]);
  }
  if (s->shape != s->points) fit_to_shape(s, photo);
  for (int at = 0; at + width < pixels; at++) {
    if (dotted && photo->point[at] >= 0 && is_on_dot(s, photo->point[at], at))
      photo->point[at] = INK;
    if (are_parted(s, at, at + 1)) photo->point[at] = photo->point[at + 1] = INK;
    if (are_parted(s, at, at + width)) photo->point[at] = photo->point[at + width] = INK;
  }
}

PetscErrorCode photo_take(const Solid *solid, const Look *look, bool dotted, Photo *photo) {
  const double overlap = 0.06; /* hides the cracks between tiles on a curved surface */
  const bool has_shape = solid->shape.triangles > 0;
  Skin own, bare = {0};
  Exposure points = {.skin = &own, .tiled = solid->mesh.triangles ? NULL : solid},
           shape = {.skin = &bare};
  Scene scene = {.solid = solid, .points = &points, .shape = has_shape ? &shape : &points};
  PetscCall(skin_create(solid, overlap, &own));
  if (has_shape) PetscCall(skin_create_bare(&solid->shape, &bare));
  scene.camera = camera_aim(look, scene.shape->skin);
  PetscCall(camera_expose(&scene.camera, &points));
  PetscCall(camera_expose(&scene.camera, &shape));
  *photo = (Photo){.width = scene.camera.width, .height = scene.camera.height};
  const int pixels = photo->width * photo->height;
  PetscCall(PetscCalloc2(pixels, &photo->point, pixels, &photo->light));
  develop(&scene, dotted, photo);
  PetscCall(exposure_destroy(&shape));
  PetscCall(exposure_destroy(&points));
  PetscCall(skin_destroy(&bare));
  return skin_destroy(&own);
}

PetscErrorCode photo_destroy(Photo *photo) {
  return PetscFree2(photo->point, photo->light);
}
