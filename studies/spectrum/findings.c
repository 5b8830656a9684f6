#include "spectrum/findings.h"

#include "output/table.h"

Tables findings_create_tables(Run *run) {
  Tables tables = {0};
  tables.values = table_create(run, "spectrum.csv",
                               "kernel,h,j,sigma,sigma_error,cluster,alpha_exact,alpha,"
                               "alpha_filtered,envelope_exact,envelope,envelope_filtered,"
                               "alpha_floor,spacing,sigma_predicted,regime,wavenumber,sigma_scaled,"
                               "sigma_uncorrected");
  tables.decay =
      table_create(run, "decay.csv",
                   "kernel,h,smoothness,condition,in_span,tail_exact,tail,tail_filtered,"
                   "tail_floor,count,sigma_first,sigma_last,spacing,rate,ripple,"
                   "rate_first,rate_last,law_miss,condition_uncorrected,law_power,blurred");
  return tables;
}

/* The projection whose round-off the tables give. */
static const IbsProjection *leading_source(const Findings *found) {
  return found->alpha[found->alpha[EXACT] ? EXACT : COMPUTED];
}

static const char *regime(const IbsLawInfo *law, PetscInt index) {
  if (!law) return "";
  return index < law->roll_off ? "power" : index < law->aliasing ? "roll-off" : "aliasing";
}

/* The values run through the waves from none to the shortest that the points can carry. On a curve
 * those fill an interval of wavenumbers, and on a surface a disc, with as many waves as points.
 * This is the wavenumber times ds, once a `share` of the values has passed. */
static double radians_per_point(int dimension, double share) {
  return dimension == 3 ? sqrt(4 * M_PI * share) : share * M_PI;
}

/* Against the wavenumber, and over the subject's units, the values of all grids fall on one curve.
 */
static void tabulate_values(const Subject *subject, const Case *c, const Findings *found,
                            Table *table) {
  const IbsSpectrumInfo *measured = found->measured;
  const IbsProjection *const *alpha = found->alpha, *leading = leading_source(found);
  const double spacing = c->points && subject->scaled ? case_mean_spacing(c) : NAN;
  const int dimension = c->points ? (int)c->points->dimension : 2;
  const double measure = pow(spacing, dimension - 1); /* of a point, in cells */
  const double unit =
      isnan(spacing) ? NAN : pow(c->h, subject->h_power) * pow(measure, subject->measure_power);
  for (PetscInt j = 0; j < measured->count; j++) {
    table_text(table, c->kernel);
    TABLE_NUMBERS(table, c->h, j + 1, measured->sigma[j], measured->error[j], measured->cluster[j]);
    for (int i = 0; i < SOURCES; i++) TABLE_NUMBERS(table, alpha[i] ? alpha[i]->alpha[j] : NAN);
    for (int i = 0; i < SOURCES; i++) TABLE_NUMBERS(table, alpha[i] ? alpha[i]->envelope[j] : NAN);
    TABLE_NUMBERS(table, leading ? leading->floor[j] : NAN, c->spacing,
                  found->law ? found->law->sigma[j] : NAN);
    table_text(table, regime(found->law, j));
    TABLE_NUMBERS(table, radians_per_point(dimension, (j + 0.5) / measured->total) / spacing,
                  measured->sigma[j] / unit,
                  found->uncorrected ? found->uncorrected->sigma[j] : NAN);
  }
}

static int count_blurred(const IbsSpectrumInfo *info) {
  int blurred = 0;
  for (PetscInt j = 0; j < info->count; j++) blurred += info->error[j] >= 0.01 * info->sigma[j];
  return blurred;
}

static double condition(const IbsSpectrumInfo *info) {
  return info && info->count == info->total ? info->sigma[0] / info->sigma[info->count - 1] : NAN;
}

static void tabulate_decay(const Case *c, const Findings *found, Table *table) {
  const IbsSpectrumInfo *measured = found->measured;
  const IbsProjection *const *alpha = found->alpha, *leading = leading_source(found);
  const IbsLawFit *fit = &found->fit;
  const bool whole = measured->count == measured->total, has_rate = !isnan(fit->rate);
  table_text(table, c->kernel);
  TABLE_NUMBERS(table, c->h, c->smoothness, condition(measured),
                whole && leading ? leading->in_span : NAN);
  for (int i = 0; i < SOURCES; i++) TABLE_NUMBERS(table, alpha[i] ? alpha[i]->tail : NAN);
  TABLE_NUMBERS(table, leading ? leading->tail_floor : NAN, measured->count, measured->sigma[0],
                measured->sigma[measured->count - 1], c->spacing, fit->rate, found->ripple,
                has_rate ? (double)fit->first : NAN, has_rate ? (double)fit->last : NAN, fit->miss,
                condition(found->uncorrected), found->law ? found->law->power : NAN,
                count_blurred(measured));
}

