/* A patch is the pixels that show one point in one light. solid_pixels.csv has a row for each row
 * of a picture, and names the patch of each pixel. solid_patches.csv lists a panel's patches, with
 * their values. */
#include "output/solid.h"

#include "output/photo.h"
#include "output/table.h"

#include <stdint.h>

/* The first two patches of every picture. */
enum { PAPER_PATCH, INK_PATCH, FIRST_PATCH };

typedef struct {
  PetscInt point;
  int light;
  int earlier; /* the patch before it of the same point; or 0 */
} Patch;

/* Only rank 0 fills it. */
typedef struct Picture {
  uint64_t checksum; /* of the surface */
  bool dotted;
  int width, height, first_row, count;
  Patch *patch;
  struct Picture *next;
} Picture;

struct Album {
  Table *pixels, *patches;
  Picture *pictures;
};

PetscErrorCode solid_copy_shape(Run *run, PetscInt count, const IbsBody bodies[], Mesh *shape) {
  const IbsBodyInfo **info = run_allocate(run, (size_t)count, sizeof(const IbsBodyInfo *));
  size_t vertices = 0, corners = 0;
  for (PetscInt b = 0; b < count; b++) {
    PetscCall(IbsBodyGetInfo(bodies[b], &info[b]));
    vertices += (size_t)info[b]->count;
    corners += 3 * (size_t)info[b]->triangles;
  }
  double *x = run_allocate(run, 3 * vertices, sizeof *x), *y = x + vertices, *z = y + vertices;
  PetscInt *corner = run_allocate(run, corners, sizeof *corner);
  *shape = (Mesh){.vertex = {x, y, z}, .triangle = corner};
  for (PetscInt b = 0; b < count; b++) {
    for (PetscInt c = 0; c < 3 * info[b]->triangles; c++)
      *corner++ = shape->vertices + info[b]->triangle[c];
    PetscCall(PetscArraycpy(x + shape->vertices, info[b]->x, info[b]->count));
    PetscCall(PetscArraycpy(y + shape->vertices, info[b]->y, info[b]->count));
    PetscCall(PetscArraycpy(z + shape->vertices, info[b]->z, info[b]->count));
    shape->vertices += info[b]->count;
    shape->triangles += info[b]->triangles;
  }
  return 0;
}

Solid solid_of_points(const IbsPoints *p, const Mesh *shape) {
  return (Solid){.count = p->count,
                 .position = {p->x, p->y, p->z},
                 .normal = {p->nx, p->ny, p->nz},
                 .area = p->ds,
                 .shape = *shape};
}

static Album *open_album(Run *run) {
  char *columns = run_allocate(run, LONGER_SIDE, sizeof ",1234"), *end = columns;
  for (int i = 0; i < LONGER_SIDE; i++) end += sprintf(end, "%s%d", i ? "," : "", i);
  Album *album = run_allocate(run, 1, sizeof *album);
  album->pixels = table_create(run, "solid_pixels.csv", columns);
  album->patches = table_create(run, "solid_patches.csv", "patch,point,light,value");
  table_save_if_empty(album->pixels); /* as it is on the other ranks */
  table_save_if_empty(album->patches);
  return album;
}

Figure *solid_figure(Run *run, const char *name, const char *title, const char *subject) {
  if (!run->album) run->album = open_album(run);
  Figure *figure = figure_create(run, name, "solid.gp");
  figure_text(figure, "heading", title);
  figure_text(figure, "subject", subject);
  figure_number(figure, "azimuth", run->look.azimuth);
  figure_number(figure, "elevation", run->look.elevation);
  return figure;
}

/* FNV-1a, of the positions. */
static uint64_t checksum_of(const Solid *solid) {
  uint64_t hash = 0xcbf29ce484222325U;
  for (int axis = 0; axis < 3; axis++) {
    const unsigned char *bytes = (const unsigned char *)solid->position[axis];
    for (size_t i = 0; i < solid->count * sizeof(double); i++)
      hash = (hash ^ bytes[i]) * 0x100000001b3U;
  }
  return hash;
}

