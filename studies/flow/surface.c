#include "flow/surface.h"

void surface_create(Run *run, Results *r) {
  r->surface =
      table_create(run, "surface.csv",
                   "kernel,h,body,side,k,s,x,y,cp,cf,trusted,ds,nx,ny,xc,angle,upper,cf_aft");
  r->separation = table_create(run, "separation.csv", "kernel,h,body,side,s,x,y,kind");
  table_save_if_empty(r->separation);
  r->loads = figure_create(run, "surface", "surface.gp");
}

static void start_row(Table *table, const Job *job, const IbsLoadsSide *side) {
  table_text(table, job->kernel);
  TABLE_NUMBERS(table, job->h, side->body);
  table_text(table, side->name);
}

static void tabulate_side(Table *table, const Job *job, const IbsLoadsSide *side) {
  const IbsPoints *p = job->info->points;
  for (PetscInt k = p->first[side->body], i = 0; k < p->first[side->body + 1]; k++, i++) {
    const IbsStation *station = &side->station[i];
    start_row(table, job, side);
    TABLE_NUMBERS(table, i, p->s[k], p->x[k], p->y[k], side->cp[i], side->cf[i], side->trusted[i]);
    TABLE_NUMBERS(table, p->ds[k], p->nx[k], p->ny[k]);
    TABLE_NUMBERS(table, station->chordwise, station->degrees, station->upper,
                  station->aft * side->cf[i]);
  }
}

static void tabulate_separations(Table *table, const Job *job, const IbsLoadsSide *side) {
  for (const IbsSeparation *at = side->separation; at < side->separation + side->separations;
       at++) {
    start_row(table, job, side);
    TABLE_NUMBERS(table, at->s, at->x, at->y);
    table_text(table, at->separates ? "separation" : "attachment");
  }
}

/* An empty list would read as attached flow. Near the nose the flow may run forward and still be
 * attached, since the stagnation point need not be there. */
static void note_unlisted_separation(Run *run, const Job *job, const IbsLoadsSide *side) {
  const double past_the_nose = 0.25;
  const PetscInt *first = job->info->points->first;
  bool reversed = false;
  for (PetscInt i = 0; i < side->separations; i++)
    if (side->separation[i].separates) return;
  for (PetscInt i = 0; i < first[side->body + 1] - first[side->body]; i++)
    reversed |= side->trusted[i] && side->station[i].chordwise > past_the_nose &&
                side->station[i].aft * side->cf[i] < 0;
  if (reversed && !job->info->has_exact && !job->info->moves)
    run_note(
        run,
        "%s: the flow runs forward along part of body %d, but leaves the wall where the points "
        "are not trusted, so separation.csv lacks that place.",
        job->label, (int)side->body);
}

static void warn(Run *run, const Results *r, const Job *job, const IbsLoadsInfo *loads) {
  const double still_noisy = 0.2; /* smoothed noise is less rough, but as wrong */
  if (loads->layer_cells < 1)
    run_warn(run,
             "%s: the boundary layer is under-resolved at t = %.4g, only %.3g of a cell thick; "
             "stresses need --dx %.2g or finer",
             job->label, job->steps * job->info->dt, loads->layer_cells,
             job->h * loads->layer_cells / 2);
  if (loads->raw_noise <= 1 && loads->noise <= still_noisy) return;
  run_warn(run, "%s: the %s is mostly noise; for surface stresses, %s", job->label,
           loads->noise > still_noisy ? "stress" : "raw stress",
           r->forcing == IBS_FORCING_CORRECTED ? "use a finer --dx or a smoother --kernel"
                                               : "use --forcing corrected");
}

static void draw_side(const Results *r, const Job *job, const IbsLoadsSide *side, int first) {
  figure_series(r->loads, (Series){.name = job->label,
                                   .style = job->style,
                                   .first = first,
                                   .last = table_rows(r->surface) - 1});
  figure_series_number(r->loads, "part", side->body);
  figure_series_number(r->loads, "slender", side->slender);
}

void surface_add(Run *run, Results *r, const Job *job, const IbsLoadsInfo *loads) {
  for (const IbsLoadsSide *side = loads->side; side < loads->side + loads->sides; side++) {
    const int first = table_rows(r->surface);
    tabulate_side(r->surface, job, side);
    if (job->finest) draw_side(r, job, side, first);
    tabulate_separations(r->separation, job, side);
    if (!run->whole) note_unlisted_separation(run, job, side);
  }
  if (!run->whole) warn(run, r, job, loads); /* the paper's cases are noisy on purpose */
}

void surface_summarize(Run *run, const Results *r) {
  int trusted = 0;
  for (int row = 0; row < table_rows(r->surface); row++)
    trusted += (int)table_number(r->surface, row, "trusted");
  run_note(run,
           "surface.csv and the figure 'surface' have C_p and C_f. Of their %d points, %d can be "
           "trusted%s.",
           table_rows(r->surface), trusted,
           trusted < table_rows(r->surface) ? "; a smaller --dx resolves more" : "");
}