void findings_tabulate(const Subject *subject, const Case *c, const Findings *found,
                       Tables tables) {
  tabulate_values(subject, c, found, tables.values);
  tabulate_decay(c, found, tables.decay);
}

void findings_warn(Run *run, const Case *c, const Findings *found) {
  const IbsProjection *exact = found->alpha[EXACT];
  const int blurred = count_blurred(found->measured);
  if (blurred)
    run_warn(run, "%s: %d singular values are not known to 1 %% (see sigma_error)%s", c->label,
             blurred, leading_source(found) ? ", nor are their alphas" : "");
  if (!blurred && exact && exact->tail < 3 * exact->tail_floor)
    run_warn(run, "%s: tail_exact is down to round-off (%.1e), so it is only an upper bound",
             c->label, exact->tail_floor);
  if (exact && exact->leading > 0 && !isnan(exact->tail))
    run_note(
        run,
        "The source has next to no alpha_1, so tails are measured against its leading alpha_j.");
  if (found->uncorrected && count_blurred(found->uncorrected))
    run_warn(run, "%s: the last %d of sigma_uncorrected are not known to 1 %%", c->label,
             count_blurred(found->uncorrected));
}

static bool has_numbers(const Table *table, const char *column) {
  for (int row = 0; row < table_rows(table); row++)
    if (!isnan(table_number(table, row, column))) return true;
  return false;
}

void findings_summarize(Run *run, const Cases *cases, Tables tables) {
  static const struct {
    const char *column, *meaning;
  } glossary[] = {
      {.column = "condition", .meaning = "condition: sigma_first over the last value"},
      {.column = "condition_uncorrected",
       .meaning = "condition_uncorrected: that of the first kind"},
      {.column = "rate", .meaning = "rate: slope of log sigma_j against log j in the power law"},
      {.column = "law_miss",
       .meaning = "law_miss: worst relative error of the predicted sigma_j, from j = 20 to 0.9 of "
                  "the count"},
      {.column = "ripple", .meaning = "ripple: how much the kernel's error varies across a cell"},
      {.column = "tail",
       .meaning = "tail: RMS of the later half of alpha_j over alpha_1, for the exact, computed "
                  "and filtered source"}};
  const char *last = has_numbers(tables.decay, "condition") ? "condition" : "sigma_last";
  const char *line = "";
  for (int i = 0; i < LENGTH(glossary); i++)
    if (has_numbers(tables.decay, glossary[i].column))
      line = run_format(run, "%s%s%s", line, *line ? "; " : "", glossary[i].meaning);
  if (*line) table_explain(tables.decay, line);
  table_print(tables.decay,
              cases_columns(run, cases,
                            run_format(run,
                                       "h,count,sigma_first,%s,condition_uncorrected,rate,law_miss,"
                                       "ripple,tail_exact,tail,tail_filtered",
                                       last)));
}

PetscErrorCode findings_fit_orders(Run *run, const Cases *cases, Tables *tables) {
  static const char *const columns[] = {"condition", "condition_uncorrected"};
  if (cases->grids == 1 || !has_numbers(tables->decay, "condition")) return 0;
  tables->orders =
      table_create(run, "orders.csv", "kernel,spacing,condition,condition_uncorrected");
  for (int first = 0; first < cases->count; first += cases->grids) {
    bool blurred = false;
    for (int row = first; row < first + cases->grids; row++)
      blurred |= table_number(tables->decay, row, "blurred") > 0;
    table_text(tables->orders, cases->item[first].kernel);
    TABLE_NUMBERS(tables->orders, cases_family_spacing(cases, &cases->item[first]));
    for (int i = 0; i < LENGTH(columns); i++) {
      double order;
      PetscCall(
          table_fit_order(tables->decay, first, first + cases->grids - 1, 1, columns[i], &order));
      TABLE_NUMBERS(tables->orders, blurred ? NAN : order);
    }
  }
  run_say(run, "Fitted orders in h:\n");
  table_explain(tables->orders, "p in condition ~ h^p");
  table_print(tables->orders, cases_columns(run, cases, "condition,condition_uncorrected"));
  return 0;
}
