#include "regularize/diagnostics.h"

#include "output/table.h"

static const char *find_method(Run *run, List methods) {
  static const char *const prefixes[] = {"tikhonov", "tsvd", "cgls", "lsqr"};
  for (int p = 0; p < LENGTH(prefixes); p++)
    for (int m = 0; m < methods.count; m++)
      if (strncmp(methods.item[m], prefixes[p], strlen(prefixes[p])) == 0)
        return run_format(run, "%.*s", (int)strcspn(methods.item[m], ":"), methods.item[m]);
  return NULL;
}

static bool rule_applies(const Cases *cases, const char *rule) {
  return (cases->has_exact || strcmp(rule, "best") != 0) &&
         (cases->noise.level > 0 || strcmp(rule, "discrepancy") != 0);
}

static Figure *curve_figure(Run *run, const Diagnostics *d, const char *name, const char *kind) {
  Figure *figure = figure_create(run, name, "curves.gp");
  const char *rule = "", *rules = "", *description;
  for (PetscInt i = 0; !IbsRegularizerGetRule(i, &rule, &description) && rule; i++)
    if (rule_applies(d->cases, rule)) rules = run_format(run, "%s %s", rules, rule);
  figure_text(figure, "kind", kind);
  figure_text(figure, "method", d->method);
  figure_text(figure, "rules", rules + 1);
  return figure;
}

void diagnostics_create(Run *run, const Cases *cases, List methods, Diagnostics *d) {
  /* Matrix-free, every rule that fails would grow the projection to its limit. */
  const bool skip = option_flag(run, "no-diagnostics") || cases->matrix_free;
  *d = (Diagnostics){skip ? NULL : find_method(run, methods), .cases = cases};
  if (!d->method) return;
  d->curves = table_create(run, "curves.csv",
                           "kernel,h,method,parameter,residual,norm,gcv,err_f,curvature");
  d->picks =
      table_create(run, "picks.csv", "kernel,h,method,parameter,residual,norm,gcv,err_f,status");
  d->picard =
      table_create(run, "picard.csv",
                   "kernel,h,j,sigma,data,solution,exact,tikhonov,filter_ratio,filter_diagonal");
  d->by_parameter[0] = curve_figure(run, d, "lcurve", "lcurve");
  d->by_parameter[1] = curve_figure(run, d, "gcv", "gcv");
  if (cases->has_exact) d->by_parameter[2] = curve_figure(run, d, "parameter", "err_f");
  d->by_index[0] = figure_create(run, "picard", "picard.gp");
  d->by_index[1] = figure_create(run, "factors", "factors.gp");
  figure_number(d->by_index[0], "has_exact", cases->has_exact);
  figure_number(d->by_index[1], "has_filter", cases->item->poisson != NULL);
}

static void begin_row(Table *table, const Case *c, const char *method) {
  table_text(table, c->kernel);
  TABLE_NUMBERS(table, c->h);
  if (method) table_text(table, method);
}

static PetscErrorCode add_curve(const Diagnostics *d, const Case *c, IbsRegularizer r) {
  const int first = table_rows(d->curves);
  const IbsCurve *curve;
  PetscCall(IbsRegularizerGetCurve(r, d->method, &curve));
  for (PetscInt i = 0; i < curve->count; i++) {
    begin_row(d->curves, c, d->method);
    TABLE_NUMBERS(d->curves, curve->parameter[i], curve->residual[i], curve->norm[i], curve->gcv[i],
                  curve->error[i], curve->curvature[i]);
  }
  for (int i = 0; i < LENGTH(d->by_parameter) && d->by_parameter[i]; i++)
    figure_series(d->by_parameter[i],
                  (Series){c->label, c->style, first, table_rows(d->curves) - 1});
  return 0;
}

static PetscErrorCode add_picks(Run *run, const Diagnostics *d, const Case *c, IbsRegularizer r,
                                Vec f) {
  const char *rule = "", *description;
  for (PetscInt i = 0; !IbsRegularizerGetRule(i, &rule, &description) && rule; i++) {
    if (!rule_applies(d->cases, rule)) continue;
    const char *method = run_format(run, "%s:%s", d->method, rule);
    const IbsChoice *choice;
    PetscCall(IbsRegularizerSolve(r, method, f, &choice));
    begin_row(d->picks, c, method);
    TABLE_NUMBERS(d->picks, choice->parameter, choice->residual, choice->norm, choice->gcv,
                  choice->error);
    table_text(d->picks, choice->status);
  }
  return 0;
}

static PetscErrorCode add_picard(const Diagnostics *d, const Case *c, IbsRegularizer r, Vec f) {
  const int first = table_rows(d->picard);
  const IbsChoice *choice;
  const IbsPicard *p;
  PetscCall(IbsRegularizerSolve(r, "tikhonov:auto", f, &choice));
  PetscCall(IbsRegularizerGetPicard(r, &p));
  for (PetscInt j = 0; j < p->count; j++) {
    begin_row(d->picard, c, NULL);
    TABLE_NUMBERS(d->picard, j + 1, p->sigma[j], p->data[j], p->data[j] / p->sigma[j], p->exact[j],
                  pow(p->sigma[j] / hypot(p->sigma[j], choice->parameter), 2), p->filter_ratio[j],
                  p->filter_diagonal[j]);
  }
  for (int i = 0; i < LENGTH(d->by_index); i++)
    figure_series(d->by_index[i], (Series){c->label, c->style, first, table_rows(d->picard) - 1});
  return 0;
}

PetscErrorCode diagnostics_add(Run *run, const Diagnostics *d, const Case *c, IbsRegularizer r,
                               Vec f) {
  if (!d->method) return 0;
  run_progress(run, "%s: diagnostics", c->label);
  PetscCall(add_curve(d, c, r));
  PetscCall(add_picks(run, d, c, r, f));
  return add_picard(d, c, r, f);
}
