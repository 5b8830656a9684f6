#include "spectrum/vectors.h"

#include "output/figure.h"
#include "output/table.h"

/* A finer grid is thinned to this many nodes a side, which a page cannot show more of. */
enum { MOST_NODES = 400, MOST_VECTORS = 12 };

PetscErrorCode vectors_read(Run *run, Vectors *vectors) {
  List list = {0};
  PetscCall(option_list(run, "vectors", &list));
  REQUIRE(list.count <= MOST_VECTORS, "--vectors: %d are too many for one figure; list %d at most",
          list.count, MOST_VECTORS);
  *vectors = (Vectors){.count = list.count,
                       .index = run_allocate(run, (size_t)list.count, sizeof(PetscInt))};
  for (int i = 0; i < list.count; i++)
    PetscCall(parse_integer("vectors", list.item[i], 1, PETSC_MAX_INT, &vectors->index[i]));
  return 0;
}

void vectors_create_tables(Run *run, Vectors *vectors) {
  const char *z = run->is_3d ? ",z" : "";
  vectors->left =
      table_create(run, "vectors_u.csv", run_format(run, "kernel,h,j,arc,x,y,u,spacing%s", z));
  vectors->right =
      table_create(run, "vectors_v.csv", run_format(run, "kernel,h,j,arc,x,y,v,spacing%s", z));
}

PetscErrorCode vectors_check(const Vectors *vectors, PetscInt available, const char *label) {
  for (int i = 0; i < vectors->count; i++)
    REQUIRE(vectors->index[i] <= available, "--vectors: %d is past the %d values found for %s",
            (int)vectors->index[i], (int)available, label);
  return 0;
}

static PetscErrorCode tabulate_on_surface(Run *run, const Case *c, PetscInt j, Vec vector,
                                          Table *table) {
  const IbsPoints *points = c->info ? c->info->points : NULL;
  const double *values;
  PetscInt count;
  PetscCall(VecGetSize(vector, &count));
  PetscCall(run_gather(run, vector, &values));
  const double *arc = case_positions(run, c, count);
  for (PetscInt k = 0; k < count; k++) {
    table_text(table, c->kernel);
    TABLE_NUMBERS(table, c->h, j, arc[k], points ? points->x[k] : NAN, points ? points->y[k] : NAN,
                  values[k], c->spacing);
    if (points && points->z) TABLE_NUMBERS(table, points->z[k]);
  }
  return 0;
}

/* A 3-D field is shown by its middle plane. */
static PetscErrorCode tabulate_on_grid(Run *run, const Case *c, PetscInt j, Vec vector,
                                       Table *table) {
  const IbsGrid3D *g = &c->info->grid3d;
  const PetscInt plane = g->nz / 2;
  const PetscInt step = (PetscMax(g->nx, g->ny) + MOST_NODES - 1) / MOST_NODES;
  const double *values;
  PetscCall(run_gather(run, vector, &values));
  for (PetscInt row = 0; row < g->ny; row += step) {
    for (PetscInt i = 0; i < g->nx; i += step) {
      table_text(table, c->kernel);
      TABLE_NUMBERS(table, c->h, j, NAN, g->x0 + i * g->h, g->y0 + row * g->h,
                    values[(plane * g->ny + row) * g->nx + i], c->spacing);
      if (run->is_3d) TABLE_NUMBERS(table, g->z0 + plane * g->h);
    }
  }
  return 0;
}

/* A case's vectors are the last rows of the tables, from `first_left` and `first_right` on. */
static void describe_figure(Run *run, const Vectors *vectors, const Cases *cases, const Case *c,
                            const char *suffix, bool on_grid, int first_left, int first_right) {
  Figure *figure = figure_create(run, run_format(run, "vectors_%s", suffix), "vectors.gp");
  const int length = (table_rows(vectors->left) - first_left) / vectors->count;
  figure_text(figure, "subject", c->label);
  figure_text(figure, "along", cases->arc_label);
  figure_number(figure, "on_grid", on_grid);
  figure_number(figure, "v_first", first_right);
  figure_number(figure, "v_end", table_rows(vectors->right));
  for (int i = 0; i < vectors->count; i++)
    figure_series(figure, (Series){.name = run_format(run, "%d", (int)vectors->index[i]),
                                   .style = c->style,
                                   .first = first_left + i * length,
                                   .last = first_left + (i + 1) * length - 1});
}

PetscErrorCode vectors_draw(Run *run, const Vectors *vectors, const Cases *cases, const Case *c,
                            Mat mat, IbsSpectrum spectrum) {
  if (!vectors->count) return 0;
  const int first_left = table_rows(vectors->left), first_right = table_rows(vectors->right);
  PetscInt rows, columns;
  Vec u, v;
  PetscCall(MatGetSize(mat, &rows, &columns));
  const bool on_grid = c->info && columns != rows;
  PetscCall(MatCreateVecs(mat, &v, &u));
  for (int i = 0; i < vectors->count; i++) {
    const PetscInt j = vectors->index[i];
    PetscCall(IbsSpectrumGetVectors(spectrum, j - 1, u, v));
    PetscCall(tabulate_on_surface(run, c, j, u, vectors->left));
    PetscCall((on_grid ? tabulate_on_grid : tabulate_on_surface)(run, c, j, v, vectors->right));
  }

  /* Scripts that were written for release 0.1.0 know the figure by its kernel's number. */
  const char *suffixes[] = {cases_file_name(run, cases, c),
                            run_format(run, "%d", (int)(c - cases->item) / cases->grids + 1)};
  for (int i = 0; i < (cases->ratios == 1 ? 2 : 1); i++)
    describe_figure(run, vectors, cases, c, suffixes[i], on_grid, first_left, first_right);
  PetscCall(VecDestroy(&u));
  return VecDestroy(&v);
}
