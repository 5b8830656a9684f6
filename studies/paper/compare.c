/* Our curves with the published points over them, and how far apart they are. */
#include "cli/options.h"
#include "output/convergence.h"
#include "output/files.h"
#include "paper/paper.h"

typedef struct {
  Run *run;
  const Exhibit *exhibit;
  const char *name;
  Table *ours, *published, *curves, *deviations;
  Figure *figure;
  double spacing; /* of a profile */
} Comparison;

/* Each point of ours comes with its row. */
typedef struct {
  int count, *row;
  double *x, *y;
} Curve;

static Curve curve_create(Run *run, const Table *table) {
  const size_t rows = table ? (size_t)table_rows(table) : 0;
  return (Curve){.count = 0,
                 .row = run_allocate(run, rows, sizeof(int)),
                 .x = run_allocate(run, rows, sizeof(double)),
                 .y = run_allocate(run, rows, sizeof(double))};
}

static void curve_add(Curve *curve, int row, double x, double y) {
  curve->row[curve->count] = row;
  curve->x[curve->count] = x;
  curve->y[curve->count++] = y;
}

static Curve our_curve(const Comparison *c, const char *kernel, const char *column) {
  static const char *const along[] = {
      [ALONG_SURFACE] = "arc", [AGAINST_TIME] = "t", [AGAINST_SPACING] = "h"};
  Curve curve = curve_create(c->run, c->ours);
  for (int row = 0; row < table_rows(c->ours); row++)
    if (strcmp(table_word(c->ours, row, "kernel"), kernel) == 0 &&
        (c->exhibit->axis != ALONG_SURFACE || table_number(c->ours, row, "h") == c->spacing))
      curve_add(&curve, row, table_number(c->ours, row, along[c->exhibit->axis]),
                table_number(c->ours, row, column));
  return curve;
}

static Curve published_curve(const Comparison *c, const char *kernel, const char *column,
                             const Curve *ours) {
  const Exhibit *e = c->exhibit;
  const Table *t = c->published;
  Curve curve = curve_create(c->run, t);
  for (int row = 0; column && row < table_rows(t); row++) {
    if (strcmp(table_word(t, row, "kernel"), kernel) != 0) continue;
    if (e->reynolds > 0 && table_number(t, row, "re") != e->reynolds) continue;
    const double x = e->axis == ALONG_SURFACE  ? table_number(t, row, "k") / ours->count
                     : e->axis == AGAINST_TIME ? table_number(t, row, "t")
                     : e->width > 0            ? e->width / table_number(t, row, "cells")
                                               : table_number(t, row, "h");
    curve_add(&curve, row, x, table_number(t, row, column));
  }
  return curve;
}

static void draw(const Comparison *c, const char *kernel, int style, const char *quantity,
                 const char *origin, const Curve *curve) {
  const int first = table_rows(c->curves);
  for (int i = 0; i < curve->count; i++) {
    const char *const words[] = {c->name, kernel, quantity, origin};
    for (int w = 0; w < LENGTH(words); w++) table_text(c->curves, words[w]);
    TABLE_NUMBERS(c->curves, curve->x[i], curve->y[i]);
  }
  figure_series(c->figure, curve->count ? (Series){.name = kernel,
                                                   .style = style,
                                                   .first = first,
                                                   .last = table_rows(c->curves) - 1}
                                        : (Series){.name = ""});
}

/* The paper's error of the model problem's F sums h f, where the integral is the sum of f ds. */
static double as_published(const Comparison *c, const char *column, int row) {
  if (c->exhibit->part != POISSON || strcmp(column, "err_F") != 0)
    return table_number(c->ours, row, column);
  const double ds = M_PI / table_number(c->ours, row, "n_b");
  return fabs(table_number(c->ours, row, "F") * table_number(c->ours, row, "h") / ds / M_PI - 1);
}

/* To stand beside a published order, one that is measured against our finest grid needs three
 * grids that are coarser. The finest is the first in final.csv. */
static PetscErrorCode fit_our_order(const Comparison *c, const Curve *ours, double *order) {
  enum { FEWEST_GRIDS = 3 };
  Table *final;
  if (!c->exhibit->slopes_only) return IbsFitOrder(ours->count, ours->x, ours->y, order);
  PetscCall(table_read(c->run, run_format(c->run, "%s/final.csv", part_folder(c->exhibit->part)),
                       &final));
  return convergence_order(c->run, ours->count, ours->x, ours->y, table_number(final, 0, "h"),
                           FEWEST_GRIDS, order);
}

