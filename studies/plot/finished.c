#include "plot/finished.h"

#include "output/embedded.h"
#include "output/files.h"
#include "plot/first_release.h"

#include <fnmatch.h>

enum { NEWEST_RUN_VERSION = 1 };

const char *text_at(const json_t *object, const char *key) {
  const char *text = json_string_value(json_object_get(object, key));
  return text ? text : "";
}

static bool is_made_of(const char *text, const char *others) {
  static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  if (!*text || !strchr(letters, *text)) return false;
  for (; *text; text++)
    if (!strchr(letters, *text) && !strchr(others, *text)) return false;
  return true;
}

/* `format` and `target` say where gnuplot writes, and are the program's to set. */
static bool are_variables(json_t *object) {
  const char *name;
  json_t *value;
  json_object_foreach (object, name, value) {
    if (!is_made_of(name, "0123456789_") || strcmp(name, "format") == 0 ||
        strcmp(name, "target") == 0)
      return false;
    if (!json_is_string(value) && !json_is_number(value) && !json_is_null(value)) return false;
  }
  return json_is_object(object);
}

static bool is_series(json_t *series) {
  static const char *const counts[] = {"style", "first", "last"};
  for (int i = 0; i < LENGTH(counts); i++) {
    const json_t *count = json_object_get(series, counts[i]);
    if (!json_is_integer(count) || json_integer_value(count) < -1 ||
        json_integer_value(count) > INT_MAX)
      return false;
  }
  return are_variables(series) && json_is_string(json_object_get(series, "name"));
}

static PetscErrorCode check_figure(const Finished *f, json_t *figure) {
  const char *script = text_at(figure, "script");
  json_t *all = json_object_get(figure, "series"), *series;
  bool sound = is_made_of(text_at(figure, "name"), "0123456789_.+-") && json_is_array(all) &&
               are_variables(json_object_get(figure, "variables")) &&
               fnmatch("!(style*).gp", script, FNM_EXTMATCH) == 0;
  size_t i;
  json_array_foreach (all, i, series) sound &= is_series(series);
  REQUIRE(sound, "%s/run.json describes a figure wrongly; run the study again", f->folder);
  REQUIRE(embedded_file(script),
          "%s/run.json asks for the script %s, which this ibspec lacks; upgrade it", f->folder,
          script);
  return 0;
}

PetscErrorCode finished_open(Run *run, const char *folder, Finished *f) {
  const char *text;
  json_t *figure;
  size_t i;
  *f = (Finished){.folder = folder};
  PetscCall(files_read_path(run, run_format(run, "%s/run.json", folder), &text));
  REQUIRE(text, "%s holds no finished run, since it has no run.json; name a study's --out folder",
          folder);
  f->record = json_loads(text, 0, NULL);
  REQUIRE(json_object_get(json_object_get(f->record, "versions"), "ibspec"),
          "%s/run.json is damaged, or is not ibspec's; run the study again", folder);
  const json_int_t version = json_integer_value(json_object_get(f->record, "format_version"));
  REQUIRE(version <= NEWEST_RUN_VERSION,
          "%s/run.json has format version %d, and this ibspec reads up to %d; upgrade it", folder,
          (int)version, NEWEST_RUN_VERSION);
  f->study = text_at(f->record, "study");
  if (!json_object_get(f->record, "figures"))
    PetscCall(first_release_describe(run, folder, f->record));
  f->figures = json_object_get(f->record, "figures");
  REQUIRE(json_array_size(f->figures), "%s has no figures to draw", folder);
  json_array_foreach (f->figures, i, figure) PetscCall(check_figure(f, figure));
  return 0;
}

void finished_close(Finished *f) {
  json_decref(f->record);
  f->record = f->figures = NULL;
}

json_t *finished_figure(const Finished *f, const char *name) {
  json_t *figure;
  size_t i;
  json_array_foreach (f->figures, i, figure) {
    if (strcmp(text_at(figure, "name"), name) == 0) return figure;
  }
  return NULL;
}

static bool wrote(const Finished *f, const char *name) {
  json_t *file;
  size_t i;
  json_array_foreach (json_object_get(f->record, "files"), i, file) {
    if (json_is_string(file) && strcmp(json_string_value(file), name) == 0) return true;
  }
  return false;
}

PetscErrorCode finished_table(Run *run, const Finished *f, const char *name, const char **text) {
  const char *path = run_format(run, "%s/%s", f->folder, name);
  const char *checksum = text_at(json_object_get(f->record, "checksums"), name);
  *text = NULL;
  if (!wrote(f, name)) return 0;
  PetscCall(files_read_path(run, path, text));
  REQUIRE(*text && **text, "cannot read %s, which the figures need; run the study again", path);
  if (*checksum && strcmp(checksum, files_checksum_of_text(run, *text)) != 0)
    run_warn(run, "%s has been edited since its run; the figures go by the numbers of its rows",
             path);
  return 0;
}
