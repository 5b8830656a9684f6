/* A title holds what all the curves of a figure share, and the key holds the rest. */
#include "spectrum/figures.h"

#include "output/figure.h"
#include "output/table.h"

/* The ways in which cases differ, as bits. */
enum { KERNEL = 1, SPACING = 2, GRID = 4 };

/* Case i has row i of decay.csv, and the rows of spectrum.csv from start[i] up to start[i + 1]. */
typedef struct {
  Run *run;
  const Subject *subject;
  const Cases *cases;
  Tables tables;
  int *start;
  unsigned varied; /* the ways in which this run's cases differ */
} Sweep;

static const char *join(Run *run, const char *clauses, const char *clause) {
  return run_format(run, "%s%s%s", clauses, *clauses && *clause ? ", " : "", clause);
}

static const char *describe(Run *run, const Case *c, unsigned ways) {
  const char *text = ways & KERNEL ? c->kernel : "";
  if (ways & SPACING) text = join(run, text, run_format(run, "ds/h = %.6g", c->spacing));
  if (ways & GRID) text = join(run, text, run_format(run, "h = %s", run_spacing(run, c->h)));
  return text;
}

/* `shown` are the ways in which the figure's cases differ, and `c` is any one of them. */
static Figure *create(const Sweep *s, const char *name, const char *script, const Case *c,
                      unsigned shown) {
  Figure *figure = figure_create(s->run, name, script);
  const bool has_spacing = s->varied & SPACING || option_given(s->run, "spacing");
  const char *shared = describe(s->run, c, ~shown & (GRID | (has_spacing ? SPACING : 0)));
  figure_text(figure, "subject",
              s->cases->immersed ? join(s->run, s->subject->symbol, shared) : "A");
  return figure;
}

static const Case *finest_case(const Cases *cases) {
  const Case *c = cases->item;
  while (!c->finest) c++;
  return c;
}

/* A kernel keeps its colour, and its cases differ in dash and marker. Where a panel has only one
 * kernel, the colours are free to tell its cases apart. */
static int choose_style(const Sweep *s, const Case *c, unsigned ways) {
  const int i = (int)(c - s->cases->item), grids = s->cases->grids;
  const int ratio = ways & s->varied & SPACING ? i / grids % s->cases->ratios : 0;
  const int variant = ways & GRID ? ratio * grids + i % grids : ratio;
  const bool has_own_colours = ways & s->varied && !(ways & s->varied & KERNEL);
  return has_own_colours ? style_in_turn(variant) : style_variant(c->style, variant);
}

/* Adds a case's rows of spectrum.csv, named by the `ways` in which it differs from the others. */
static void add_values(const Sweep *s, Figure *figure, const Case *c, unsigned ways) {
  const int i = (int)(c - s->cases->item);
  figure_series(figure, (Series){.name = describe(s->run, c, ways),
                                 .style = choose_style(s, c, ways),
                                 .first = s->start[i],
                                 .last = s->start[i + 1] - 1});
}

static double decay(const Sweep *s, const Case *c, const char *column) {
  return table_number(s->tables.decay, (int)(c - s->cases->item), column);
}

static Figure *draw_every_case(const Sweep *s, const char *name) {
  const Cases *cases = s->cases;
  Figure *figure = create(s, name, run_format(s->run, "%s.gp", name), cases->item, s->varied);
  for (int i = 0; i < cases->count; i++) add_values(s, figure, &cases->item[i], KERNEL | s->varied);
  return figure;
}

static void add_law(const Sweep *s, Figure *figure, const Case *c, unsigned ways) {
  static const char *const columns[] = {"rate", "rate_first", "rate_last", "law_power"};
  add_values(s, figure, c, KERNEL | ways);
  for (int k = 0; k < LENGTH(columns); k++)
    figure_series_number(figure, columns[k], decay(s, c, columns[k]));
}

/* The regimes can be marked only on a figure of one case, so each family's finest gets its own. */
static void draw_laws(const Sweep *s) {
  const Cases *cases = s->cases;
  Figure *all = create(s, "law", "law.gp", cases->item, s->varied);
  for (const Case *c = cases->item; c < cases->item + cases->count; c++) {
    add_law(s, all, c, s->varied);
    if (cases->count == 1 || !c->finest) continue;
    const char *name = run_format(s->run, "law_%s", cases_file_name(s->run, cases, c));
    add_law(s, create(s, name, "law.gp", c, 0), c, 0);
  }
}

static void draw_collapse(const Sweep *s) {
  const Cases *cases = s->cases;
  Figure *figure = create(s, "collapse", "collapse.gp", cases->item, s->varied);
  const bool is_3d = s->run->is_3d; /* then j grows as the square of the wavenumber */
  figure_text(figure, "scaled_label",
              is_3d && s->subject->scaled_3d ? s->subject->scaled_3d : s->subject->scaled);
  for (const Case *c = cases->item; c < cases->item + cases->count; c++) {
    add_values(s, figure, c, s->varied & ~KERNEL ? s->varied & ~KERNEL : GRID);
    figure_series_text(figure, "kernel", c->kernel);
    figure_series_number(figure, "rate", decay(s, c, "rate"));
    figure_series_number(figure, "law_power", (is_3d ? 2 : 1) * decay(s, c, "law_power"));
  }
}

