#include "output/script.h"

#include "output/embedded.h"
#include "output/files.h"
#include "output/gnuplot.h"
#include "output/table.h"

typedef struct {
  Run *run;
  json_t *description;
} Script;

/* Punctuation becomes octal escapes, which gnuplot reads only after it has looked for backquotes
 * and macros. So does a digit after an escape, which gnuplot 5.4 would take as part of it. */
static void write_quoted(FILE *file, const char *text) {
  (void)fputc('"', file);
  bool escaped = false;
  for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
    escaped = strchr("\"'`@\\#;{}$", *c) || (escaped && *c >= '0' && *c <= '9');
    if (escaped) {
      (void)fprintf(file, "\\%03o", *c);
    } else {
      (void)fputc(*c < ' ' ? ' ' : *c, file);
    }
  }
  (void)fputc('"', file);
}

static void write_value(FILE *file, const json_t *value) {
  char number[32] = "NaN";
  if (json_is_number(value)) format_number(json_number_value(value), number);
  if (json_is_string(value)) {
    write_quoted(file, json_string_value(value));
  } else {
    (void)fputs(number, file);
  }
}

/* By hand, the format `tex` must not take the name of the figure's own PDF for its drawing. */
static void write_look(FILE *file, const char *name, const char *format, Run *run) {
  const Look *look = &run->look;
  (void)fprintf(file,
                "\nif (!exists('format')) { format = '%s' }\n"
                "if (!exists('target')) { target = '%s' . (format eq 'tex' ? '" DRAWING_SUFFIX
                ".' : '.') . format }\n"
                "figure_width = %.9g; figure_height = %.9g # in inches; 0 leaves it to the figure\n"
                "font_name = '%s'; font_points = %g; mono = %d\nfigure_title = ",
                format, name, look->width, look->height, look->font, look->points, look->mono);
  write_quoted(file, look->title ? look->title : "");
  (void)fputc('\n', file);
}

/* Every variable that any series has is an array over all of them. */
static void write_series(FILE *file, json_t *all) {
  json_t *kinds = json_object(), *series, *value;
  const char *variable;
  size_t i;
  json_array_foreach (all, i, series) json_object_update(kinds, series);
  (void)fprintf(file, "n = %zu\n", json_array_size(all));
  json_object_foreach (kinds, variable, value) (void)fprintf(file, "array %s[n]\n", variable);
  json_array_foreach (all, i, series) {
    const char *separator = "";
    json_object_foreach (kinds, variable, value) {
      (void)fprintf(file, "%s%s[%zu] = ", separator, variable, i + 1);
      if (json_is_string(value) && !json_object_get(series, variable)) {
        write_quoted(file, "");
      } else {
        write_value(file, json_object_get(series, variable));
      }
      separator = "; ";
    }
    (void)fputc('\n', file);
  }
  json_decref(kinds);
}

static int write_script(FILE *file, const void *data) {
  static const char *const style[] = {"style.gp", "style_text.gp", "style_page.gp",
                                      "style_axes.gp"};
  const Script *s = data;
  const char *variable;
  json_t *value;
  const char *name = json_string_value(json_object_get(s->description, "name"));
  (void)fprintf(
      file,
      "# Redraw with `gnuplot %s.gp` in this folder, or `gnuplot -e \"format='pdf'\" %s.gp`.\n"
      "set encoding utf8\nruns = 1\n",
      name, name);
  json_object_foreach (json_object_get(s->description, "variables"), variable, value) {
    (void)fprintf(file, "%s = ", variable);
    write_value(file, value);
    (void)fputc('\n', file);
  }
  write_series(file, json_object_get(s->description, "series"));
  /* This comes after the variables, so that none can change it. */
  write_look(file, name, gnuplot_formats(s->run, s->description).item[0], s->run);
  for (int i = 0; i < LENGTH(style); i++) (void)fprintf(file, "\n%s", embedded_file(style[i]));
  return fprintf(file, "\n%s",
                 embedded_file(json_string_value(json_object_get(s->description, "script")))) < 0;
}

PetscErrorCode script_write(Run *run, json_t *description) {
  const char *name = json_string_value(json_object_get(description, "name"));
  return files_write(run, run_format(run, "%s.gp", name), write_script,
                     &(Script){.run = run, .description = description});
}
