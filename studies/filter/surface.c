#include "filter/surface.h"

#include "output/files.h"
#include "output/paraview.h"
#include "output/solid.h"

#include <ctype.h>

typedef struct {
  const Result *result;
  Solid solid;
  double *raw; /* laid out as a method's values */
} View;

static Solid solid_of_level(const IbsStressLevel *level) {
  const IbsStressMesh *mesh = &level->mesh;
  return (Solid){.count = level->count,
                 .position = {level->x, level->y, level->z},
                 .normal = {level->nx, level->ny, level->nz},
                 .area = level->ds,
                 .mesh = {.vertices = mesh->vertices,
                          .triangles = mesh->triangles,
                          .vertex = {mesh->x, mesh->y, mesh->z},
                          .triangle = mesh->triangle},
                 .face = mesh->face};
}

/* Of column i by method m, or as it was read if m is -1. */
static const double *values_of(const View *view, int m, int i) {
  return (m < 0 ? view->raw : view->result->methods->item[m].values) +
         (size_t)i * view->solid.count;
}

static Figure *create_figure(Run *run, const View *view, const char *name, int across) {
  const double t = view->result->level->t;
  Figure *figure = solid_figure(run, name, "", isnan(t) ? "" : run_format(run, "t = %g", t));
  figure_text(figure, "body", basename(run->arguments->operand));
  figure_number(figure, "across", across);
  return figure;
}

static PetscErrorCode draw_panel(Run *run, Figure *figure, const View *view, int m, int i,
                                 const char *how) {
  const char *name = run_format(run, "%s, %s", columns_name(view->result->columns, i), how);
  return solid_panel(run, figure, &view->solid,
                     (Panel){.name = name, .values = values_of(view, m, i)});
}

static PetscErrorCode draw(Run *run, const View *view, const char *kernel) {
  const Methods *methods = view->result->methods;
  const int drawn = PetscMin(view->result->columns->count, MOST_COLUMNS_DRAWN);
  const Method *first = &methods->item[0];
  Figure *figure = create_figure(run, view, "profile", 2);
  for (int i = 0; i < drawn; i++) {
    PetscCall(draw_panel(run, figure, view, -1, i, "raw"));
    PetscCall(draw_panel(run, figure, view, 0, i,
                         first->passes ? run_format(run, "filtered, %s", kernel) : first->label));
  }
  if (methods->count == 1) return 0;
  figure =
      create_figure(run, view, "methods", methods->count == 4 ? 2 : PetscMin(methods->count, 3));
  for (int i = 0; i < drawn; i++)
    for (int m = 0; m < methods->count; m++)
      PetscCall(draw_panel(run, figure, view, m, i, methods->item[m].label));
  return 0;
}

/* Whether columns i, i + 1 and i + 2 are named alike but for a last x, y and z. */
static bool begins_vector(const Columns *columns, int i) {
  const char *first = columns_name(columns, i);
  const size_t length = strlen(first);
  if (i + 3 > columns->count || !length) return false;
  for (int axis = 0; axis < 3; axis++) {
    const char *name = columns_name(columns, i + axis);
    if (strlen(name) != length || strncmp(name, first, length - 1) != 0 ||
        tolower((unsigned char)name[length - 1]) != 'x' + axis)
      return false;
  }
  return true;
}

/* Adds the columns of method m as values_of() counts it, and any vectors that they make. */
static void add_fields(Run *run, const View *view, int m, Field **end) {
  const Columns *columns = view->result->columns;
  const char *suffix = m < 0    ? ""
                       : m == 0 ? "_filtered"
                                : run_format(run, "_%s", view->result->methods->item[m].label);
  for (int i = 0; i < columns->count; i++) {
    const char *name = columns_name(columns, i);
    *(*end)++ = (Field){.name = run_format(run, "%s%s", name, suffix),
                        .component = {values_of(view, m, i)}};
    if (begins_vector(columns, i))
      *(*end)++ = (Field){.name = run_format(run, "%syz%s", name, suffix),
                          .component = {values_of(view, m, i), values_of(view, m, i + 1),
                                        values_of(view, m, i + 2)}};
  }
}

static PetscErrorCode save(Run *run, const View *view, const char *file) {
  const int methods = view->result->methods->count;
  Field *fields = run_allocate(run, 2 * (size_t)(methods + 1) * view->result->columns->count,
                               sizeof *fields),
        *end = fields;
  for (int m = 0; m < methods; m++) add_fields(run, view, m, &end);
  add_fields(run, view, -1, &end);
  return paraview_save(run, file, &view->solid, (int)(end - fields), fields);
}

static const char *add_frame(Run *run, double t, Frames *frames) {
  Collection *series = &frames->series;
  if (series->count == frames->capacity) {
    const Collection old = *series;
    frames->capacity = 2 * frames->capacity + 1;
    series->file = run_allocate(run, (size_t)frames->capacity, sizeof *series->file);
    series->time = run_allocate(run, (size_t)frames->capacity, sizeof *series->time);
    for (int i = 0; i < old.count; i++) {
      series->file[i] = old.file[i];
      series->time[i] = old.time[i];
    }
  }
  const int last = series->count++;
  frames->is_untimed |= isnan(t) || (last > 0 && t <= series->time[last - 1]);
  series->time[last] = t;
  return series->file[last] = last ? run_format(run, "filtered_%06d.vtp", last) : "filtered.vtp";
}

PetscErrorCode surface_show(Run *run, const Result *result, const char *kernel, Frames *frames) {
  const IbsStressLevel *level = result->level;
  View view = {.result = result, .solid = solid_of_level(level)};
  PetscCall(PetscMalloc1((size_t)result->columns->count * level->count, &view.raw));
  for (int i = 0; i < result->columns->count; i++)
    for (PetscInt k = 0; k < level->count; k++)
      view.raw[(size_t)i * level->count + k] = columns_value(result->columns, level, i, k);
  PetscErrorCode error = save(run, &view, add_frame(run, level->t, frames));
  if (!error && result->number == 0 && run->formats.count) error = draw(run, &view, kernel);
  PetscCall(PetscFree(view.raw));
  return error;
}

PetscErrorCode frames_save(Run *run, Frames *frames) {
  Collection *series = &frames->series;
  for (int i = 0; i < series->count && frames->is_untimed; i++) series->time[i] = i;
  return series->count > 1 ? files_write(run, "filtered.pvd", write_collection, series) : 0;
}
