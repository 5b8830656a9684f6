#include "plot/overlay.h"

#include "output/embedded.h"
#include "output/figure.h"

enum { LONGEST_TRAIT = 40 };

typedef struct {
  Run *run;
  int count;
  const Finished *runs;
  const char *name;
  const char **trait; /* of each run: the clauses of its captions that the others lack */
} Overlay;

/* The words of the script's line, each followed by a space. */
static const char *directive(Run *run, const char *script) {
  static const char opening[] = "\n# Overlays ";
  const char *line = strstr(embedded_file(script), opening);
  if (!line) return NULL;
  line += strlen(opening);
  return run_format(run, "%.*s ", (int)strcspn(line, "\n"), line);
}

const char *overlay_table(Run *run, const char *script) {
  const char *words = directive(run, script);
  return words ? run_format(run, "%.*s", (int)strcspn(words, " "), words) : NULL;
}

static json_t *part_of(const Overlay *o, int r, const char *part) {
  return json_object_get(finished_figure(&o->runs[r], o->name), part);
}

static bool differs(const Overlay *o, const char *variable) {
  const json_t *first = json_object_get(part_of(o, 0, "variables"), variable);
  for (int r = 1; r < o->count; r++)
    if (!json_equal(first, json_object_get(part_of(o, r, "variables"), variable))) return true;
  return false;
}

/* A script may build a name such as kernel_2, so the digits do not count. */
static bool is_read(const Overlay *o, const char *variable) {
  const char *script = embedded_file(json_string_value(part_of(o, 0, "script")));
  return strstr(script, run_format(o->run, "%.*s", (int)strcspn(variable, "0123456789"), variable));
}

const char *overlay_obstacle(Run *run, int count, const Finished runs[], const char *name) {
  const Overlay o = {.run = run, .count = count, .runs = runs, .name = name};
  const char *variable;
  json_t *value;
  for (int r = 0; r < count; r++)
    if (!finished_figure(&runs[r], name) ||
        !json_equal(part_of(&o, r, "script"), part_of(&o, 0, "script")))
      return run_format(run, "%s has no such figure", runs[r].folder);
  const char *words = directive(run, json_string_value(part_of(&o, 0, "script")));
  if (!words) return "it shows one run at a time";
  const char *may_differ = run_format(run, " body subject along %s", words);
  for (int r = 0; r < count; r++) {
    json_object_foreach (part_of(&o, r, "variables"), variable, value) {
      if (differs(&o, variable) && is_read(&o, variable) &&
          !strstr(may_differ, run_format(run, " %s ", variable)))
        return "the runs show different things in it";
    }
  }
  return NULL;
}

static const char *join(Run *run, const char *clauses, const char *clause) {
  return run_format(run, "%s%s%s", clauses, *clauses && *clause ? ", " : "", clause);
}

static bool all_have(const Overlay *o, const char *variable, const char *clause) {
  for (int r = 0; r < o->count; r++)
    if (!strstr(run_format(o->run, ", %s, ", text_at(part_of(o, r, "variables"), variable)),
                run_format(o->run, ", %s, ", clause)))
      return false;
  return true;
}

/* Returns the clauses that all the runs share, and adds each one's others to its trait. Clauses end
 * at a comma and a space, so that "ellipse:0.5,0.3" is one. */
static const char *share_caption(const Overlay *o, const char *variable) {
  const char *shared = "";
  for (int r = 0; r < o->count; r++) {
    for (const char *rest = text_at(part_of(o, r, "variables"), variable); *rest;) {
      const char *end = strstr(rest, ", ");
      const char *clause = end ? run_format(o->run, "%.*s", (int)(end - rest), rest) : rest;
      rest = end ? end + 2 : "";
      if (!all_have(o, variable, clause)) {
        o->trait[r] = join(o->run, o->trait[r], clause);
      } else if (r == 0) {
        shared = join(o->run, shared, clause);
      }
    }
  }
  return shared;
}

