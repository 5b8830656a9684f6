#include "output/figure.h"

#include "output/files.h"
#include "output/font.h"
#include "output/gnuplot.h"
#include "output/script.h"

#include <assert.h>

struct Figure {
  json_t *description; /* which run->descriptions owns */
  Figure *next;
};

json_t *figure_json_number(double number) {
  return !isfinite(number)                             ? json_null()
         : fabs(number) < 1e9 && number == (int)number ? json_integer((int)number)
                                                       : json_real(number);
}

Figure *figure_adopt(Run *run, json_t *description) {
  Figure *figure = run_allocate(run, 1, sizeof *figure), **last = &run->figures;
  figure->description = description;
  json_array_append_new(run->descriptions, description);
  while (*last) last = &(*last)->next;
  return *last = figure;
}

Figure *figure_create(Run *run, const char *name, const char *script) {
  return figure_adopt(run, json_pack("{so ss s{} s[]}", "name", json_text(name), "script", script,
                                     "variables", "series"));
}

void figure_series(Figure *f, Series s) {
  json_array_append_new(json_object_get(f->description, "series"),
                        json_pack("{so si si si}", "name", json_text(s.name), "style", s.style,
                                  "first", s.first, "last", s.last));
}

static json_t *last_series(const Figure *f) {
  const json_t *series = json_object_get(f->description, "series");
  assert(json_array_size(series) > 0);
  return json_array_get(series, json_array_size(series) - 1);
}

void figure_series_text(Figure *f, const char *variable, const char *text) {
  json_object_set_new(last_series(f), variable, json_text(text));
}

void figure_series_number(Figure *f, const char *variable, double number) {
  json_object_set_new(last_series(f), variable, figure_json_number(number));
}

void figure_text(Figure *f, const char *variable, const char *text) {
  json_object_set_new(json_object_get(f->description, "variables"), variable, json_text(text));
}

void figure_number(Figure *f, const char *variable, double number) {
  json_object_set_new(json_object_get(f->description, "variables"), variable,
                      figure_json_number(number));
}

const char *figure_name_bodies(Run *run, const json_t *parameters) {
  enum { MOST_NAMED = 3 };
  const json_t *bodies = json_object_get(parameters, "body");
  const char *names = "";
  if (json_array_size(bodies) > MOST_NAMED)
    return run_format(run, "%zu bodies", json_array_size(bodies));
  for (size_t b = 0; b < json_array_size(bodies); b++) {
    const json_t *body = json_array_get(bodies, b);
    const char *spec = json_string_value(json_object_get(body, "spec"));
    const double angle = json_number_value(json_object_get(body, "angle"));
    if (!spec) continue;
    const char *slash = strrchr(spec, '/');
    const bool is_path = slash && (size_t)(slash - spec) < strcspn(spec, ":");
    names = run_format(run, "%s%s%s%s", names, b ? " and " : "", is_path ? slash + 1 : spec,
                       angle != 0 ? run_format(run, " at %g°", angle) : "");
  }
  return names;
}

static PetscErrorCode write_scripts(Run *run, json_t *drawn) {
  if (run->figures) PetscCall(font_choose(run));
  for (Figure *f = run->figures; f; f = f->next) {
    if (!json_object_get(json_object_get(f->description, "variables"), "body"))
      figure_text(f, "body", figure_name_bodies(run, run->parameters));
    if (!run->formats.count) continue;
    json_array_append(drawn, f->description);
    PetscCall(script_write(run, f->description));
  }
  return files_commit(run); /* gnuplot reads the tables and scripts by their own names */
}

PetscErrorCode figures_draw(Run *run) {
  json_t *drawn = json_array();
  PetscErrorCode error = write_scripts(run, drawn);
  if (!error) error = gnuplot_draw(run, drawn);
  json_decref(drawn);
  return error;
}

/* Style s has colour s % 10 and marker s / 10, of the ten and six in style.gp. */
enum { STYLES = 60 };

int style_variant(int style, int variant) {
  return style % STYLES + STYLES * variant;
}

int variant_of_style(int style) {
  return style / STYLES;
}

int style_in_turn(int turn) {
  return 11 * turn % STYLES;
}

int *kernel_styles(Run *run, List names) {
  static const char *const fixed[STYLES] = {
      [0] = "hat",      [11] = "roma",      [22] = "cosine",   [33] = "gauss",
      [44] = "roma-s1", [55] = "roma-s2",   [6] = "peskin",    [17] = "bao5",
      [28] = "bao6",    [49] = "m4prime",   [35] = "gauss:1",  [54] = "bspline:8",
      [45] = "es:8",    [27] = "bspline:6", [8] = "bspline:4", [39] = "designed:4"};
  int *styles = run_allocate(run, (size_t)names.count, sizeof *styles);
  bool taken[STYLES] = {false};
  for (int i = 0; i < names.count; i++) {
    unsigned style = 0;
    while (style < STYLES && !(fixed[style] && strcmp(fixed[style], names.item[i]) == 0)) style++;
    if (style == STYLES) {
      for (const char *c = names.item[i]; *c; c++)
        style = (31 * style + 7U * (unsigned char)*c) % STYLES;
      for (int tries = 0; tries < STYLES && (fixed[style] || taken[style]); tries++)
        style = (style + 11) % STYLES;
    }
    taken[style] = true;
    styles[i] = (int)style;
  }
  return styles;
}