/* A curve of `column` from case `c`, along the GRID or the SPACING. The rows of orders.csv are the
 * families'. */
static void add_condition(const Sweep *s, Figure *figure, const Case *c, unsigned along,
                          const char *column) {
  const int first = (int)(c - s->cases->item), grids = s->cases->grids;
  const int step = along == GRID ? 1 : grids, count = along == GRID ? grids : s->cases->ratios;
  const unsigned ways = KERNEL | (s->varied & ~along);
  bool blurred = false;
  for (int k = 0; k < count; k++) blurred |= decay(s, c + (ptrdiff_t)k * step, "blurred") > 0;
  figure_series(figure, (Series){.name = join(s->run, describe(s->run, c, ways),
                                              blurred ? "blurred by round-off" : ""),
                                 .style = choose_style(s, c, ways),
                                 .first = first,
                                 .last = first + (count - 1) * step});
  figure_series_number(figure, "stride", step);
  figure_series_text(figure, "ordinate", column);
  figure_series_number(figure, "order",
                       along == GRID ? table_number(s->tables.orders, first / grids, column) : NAN);
}

static void draw_condition(const Sweep *s, const char *abscissa, unsigned along) {
  const Cases *cases = s->cases;
  Figure *figure = create(s, run_format(s->run, "condition_%s", abscissa), "condition.gp",
                          cases->item, s->varied);
  figure_text(figure, "abscissa", abscissa);
  for (int i = 0; i < cases->count; i++) {
    if (along == GRID ? i % cases->grids : i / cases->grids % cases->ratios) continue;
    if (s->subject->uncorrected)
      add_condition(s, figure, &cases->item[i], along, "condition_uncorrected");
    add_condition(s, figure, &cases->item[i], along, "condition");
  }
}

/* Whether every case, or every family's finest, has a number that a logarithmic axis can show. */
static bool can_show(const Sweep *s, const char *column, bool finest_only) {
  for (const Case *c = s->cases->item; c < s->cases->item + s->cases->count; c++)
    if ((c->finest || !finest_only) && !(decay(s, c, column) > 0 && isfinite(decay(s, c, column))))
      return false;
  return true;
}

static void draw_floor(const Sweep *s) {
  const Cases *cases = s->cases;
  const unsigned ways = s->varied & ~GRID;
  Figure *figure = create(s, "floor", "floor.gp", finest_case(cases), ways);
  for (int i = 0; i < cases->count; i++) {
    const Case *c = &cases->item[i];
    if (c->finest)
      figure_series(
          figure,
          (Series){.name = describe(s->run, c, ways), .style = c->style, .first = i, .last = i});
  }
}

static void draw_coefficients(const Sweep *s) {
  const Cases *cases = s->cases;
  const unsigned ways = s->varied & ~GRID;
  Figure *figure = create(s, "alpha", "alpha.gp", finest_case(cases), ways);
  figure_number(figure, "has_exact", cases->has_exact);
  figure_number(figure, "has_filter", !isnan(table_number(s->tables.values, 0, "alpha_filtered")));
  for (const Case *c = cases->item; c < cases->item + cases->count; c++)
    if (c->finest) add_values(s, figure, c, KERNEL | ways);
  if (!cases->has_exact) return;
  figure_number(draw_every_case(s, "alpha_exact"), "spread",
                cases->immersed && s->subject->acts_on_grid);
  if (s->varied & KERNEL && can_show(s, "tail_exact", true) && can_show(s, "ripple", true))
    draw_floor(s);
}

void figures_describe(Run *run, const Subject *subject, const Cases *cases, Tables tables) {
  const Sweep s = {.run = run,
                   .subject = subject,
                   .cases = cases,
                   .tables = tables,
                   .start = run_allocate(run, (size_t)cases->count + 1, sizeof(int)),
                   .varied = (cases->count > cases->ratios * cases->grids ? KERNEL : 0) |
                             (cases->ratios > 1 ? SPACING : 0) | (cases->grids > 1 ? GRID : 0)};
  for (int i = 0; i < cases->count; i++)
    s.start[i + 1] = s.start[i] + (int)decay(&s, &cases->item[i], "count");

  draw_every_case(&s, "sigma");
  if (!isnan(table_number(tables.values, 0, "alpha"))) draw_coefficients(&s);
  if (!cases->immersed) return;
  if (subject->predict) draw_laws(&s);
  if (subject->scaled) draw_collapse(&s);
  if (subject->uncorrected) draw_every_case(&s, "corrected");
  if (s.varied & GRID && can_show(&s, "condition", false)) draw_condition(&s, "h", GRID);
  if (s.varied & SPACING && can_show(&s, "condition", false))
    draw_condition(&s, "spacing", SPACING);
}