static json_t *join_variables(const Overlay *o) {
  json_t *variables = json_copy(part_of(o, 0, "variables")), *value;
  const char *name;
  json_object_foreach (part_of(o, 0, "variables"), name, value) {
    if (!differs(o, name)) continue;
    json_object_set_new(variables, name,
                        strcmp(name, "along") == 0 ? json_string("arc length / perimeter")
                        : json_is_string(value)    ? json_text(share_caption(o, name))
                                                   : json_null());
  }
  json_object_set_new(variables, "runs", json_integer(o->count));
  return variables;
}

/* Whether any series of one run has the same `key` as one of another. */
static bool series_clash(const Overlay *o, const char *key) {
  json_t *one, *other;
  size_t i, j;
  for (int r = 1; r < o->count; r++) {
    for (int q = 0; q < r; q++) {
      json_array_foreach (part_of(o, r, "series"), i, one) {
        json_array_foreach (part_of(o, q, "series"), j, other) {
          if (json_equal(json_object_get(one, key), json_object_get(other, key))) return true;
        }
      }
    }
  }
  return false;
}

static bool are_distinct(int count, const char *const texts[]) {
  for (int r = 1; r < count; r++)
    for (int q = 0; q < r; q++)
      if (strcmp(texts[q], texts[r]) == 0) return false;
  return true;
}

/* The folders' own names are the last resort, when nothing else tells the series apart, or when
 * what does is too long for a key in one column. */
static void complete_traits(const Overlay *o) {
  const char **folders = run_allocate(o->run, (size_t)o->count, sizeof *folders);
  const bool suffices = are_distinct(o->count, o->trait) || !series_clash(o, "name");
  for (int r = 0; r < o->count; r++) folders[r] = basename(o->runs[r].folder);
  const bool short_names = are_distinct(o->count, folders);
  for (int r = 0; r < o->count; r++) {
    const bool too_long = strlen(o->trait[r]) > LONGEST_TRAIT;
    if (too_long) o->trait[r] = "";
    if (!suffices || too_long)
      o->trait[r] = join(o->run, o->trait[r], short_names ? folders[r] : o->runs[r].folder);
    if (o->runs[r].label) o->trait[r] = o->runs[r].label;
  }
}

static int count_at(const json_t *series, const char *key) {
  return (int)json_integer_value(json_object_get(series, key));
}

/* A kernel keeps its colour, and each run has its own dash. If every run has a single curve, the
 * colours are free to tell the runs apart instead. */
static json_t *join_series(const Overlay *o, const int start[]) {
  json_t *all = json_array(), *series;
  const bool restyled = series_clash(o, "style");
  bool single = true;
  int variants = 1;
  size_t i;
  for (int r = 0; r < o->count; r++) {
    single &= json_array_size(part_of(o, r, "series")) == 1;
    json_array_foreach (part_of(o, r, "series"), i, series) {
      variants = PetscMax(variants, variant_of_style(count_at(series, "style")) + 1);
    }
  }
  for (int r = 0; r < o->count; r++) {
    json_array_foreach (part_of(o, r, "series"), i, series) {
      json_t *copy = json_copy(series);
      const int style = count_at(series, "style"), shift = start[r];
      const int dashed = style_variant(style, variant_of_style(style) + variants * r);
      json_object_set_new(copy, "name",
                          json_text(join(o->run, text_at(series, "name"), o->trait[r])));
      json_object_set_new(copy, "style",
                          json_integer(!restyled ? style
                                       : single  ? style_in_turn(r)
                                                 : dashed));
      json_object_set_new(copy, "first", json_integer(count_at(series, "first") + shift));
      json_object_set_new(copy, "last", json_integer(count_at(series, "last") + shift));
      json_array_append_new(all, copy);
    }
  }
  return all;
}

json_t *overlay_join(Run *run, int count, const Finished runs[], const char *name,
                     const int start[]) {
  const Overlay o = {.run = run,
                     .count = count,
                     .runs = runs,
                     .name = name,
                     .trait = run_allocate(run, (size_t)count, sizeof *o.trait)};
  for (int r = 0; r < count; r++) o.trait[r] = "";
  json_t *variables = join_variables(&o);
  complete_traits(&o);
  return json_pack("{ss sO so so}", "name", name, "script", part_of(&o, 0, "script"), "variables",
                   variables, "series", join_series(&o, start));
}
