#include "output/convergence.h"

#include "output/table.h"

PetscErrorCode convergence_order(Run *run, int count, const double *h, const double *error,
                                 double reference_h, int fewest, double *order) {
  double *counted = run_allocate(run, (size_t)count, sizeof *counted);
  int grids = 0;
  bool falls = true, rises = true;
  for (int i = 0; i < count; i++) {
    counted[i] = h[i] > reference_h * (1 + 1e-9) ? error[i] : NAN;
    grids += isfinite(counted[i]);
    for (int j = 0; j < i; j++) {
      const double trend = (counted[i] - counted[j]) * (h[i] - h[j]);
      if (trend < 0) falls = false;
      if (trend > 0) rises = false;
    }
  }
  *order = NAN;
  if (grids < fewest || !(falls || (rises && grids > 2))) return 0;
  return IbsFitOrder(count, h, counted, order);
}

static PetscErrorCode fit_series(Run *run, const Table *errors, const Series *s, const char *column,
                                 double reference_h, double *order) {
  if (reference_h == 0) return table_fit_order(errors, s->first, s->last, 1, column, order);
  const int count = s->last - s->first + 1;
  double *h = run_allocate(run, (size_t)count, sizeof *h);
  double *error = run_allocate(run, (size_t)count, sizeof *error);
  for (int i = 0; i < count; i++) {
    h[i] = table_number(errors, s->first + i, "h");
    error[i] = table_number(errors, s->first + i, column);
  }
  PetscCall(convergence_order(run, count, h, error, reference_h, 2, order));
  if (isnan(*order))
    run_note(run, "An order is left out where the errors against the finest grid show no steady "
                  "trend; more spacings may bring one out.");
  return 0;
}

PetscErrorCode convergence_fit(Run *run, const Table *errors, const char *columns,
                               double reference_h, int count, const Series *series) {
  const List names = split(run, columns);
  const char *header = run_format(run, "kernel,%s", columns);
  Table *orders = table_create(run, "orders.csv", header);
  for (const Series *s = series; s < series + count; s++) {
    table_text(orders, s->name);
    for (int i = 0; i < names.count; i++) {
      double order = NAN;
      PetscCall(fit_series(run, errors, s, names.item[i], reference_h, &order));
      TABLE_NUMBERS(orders, order);
    }
  }
  run_say(run, "Fitted orders in h:\n");
  table_explain(orders, ORDERS_EXPLAINED);
  table_print(orders, header);
  return 0;
}

void convergence_draw(Run *run, const char *name, const char *columns, int count,
                      const Series *series) {
  Figure *figure = figure_create(run, name, "convergence.gp");
  figure_text(figure, "columns", columns);
  for (int i = 0; i < count; i++) figure_series(figure, series[i]);
}