/* Adds the patch if it is new. `latest` has the last patch of each point, or 0. */
static int find_patch(Picture *p, int latest[], PetscInt point, int light) {
  if (point < 0) return point == PAPER ? PAPER_PATCH : INK_PATCH;
  for (int patch = latest[point]; patch; patch = p->patch[patch].earlier)
    if (p->patch[patch].light == light) return patch;
  p->patch[p->count] = (Patch){.point = point, .light = light, .earlier = latest[point]};
  return latest[point] = p->count++;
}

static PetscErrorCode take_picture(Run *run, const Solid *solid, Picture *p) {
  Photo photo;
  int *latest;
  PetscCall(photo_take(solid, &run->look, p->dotted, &photo));
  PetscCall(PetscCalloc1(solid->count, &latest));
  p->width = photo.width;
  p->height = photo.height;
  p->first_row = table_rows(run->album->pixels);
  p->count = FIRST_PATCH;
  p->patch = run_allocate(run, FIRST_PATCH + (size_t)p->width * p->height, sizeof *p->patch);
  for (int row = 0, at = 0; row < p->height; row++) {
    for (int column = 0; column < p->width; column++, at++)
      TABLE_NUMBERS(run->album->pixels, find_patch(p, latest, photo.point[at], photo.light[at]));
    for (int column = p->width; column < LONGER_SIDE; column++)
      TABLE_NUMBERS(run->album->pixels, PAPER_PATCH);
  }
  if (p->count == FIRST_PATCH)
    run_warn(run, "the surface is seen edge on, so its pictures are empty; choose another --view");
  PetscCall(PetscFree(latest));
  return photo_destroy(&photo);
}

static PetscErrorCode find_picture(Run *run, const Solid *solid, bool dotted, Picture **found) {
  const uint64_t checksum = checksum_of(solid);
  for (*found = run->album->pictures; *found; *found = (*found)->next)
    if ((*found)->checksum == checksum && (*found)->dotted == dotted) return 0;
  *found = run_allocate(run, 1, sizeof **found);
  **found = (Picture){.checksum = checksum, .dotted = dotted, .next = run->album->pictures};
  run->album->pictures = *found;
  return run->leads ? take_picture(run, solid, *found) : 0;
}

/* Of all the points, whether or not they are seen. */
static void describe_range(Figure *figure, PetscInt count, const Panel *panel) {
  double low = NAN, high = NAN;
  for (PetscInt k = 0; k < count && panel->values; k++) {
    if (!isfinite(panel->values[k])) continue;
    low = fmin(low, panel->values[k]);
    high = fmax(high, panel->values[k]);
  }
  figure_series_number(figure, "coloured", !isnan(low));
  figure_series_number(figure, "least", low);
  figure_series_number(figure, "most", high);
  figure_series_number(figure, "about_zero", panel->about_zero);
}

PetscErrorCode solid_panel(Run *run, Figure *figure, const Solid *solid, Panel panel) {
  Table *table = run->album->patches;
  const int first = table_rows(table);
  Picture *p;
  PetscCall(find_picture(run, solid, !panel.values, &p));
  for (int i = 0; i < p->count; i++) {
    const Patch *patch = &p->patch[i];
    const double value = i >= FIRST_PATCH && panel.values ? panel.values[patch->point] : NAN;
    TABLE_NUMBERS(table, i, i >= FIRST_PATCH ? (double)patch->point : NAN,
                  (double)patch->light / FULL_LIGHT, isfinite(value) ? value : NAN);
  }
  figure_series(figure, (Series){.name = panel.name ? panel.name : "",
                                 .first = first,
                                 .last = table_rows(table) - 1});
  figure_series_text(figure, "symbol", panel.symbol ? panel.symbol : "");
  figure_series_number(figure, "pixels_wide", p->width);
  figure_series_number(figure, "pixels_high", p->height);
  figure_series_number(figure, "first_row", p->first_row);
  describe_range(figure, solid->count, &panel);
  return 0;
}
