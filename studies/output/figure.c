/* Writing gnuplot scripts. */
#include "output/figure.h"

#include "output/files.h"
#include "output/gnuplot.h"
#include "output/table.h"

#include <assert.h>

struct Figure {
  Run *run;
  const char *name, *script;
  const char *variables, *series;
  int count;
  Figure *next;
};

/* Pairs of a name and its text, ending with NULL; made by tools/embed. */
extern const char *const embedded_files[];

const char *embedded_file(const char *name) {
  const char *const *file = embedded_files;
  while (*file && strcmp(*file, name) != 0) file += 2;
  assert(*file);
  return file[1];
}

Figure *figure_create(Run *run, const char *name, const char *script) {
  Figure *figure = run_allocate(run, 1, sizeof *figure), **last = &run->figures;
  *figure = (Figure){.run = run, .name = name, .script = script, .variables = "", .series = ""};
  while (*last) last = &(*last)->next;
  return *last = figure;
}

/* Punctuation becomes octal escapes, which gnuplot reads only after it has looked for backquotes
 * and macros. */
static const char *quote(Run *run, const char *text) {
  char *quoted = run_allocate(run, 4 * strlen(text) + 3, 1), *end = quoted;
  *end++ = '"';
  for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
    if (strchr("\"'`@\\#;{}$", *c)) {
      end += sprintf(end, "\\%03o", *c);
    } else {
      *end++ = (char)(*c < ' ' ? ' ' : *c);
    }
  }
  *end = '"';
  return quoted;
}

void figure_series(Figure *f, Series s) {
  const int i = ++f->count;
  f->series = run_format(f->run, "%sname[%d] = %s; style[%d] = %d; first[%d] = %d; last[%d] = %d\n",
                         f->series, i, quote(f->run, s.name), i, s.style, i, s.first, i, s.last);
}

void figure_text(Figure *f, const char *variable, const char *text) {
  f->variables = run_format(f->run, "%s%s = %s\n", f->variables, variable, quote(f->run, text));
}

void figure_number(Figure *f, const char *variable, double number) {
  char text[32] = "NaN";
  if (isfinite(number)) format_number(number, text);
  f->variables = run_format(f->run, "%s%s = %s\n", f->variables, variable, text);
}

static int write_script(FILE *file, const void *data) {
  const Figure *f = data;
  (void)fprintf(
      file,
      "# Redraw with `gnuplot %s.gp` in this folder, or `gnuplot -e \"format='pdf'\" %s.gp`.\n"
      "set encoding utf8\nif (!exists('format')) { format = '%s' }\n"
      "if (!exists('target')) { target = '%s.' . format }\n%s",
      f->name, f->name, f->run->formats.item[0], f->name, f->variables);
  if (f->count)
    (void)fprintf(file, "n = %d\narray name[n]; array style[n]; array first[n]; array last[n]\n%s",
                  f->count, f->series);
  return fprintf(file, "\n%s\n%s", embedded_file("style.gp"), embedded_file(f->script)) < 0;
}

PetscErrorCode figures_draw(Run *run) {
  List names = {0};
  for (const Figure *f = run->figures; f && run->formats.count; f = f->next) names.count++;
  names.item = run_allocate(run, (size_t)names.count, sizeof *names.item);
  const Figure *figure = run->figures;
  for (int i = 0; i < names.count; i++, figure = figure->next) {
    names.item[i] = figure->name;
    PetscCall(files_write(run, run_format(run, "%s.gp", figure->name), write_script, figure));
  }
  PetscCall(files_commit(run)); /* gnuplot reads the tables and scripts by their own names */
  return gnuplot_draw(run, names);
}

/* Style s has colour s % 10 and marker s / 10, of the ten and six in style.gp. */
int *kernel_styles(Run *run, List names) {
  enum { STYLES = 60 };
  static const char *const fixed[STYLES] = {
      [0] = "hat",      [11] = "roma",      [22] = "cosine", [33] = "gauss",     [44] = "roma-s1",
      [55] = "roma-s2", [6] = "peskin",     [17] = "bao5",   [28] = "bao6",      [49] = "m4prime",
      [35] = "gauss:1", [54] = "bspline:8", [45] = "es:8",   [27] = "bspline:6", [8] = "bspline:4"};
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
