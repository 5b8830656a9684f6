#include "support/convergence.h"

#include "support/options.h"
#include "support/table.h"

PetscErrorCode convergence_fit(Run *run, const Table *errors, const char *columns, int count,
                               const Series *series) {
  const List names = split(run, columns);
  const char *header = run_format(run, "kernel,%s", columns);
  Table *orders = table_create(run, "orders.csv", header);
  for (const Series *s = series; s < series + count; s++) {
    table_text(orders, s->name);
    for (int i = 0; i < names.count; i++) {
      double order;
      PetscCall(table_fit_order(errors, s->first, s->last, 1, names.item[i], &order));
      TABLE_NUMBERS(orders, order);
    }
  }
  run_say(run, "Fitted orders in h:\n");
  table_print(orders, header);
  return 0;
}

void convergence_draw(Run *run, const char *name, const char *columns, int count,
                      const Series *series) {
  Figure *figure = figure_create(run, name, "convergence.gp");
  figure_text(figure, "columns", columns);
  for (int i = 0; i < count; i++) figure_series(figure, series[i]);
}
