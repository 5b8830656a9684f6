/* Pictures of the fields about the bodies. */
#include "flow/job.h"

/* Nodes over a box, no finer than the flow's own, and at most `most` along a side. */
static IbsGrid cover(const Job *job, double x0, double y0, double width, double height, int most) {
  const double h = fmax(job->info->grid.h, fmax(width, height) / most);
  return (IbsGrid){.nx = (PetscInt)(width / h) + 1,
                   .ny = (PetscInt)(height / h) + 1,
                   .x0 = x0,
                   .y0 = y0,
                   .h = h};
}

/* Tabulates a field, less `level`. */
static PetscErrorCode tabulate(Run *run, const Job *job, IbsFlowField field, double level,
                               const IbsGrid *g, Table *table) {
  double *values = run_allocate(run, (size_t)g->nx * g->ny, sizeof *values);
  PetscCall(IbsFlowSample(job->flow, field, PETSC_DECIDE, g, values));
  for (PetscInt j = 0; j < g->ny; j++)
    for (PetscInt i = 0; i < g->nx; i++)
      TABLE_NUMBERS(table, g->x0 + i * g->h, g->y0 + j * g->h, values[j * g->nx + i] - level);
  return 0;
}

/* Each series is a body's rows of stress.csv. */
static Figure *create_figure(Run *run, const Results *r, const Job *job, const char *name) {
  const IbsPoints *p = job->info->points;
  const PetscInt base = table_rows(r->stress) - p->count;
  Figure *figure = figure_create(run, name, run_format(run, "%s.gp", name));
  figure_text(figure, "subject",
              run_format(run, "%s, t = %.4g", job->label, job->steps * job->info->dt));
  figure_number(figure, "streams", r->streams);
  for (PetscInt b = 0; b < p->bodies; b++)
    figure_series(figure, (Series){.name = "",
                                   .style = p->closed[b],
                                   .first = (int)(base + p->first[b]),
                                   .last = (int)(base + p->first[b + 1]) - 1});
  return figure;
}

/* The picture is the finest box, and in a stream as much of the wake as the levels hold, up to
 * three boxes in all. */
static PetscErrorCode draw_vorticity(Run *run, const Results *r, const Job *job,
                                     const IbsGrid *widest) {
  enum { MOST_COLUMNS = 600 };
  const IbsGrid *fine = &job->info->grid;
  const double width = fmin((r->streams ? 3 : 1) * (fine->nx - 1) * fine->h,
                            widest->x0 + (widest->nx - 1) * widest->h - fine->x0);
  const IbsGrid picture =
      cover(job, fine->x0, fine->y0, width, (fine->ny - 1) * fine->h, MOST_COLUMNS);
  create_figure(run, r, job, "vorticity");
  return tabulate(run, job, IBS_FLOW_VORTICITY, 0, &picture,
                  table_create(run, "vorticity.csv", "x,y,vorticity"));
}

/* The bodies' box, with room around it and for the near wake, as far as the levels reach. */
static IbsGrid cover_bodies(const Results *r, const Job *job, const IbsGrid *widest) {
  enum { MOST_COLUMNS = 300 };
  const IbsPoints *p = job->info->points;
  double x0 = INFINITY, x1 = -INFINITY, y0 = INFINITY, y1 = -INFINITY;
  for (PetscInt k = 0; k < p->count; k++) {
    x0 = fmin(x0, p->x[k]);
    x1 = fmax(x1, p->x[k]);
    y0 = fmin(y0, p->y[k]);
    y1 = fmax(y1, p->y[k]);
  }
  const double room = (fmax(x1 - x0, y1 - y0) + (y1 - y0)) / 4;
  const double wake = r->streams ? 2.2 * (y1 - y0) : 0;
  x0 = fmax(x0 - room, widest->x0);
  x1 = fmin(x1 + room + wake, widest->x0 + (widest->nx - 1) * widest->h);
  y0 = fmax(y0 - room, widest->y0);
  y1 = fmin(y1 + room, widest->y0 + (widest->ny - 1) * widest->h);
  return cover(job, x0, y0, x1 - x0, y1 - y0, MOST_COLUMNS);
}

/* The streamfunction is counted from the first body's. */
static PetscErrorCode draw_streamlines(Run *run, const Results *r, const Job *job,
                                       const IbsGrid *widest) {
  const IbsPoints *p = job->info->points;
  const IbsGrid picture = cover_bodies(r, job, widest);
  double wall = 0, psi;
  for (PetscInt k = 0; k < p->first[1]; k++) {
    const IbsGrid point = {.nx = 1, .ny = 1, .x0 = p->x[k], .y0 = p->y[k], .h = 1};
    PetscCall(IbsFlowSample(job->flow, IBS_FLOW_STREAMFUNCTION, 0, &point, &psi));
    wall += psi / p->first[1];
  }
  figure_number(create_figure(run, r, job, "streamlines"), "across", picture.nx);
  return tabulate(run, job, IBS_FLOW_STREAMFUNCTION, wall, &picture,
                  table_create(run, "streamlines.csv", "x,y,streamfunction"));
}

PetscErrorCode pictures_draw(Run *run, const Results *results, const Job *job) {
  IbsGrid widest;
  PetscCall(IbsFlowGetGrid(job->flow, job->info->levels - 1, &widest));
  PetscCall(draw_vorticity(run, results, job, &widest));
  return draw_streamlines(run, results, job, &widest);
}
