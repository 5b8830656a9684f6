/* Pictures of the fields about the bodies. */
#include "flow/job.h"

enum { MOST_COLUMNS = 600 }; /* of a picture */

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

/* A circle that only spins is left hollow, since the fluid inside is half of its story. */
void pictures_add_bodies(Figure *figure, const Job *job, int base) {
  const IbsPoints *p = job->info->points;
  figure_number(figure, "filled", !job->info->has_exact);
  for (PetscInt b = 0; b < p->bodies; b++)
    figure_series(figure, (Series){.name = "",
                                   .style = p->closed[b],
                                   .first = (int)(base + p->first[b]),
                                   .last = (int)(base + p->first[b + 1]) - 1});
}

/* Each series is a body's rows of stress.csv. */
static Figure *create_figure(Run *run, const Results *r, const Job *job, const char *name) {
  Figure *figure = figure_create(run, name, run_format(run, "%s.gp", name));
  figure_text(figure, "subject",
              run_format(run, "%s, t = %.4g", job->label, job->steps * job->info->dt));
  pictures_add_bodies(figure, job, table_rows(r->stress) - (int)job->info->points->count);
  return figure;
}

typedef struct {
  double left, right, bottom, top;
} Box;

static Box box_of_points(const IbsPoints *p) {
  Box box = {.left = INFINITY, .right = -INFINITY, .bottom = INFINITY, .top = -INFINITY};
  for (PetscInt k = 0; k < p->count; k++) {
    box.left = fmin(box.left, p->x[k]);
    box.right = fmax(box.right, p->x[k]);
    box.bottom = fmin(box.bottom, p->y[k]);
    box.top = fmax(box.top, p->y[k]);
  }
  return box;
}

/* Nodes h apart over a box, with `room` around it and the `wake` past that, as far as they lie
 * `within` a grid. */
static IbsGrid surround(Box box, double room, double wake, const IbsGrid *within, double h) {
  const double left = fmax(box.left - room, within->x0),
               bottom = fmax(box.bottom - room, within->y0);
  const double right = fmin(box.right + room + wake, within->x0 + (within->nx - 1) * within->h);
  const double top = fmin(box.top + room, within->y0 + (within->ny - 1) * within->h);
  return (IbsGrid){.nx = (PetscInt)((right - left) / h) + 1,
                   .ny = (PetscInt)((top - bottom) / h) + 1,
                   .x0 = left,
                   .y0 = bottom,
                   .h = h};
}

PetscErrorCode pictures_cover_wake(const Job *job, int most, IbsGrid *lattice) {
  const IbsGrid *fine = &job->info->grid;
  IbsGrid widest;
  PetscCall(IbsFlowGetGrid(job->flow, job->info->levels - 1, &widest));
  const double width = fmin((job->info->stream > 0 ? 3 : 1) * (fine->nx - 1) * fine->h,
                            widest.x0 + (widest.nx - 1) * widest.h - fine->x0);
  const double height = (fine->ny - 1) * fine->h;
  const double h = fmax(fine->h, fmax(width, height) / most);
  *lattice = (IbsGrid){.nx = (PetscInt)(width / h) + 1,
                       .ny = (PetscInt)(height / h) + 1,
                       .x0 = fine->x0,
                       .y0 = fine->y0,
                       .h = h};
  return 0;
}

/* One picture has the whole wake. A closer one has the bodies, and as much again of their wake. */
static PetscErrorCode draw_vorticity(Run *run, const Results *r, const Job *job) {
  const IbsGrid *fine = &job->info->grid;
  IbsGrid wake;
  PetscCall(pictures_cover_wake(job, MOST_COLUMNS, &wake));
  Figure *figure = create_figure(run, r, job, "vorticity");
  PetscCall(tabulate(run, job, IBS_FLOW_VORTICITY, 0, &wake,
                     table_create(run, "vorticity.csv", "x,y,vorticity")));
  if (job->info->has_exact) return 0;

  const Box box = box_of_points(job->info->points);
  const double size = fmax(box.right - box.left, box.top - box.bottom);
  const IbsGrid near = surround(box, size / 4, r->streams ? 0.75 * size : 0, fine,
                                fmax(fine->h / 2, 2.25 * size / (0.5 * MOST_COLUMNS)));
  figure_number(figure, "has_near", true);
  return tabulate(run, job, IBS_FLOW_VORTICITY, 0, &near,
                  table_create(run, "vorticity_near.csv", "x,y,vorticity"));
}

/* The wake that shows is as long as the bubble behind a cylinder at Re 40. */
static IbsGrid cover_near_wake(const Results *r, const Job *job, const IbsGrid *widest) {
  const Box box = box_of_points(job->info->points);
  const double width = box.right - box.left, height = box.top - box.bottom;
  const double room = (fmax(width, height) + height) / 4, wake = r->streams ? 2.2 * height : 0;
  const double longest = fmax(width + wake, height) + 2 * room;
  return surround(box, room, wake, widest, fmax(job->info->grid.h, longest / (0.5 * MOST_COLUMNS)));
}

/* The streamfunction is counted from the first body's. */
static PetscErrorCode draw_streamlines(Run *run, const Results *r, const Job *job,
                                       const IbsGrid *widest) {
  const IbsPoints *p = job->info->points;
  const IbsGrid picture = cover_near_wake(r, job, widest);
  double wall = 0, psi;
  for (PetscInt k = 0; k < p->first[1]; k++) {
    const IbsGrid point = {.nx = 1, .ny = 1, .x0 = p->x[k], .y0 = p->y[k], .h = 1};
    PetscCall(IbsFlowSample(job->flow, IBS_FLOW_STREAMFUNCTION, 0, &point, &psi));
    wall += psi / p->first[1];
  }
  Figure *figure = create_figure(run, r, job, "streamlines");
  figure_number(figure, "across", picture.nx);
  if (job->info->moves) figure_number(figure, "moves", true);
  return tabulate(run, job, IBS_FLOW_STREAMFUNCTION, wall, &picture,
                  table_create(run, "streamlines.csv", "x,y,streamfunction"));
}

PetscErrorCode pictures_draw(Run *run, const Results *results, const Job *job) {
  IbsGrid widest;
  PetscCall(IbsFlowGetGrid(job->flow, job->info->levels - 1, &widest));
  PetscCall(draw_vorticity(run, results, job));
  return draw_streamlines(run, results, job, &widest);
}
