#include "flow/surface.h"

void surface_create(Run *run, Results *r) {
  r->surface =
      table_create(run, "surface.csv",
                   "kernel,h,body,side,k,s,x,y,cp,cf,trusted,ds,nx,ny,xc,angle,upper,cf_aft");
  r->separation = table_create(run, "separation.csv", "kernel,h,body,side,s,x,y,kind");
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

static void warn(Run *run, const Results *r, const Job *job, const IbsLoadsInfo *loads) {
  run_warn(run, "%s: noise %.3g raw %.3g layer %.3g", job->label, loads->noise, loads->raw_noise,
           loads->layer_cells);
  (void)r;
}

void surface_add(Run *run, Results *r, const Job *job, const IbsLoadsInfo *loads) {
  for (const IbsLoadsSide *side = loads->side; side < loads->side + loads->sides; side++) {
    tabulate_side(r->surface, job, side);
    tabulate_separations(r->separation, job, side);
  }
  warn(run, r, job, loads);
}
