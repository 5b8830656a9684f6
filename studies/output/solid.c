/* solid_pixels.csv has a row for each row of a picture's pixels, and names the tile that each
 * shows. solid_tiles.csv lists a panel's tiles, with the light that falls on each and its value. */
#include "output/solid.h"

#include "output/photo.h"
#include "output/table.h"

#include <stdint.h>

/* The first two tiles of every picture. */
enum { PAPER_TILE, INK_TILE, FIRST_TILE };

/* The tiles that are seen of one surface. Only rank 0 fills it. */
typedef struct Picture {
  uint64_t checksum; /* of the surface */
  bool dotted;
  int width, height, first_row, tiles;
  PetscInt *owner;
  double *light; /* as from photo_light() */
  struct Picture *next;
} Picture;

struct Album {
  Table *pixels, *tiles;
  Picture *pictures;
};

Solid solid_of_points(const IbsPoints *p) {
  return (Solid){.count = p->count,
                 .position = {p->x, p->y, p->z},
                 .normal = {p->nx, p->ny, p->nz},
                 .area = p->ds};
}

static Album *open_album(Run *run) {
  char *columns = run_allocate(run, PHOTO_SIDE, sizeof ",1234"), *end = columns;
  for (int i = 0; i < PHOTO_SIDE; i++) end += sprintf(end, "%s%d", i ? "," : "", i);
  Album *album = run_allocate(run, 1, sizeof *album);
  album->pixels = table_create(run, "solid_pixels.csv", columns);
  album->tiles = table_create(run, "solid_tiles.csv", "tile,point,light,value");
  table_save_if_empty(album->pixels); /* as it is on the other ranks */
  table_save_if_empty(album->tiles);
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

/* Numbers the polygons that are seen, as it comes to them. */
static PetscErrorCode tabulate_pixels(Run *run, const Skin *skin, const Photo *photo, Picture *p) {
  const size_t most = FIRST_TILE + (size_t)PetscMin(skin->count, photo->width * photo->height);
  int *tile_of;
  PetscCall(PetscCalloc1(skin->count, &tile_of));
  p->owner = run_allocate(run, most, sizeof *p->owner);
  p->light = run_allocate(run, most, sizeof *p->light);
  p->tiles = FIRST_TILE;
  for (int row = 0; row < photo->height; row++) {
    for (int column = 0; column < PHOTO_SIDE; column++) {
      const PetscInt seen =
          column < photo->width ? photo->seen[row * photo->width + column] : PAPER;
      if (seen >= 0 && !tile_of[seen]) {
        p->owner[p->tiles] = skin->owner[seen];
        p->light[p->tiles] = round(1000 * photo_light(photo, skin->normal[seen])) / 1000;
        tile_of[seen] = p->tiles++;
      }
      TABLE_NUMBERS(run->album->pixels, seen == PAPER ? PAPER_TILE
                                        : seen == INK ? INK_TILE
                                                      : tile_of[seen]);
    }
  }
  return PetscFree(tile_of);
}

static PetscErrorCode take_picture(Run *run, const Solid *solid, Picture *picture) {
  const double overlap = 0.06; /* hides the cracks between tiles on a curved surface */
  Skin skin;
  Photo photo;
  PetscCall(skin_create(solid, overlap, &skin));
  PetscCall(photo_take(solid, &skin, &run->look, picture->dotted, &photo));
  picture->width = photo.width;
  picture->height = photo.height;
  picture->first_row = table_rows(run->album->pixels);
  PetscCall(tabulate_pixels(run, &skin, &photo, picture));
  PetscCall(photo_destroy(&photo));
  return skin_destroy(&skin);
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
  Table *table = run->album->tiles;
  const int first = table_rows(table);
  Picture *p;
  PetscCall(find_picture(run, solid, !panel.values, &p));
  for (int tile = 0; tile < p->tiles; tile++) {
    const bool is_on_body = tile >= FIRST_TILE;
    const double value = is_on_body && panel.values ? panel.values[p->owner[tile]] : NAN;
    TABLE_NUMBERS(table, tile, is_on_body ? (double)p->owner[tile] : NAN, p->light[tile],
                  isfinite(value) ? value : NAN);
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