static PetscErrorCode measure(const Comparison *c, const char *kernel, const char *column,
                              const Curve *ours, const Curve *published) {
  double largest = NAN, orders[2] = {NAN, NAN};
  int shared = 0;
  for (int p = 0; p < published->count && !c->exhibit->slopes_only; p++) {
    for (int i = 0; i < ours->count; i++) {
      if (fabs(ours->x[i] - published->x[p]) > 1e-9) continue;
      largest = fmax(largest, fabs(as_published(c, column, ours->row[i]) / published->y[p] - 1));
      shared++;
    }
  }
  if (c->exhibit->axis == AGAINST_SPACING) {
    PetscCall(fit_our_order(c, ours, &orders[0]));
    PetscCall(IbsFitOrder(published->count, published->x, published->y, &orders[1]));
  }
  table_text(c->deviations, c->name);
  table_text(c->deviations, kernel);
  table_text(c->deviations, column);
  TABLE_NUMBERS(c->deviations, shared, largest, orders[0], orders[1]);
  return 0;
}

/* The exact solution, where the part's tables have it. */
static PetscErrorCode draw_exact(const Comparison *c, const char *kernel) {
  Curve curve = {0};
  if (c->exhibit->part == POISSON && c->exhibit->axis == ALONG_SURFACE)
    curve = our_curve(c, kernel, "f_exact");
  if (c->exhibit->axis == AGAINST_TIME) {
    Table *exact;
    PetscCall(table_read(c->run, run_format(c->run, "%s/exact.csv", part_folder(c->exhibit->part)),
                         &exact));
    curve = curve_create(c->run, exact);
    for (int row = 0; row < table_rows(exact); row++)
      curve_add(&curve, row, table_number(exact, row, "t"), table_number(exact, row, "cm"));
  }
  draw(c, kernel, 0, "", "exact", &curve);
  return 0;
}

static PetscErrorCode add_panel(const Comparison *c, const Panel *panel) {
  const List kernels = split(c->run, panel->kernel                 ? panel->kernel
                                     : c->exhibit->part == POISSON ? "hat,roma,cosine,gauss"
                                                                   : "hat,roma,cosine,gauss:1");
  const int *styles = kernel_styles(c->run, kernels);
  figure_number(c->figure, "kernels", kernels.count);
  for (int k = 0; k < kernels.count; k++) {
    const Curve ours = our_curve(c, kernels.item[k], panel->ours);
    const Curve published = published_curve(c, kernels.item[k], panel->published, &ours);
    draw(c, kernels.item[k], styles[k], panel->ours, "ibspec", &ours);
    draw(c, kernels.item[k], styles[k], panel->ours, "published", &published);
    if (published.count) PetscCall(measure(c, kernels.item[k], panel->ours, &ours, &published));
  }
  return draw_exact(c, kernels.item[0]);
}

PetscErrorCode compare(Run *run, const Exhibit *e, const char *name, Table *curves,
                       Table *deviations) {
  Comparison c = {.run = run,
                  .exhibit = e,
                  .name = name,
                  .curves = curves,
                  .deviations = deviations,
                  .figure = figure_create(run, name, "paper.gp"),
                  .spacing = INFINITY};
  int panels = 0;
  PetscCall(table_read(run, run_format(run, "%s/%s", part_folder(e->part), e->table), &c.ours));
  c.published = table_parse(run, e->published ? embedded_file(e->published) : "kernel\n");
  for (int row = 0; row < table_rows(c.ours); row++)
    if (table_number(c.ours, row, "h") >= e->spacing)
      c.spacing = fmin(c.spacing, table_number(c.ours, row, "h"));
  for (const Panel *panel = e->panels; panel->title; panel++) {
    figure_text(c.figure, run_format(run, "title_%d", ++panels), panel->title);
    PetscCall(add_panel(&c, panel));
  }
  figure_text(c.figure, "subject", e->title);
  figure_text(c.figure, "body",
              e->part == POISSON ? "circle:0.5" : ""); /* the others' titles name it */
  figure_number(c.figure, "panels", panels);
  figure_number(c.figure, "axis", e->axis);
  figure_text(c.figure, "symbol", e->symbol);
  return 0;
}
