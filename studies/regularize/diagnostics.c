/* The tables and figures that show why each rule chose as it did. */
#include "regularize/diagnostics.h"

#include "output/table.h"

const char *diagnostics_method(Run *run, const Cases *cases, List methods) {
  PetscInt index;
  /* Matrix-free, every rule that fails would grow the projection to its limit. */
  if (option_flag(run, "no-diagnostics") || cases->matrix_free) return NULL;
  if (IbsRegularizerPickCurve(methods.count, methods.item, &index) || index < 0) return NULL;
  return run_format(run, "%.*s", (int)strcspn(methods.item[index], ":"), methods.item[index]);
}

/* The library knows what each rule needs, and here its refusal is no error. */
bool method_applies(IbsRegularizer regularizer, const char *method) {
  if (PetscPushErrorHandler(PetscReturnErrorHandler, NULL)) return false;
  const PetscErrorCode refused = IbsRegularizerCheck(regularizer, method);
  return !PetscPopErrorHandler() && !refused;
}

static Figure *curve_figure(Run *run, const Diagnostics *d, const char *name, const char *kind) {
  Figure *figure = figure_create(run, name, "curves.gp");
  figure_text(figure, "kind", kind);
  figure_text(figure, "method", d->method);
  return figure;
}

void diagnostics_create(Run *run, const Cases *cases, List methods, const char *error_column,
                        Diagnostics *d) {
  *d = (Diagnostics){.method = diagnostics_method(run, cases, methods)};
  if (!d->method) return;
  d->curves =
      table_create(run, "curves.csv",
                   "kernel,h,method,parameter,residual,norm,gcv,err_f,curvature,spacing,err_f2");
  d->picks = table_create(
      run, "picks.csv", "kernel,h,method,parameter,residual,norm,gcv,err_f,status,spacing,err_f2");
  d->picard = table_create(
      run, "picard.csv",
      "kernel,h,j,sigma,data,solution,exact,tikhonov,filter_ratio,filter_diagonal,spacing");
  d->by_parameter[0] = curve_figure(run, d, "lcurve", "lcurve");
  d->by_parameter[1] = curve_figure(run, d, "gcv", "gcv");
  if (cases->has_exact) d->by_parameter[2] = curve_figure(run, d, "parameter", error_column);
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

static PetscErrorCode add_curve(const Diagnostics *d, const Case *c, IbsRegularizer regularizer) {
  const int first = table_rows(d->curves);
  const IbsCurve *curve;
  PetscCall(IbsRegularizerGetCurve(regularizer, d->method, &curve));
  for (PetscInt i = 0; i < curve->count; i++) {
    begin_row(d->curves, c, d->method);
    TABLE_NUMBERS(d->curves, curve->parameter[i], curve->residual[i], curve->norm[i], curve->gcv[i],
                  curve->error[i], curve->curvature[i], c->spacing, curve->error2[i]);
  }
  for (int i = 0; i < LENGTH(d->by_parameter) && d->by_parameter[i]; i++)
    figure_series(d->by_parameter[i], (Series){.name = c->label,
                                               .style = c->style,
                                               .first = first,
                                               .last = table_rows(d->curves) - 1});
  return 0;
}

static PetscErrorCode add_picks(Run *run, const Diagnostics *d, const Case *c,
                                IbsRegularizer regularizer, Vec f) {
  const bool is_first_case = table_rows(d->picks) == 0;
  const char *rule = "", *description, *rules = "";
  for (PetscInt i = 0; !IbsRegularizerGetAnyRule(i, &rule, &description) && rule; i++) {
    const char *method = run_format(run, "%s:%s", d->method, rule);
    const IbsChoice *choice;
    if (!method_applies(regularizer, method)) continue;
    rules = run_format(run, "%s %s", rules, rule);
    PetscCall(IbsRegularizerSolve(regularizer, method, f, &choice));
    begin_row(d->picks, c, method);
    TABLE_NUMBERS(d->picks, choice->parameter, choice->residual, choice->norm, choice->gcv,
                  choice->error);
    table_text(d->picks, choice->status);
    TABLE_NUMBERS(d->picks, c->spacing, choice->error2);
  }
  if (!is_first_case) return 0;
  for (int i = 0; i < LENGTH(d->by_parameter) && d->by_parameter[i]; i++)
    figure_text(d->by_parameter[i], "rules", rules + strspn(rules, " "));
  return 0;
}

static PetscErrorCode add_picard(Run *run, const Diagnostics *d, const Case *c,
                                 IbsRegularizer regularizer, Vec f) {
  const int first = table_rows(d->picard);
  const IbsChoice *choice;
  const IbsPicard *picard;
  PetscCall(IbsRegularizerSolve(regularizer, "tikhonov:auto", f, &choice));
  /* With a penalty of the user's, Tikhonov's method is no filter on A's own singular values. */
  const double lambda = option_given(run, "penalty") ? NAN : choice->parameter;
  PetscCall(IbsRegularizerGetPicard(regularizer, &picard));
  for (PetscInt j = 0; j < picard->count; j++) {
    begin_row(d->picard, c, NULL);
    TABLE_NUMBERS(d->picard, j + 1, picard->sigma[j], picard->data[j],
                  picard->data[j] / picard->sigma[j], picard->exact[j],
                  pow(picard->sigma[j] / hypot(picard->sigma[j], lambda), 2),
                  picard->filter_ratio[j], picard->filter_diagonal[j], c->spacing);
  }
  for (int i = 0; i < LENGTH(d->by_index); i++)
    figure_series(d->by_index[i], (Series){.name = c->label,
                                           .style = c->style,
                                           .first = first,
                                           .last = table_rows(d->picard) - 1});
  return 0;
}

PetscErrorCode diagnostics_add(Run *run, const Diagnostics *d, const Case *c,
                               IbsRegularizer regularizer, Vec f) {
  if (!d->method) return 0;
  run_progress(run, "%s: diagnostics", c->label);
  PetscCall(add_curve(d, c, regularizer));
  PetscCall(add_picks(run, d, c, regularizer, f));
  return add_picard(run, d, c, regularizer, f);
}
