#include "spectrum/vectors.h"

#include "output/paraview.h"
#include "output/solid.h"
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

static void tabulate_on_surface(Run *run, const Case *c, PetscInt j, PetscInt count,
                                const double *values, Table *table) {
  const IbsPoints *points = c->info ? c->info->points : NULL;
  const double *arc = case_positions(run, c, count);
  for (PetscInt k = 0; k < count; k++) {
    table_text(table, c->kernel);
    TABLE_NUMBERS(table, c->h, j, arc[k], points ? points->x[k] : NAN, points ? points->y[k] : NAN,
                  values[k], c->spacing);
    if (points && points->z) TABLE_NUMBERS(table, points->z[k]);
  }
}

/* The plane of z that holds most of a field. The middle one would show nothing of an odd field. */
static PetscInt fullest_plane(const IbsGrid3D *g, const double *values) {
  const size_t nodes = (size_t)g->nx * g->ny;
  PetscInt fullest = 0;
  double most = 0;
  for (PetscInt plane = 0; plane < g->nz; plane++) {
    double sum = 0;
    for (size_t i = plane * nodes; i < (plane + 1) * nodes; i++) sum += values[i] * values[i];
    if (sum > most) fullest = plane;
    most = fmax(most, sum);
  }
  return fullest;
}

static void tabulate_on_grid(Run *run, const Case *c, PetscInt j, const double *values,
                             Table *table) {
  const IbsGrid3D *g = &c->info->grid3d;
  const PetscInt plane = fullest_plane(g, values);
  const PetscInt step = (PetscMax(g->nx, g->ny) + MOST_NODES - 1) / MOST_NODES;
  for (PetscInt row = 0; row < g->ny; row += step) {
    for (PetscInt i = 0; i < g->nx; i += step) {
      table_text(table, c->kernel);
      TABLE_NUMBERS(table, c->h, j, NAN, g->x0 + i * g->h, g->y0 + row * g->h,
                    values[(plane * g->ny + row) * g->nx + i], c->spacing);
      if (run->is_3d) TABLE_NUMBERS(table, g->z0 + plane * g->h);
    }
  }
}

/* Where each body's entries start in a vector, and where the last one's end. */
static const char *list_starts(Run *run, const Case *c, int length) {
  const char *starts = "0";
  for (PetscInt b = 1; b < c->points->bodies; b++)
    starts = run_format(run, "%s %d", starts, (int)c->points->first[b]);
  return run_format(run, "%s %d", starts, length);
}

/* A case's vectors are the last rows of the tables, from `first_left` and `first_right` on. */
static void describe_figure(Run *run, const Vectors *vectors, const Cases *cases, const Case *c,
                            const char *suffix, bool on_grid, int first_left, int first_right) {
  Figure *figure = figure_create(run, run_format(run, "vectors_%s", suffix), "vectors.gp");
  const int length = (table_rows(vectors->left) - first_left) / vectors->count;
  figure_text(figure, "subject", c->label);
  figure_text(figure, "along", cases->arc_label);
  if (c->points) figure_text(figure, "starts", list_starts(run, c, length));
  figure_number(figure, "on_grid", on_grid);
  figure_number(figure, "v_first", first_right);
  figure_number(figure, "v_end", table_rows(vectors->right));
  for (int i = 0; i < vectors->count; i++)
    figure_series(figure, (Series){.name = run_format(run, "%d", (int)vectors->index[i]),
                                   .style = c->style,
                                   .first = first_left + i * length,
                                   .last = first_left + (i + 1) * length - 1});
}

/* The fields v_j of a 3-D case, whose rows are the table's last, from `first` on. */
static void draw_planes(Run *run, const Vectors *vectors, const Case *c, const char *suffix,
                        int first) {
  Figure *figure = figure_create(run, run_format(run, "planes_%s", suffix), "planes.gp");
  const int length = (table_rows(vectors->right) - first) / vectors->count;
  figure_text(figure, "subject", c->label);
  for (int i = 0; i < vectors->count; i++, first += length) {
    figure_series(figure, (Series){.name = run_format(run, "%d", (int)vectors->index[i]),
                                   .first = first,
                                   .last = first + length - 1});
    figure_series_number(figure, "plane_z", table_number(vectors->right, first, "z"));
  }
}

/* `fields` are the vectors that live on the surface. Each is named by its symbol, as u_12. */
static PetscErrorCode draw_on_surface(Run *run, const Cases *cases, const Case *c,
                                      const char *suffix, int count, const Field fields[]) {
  const Solid solid = solid_of_points(c->points, &cases->shape);
  Figure *figure =
      solid_figure(run, run_format(run, "vectors_%s", suffix), "Singular vectors", c->label);
  if (count > 1 && fields[1].name[0] == 'v') figure_number(figure, "across", count > 8 ? 4 : 2);
  for (int i = 0; i < count; i++) {
    const char *symbol = run_format(run, "%.2s{%s}", fields[i].name, fields[i].name + 2);
    PetscCall(solid_panel(
        run, figure, &solid,
        (Panel){.symbol = symbol, .values = fields[i].component[0], .about_zero = true}));
  }
  return paraview_save(run, run_format(run, "vectors_%s.vtp", suffix), &solid, count, fields);
}

PetscErrorCode vectors_draw(Run *run, const Vectors *vectors, const Cases *cases, const Case *c,
                            Mat mat, IbsSpectrum spectrum) {
  if (!vectors->count) return 0;
  const int first_left = table_rows(vectors->left), first_right = table_rows(vectors->right);
  Field fields[2 * MOST_VECTORS], *end = fields;
  PetscInt rows, columns;
  Vec u, v;
  PetscCall(MatGetSize(mat, &rows, &columns));
  const bool on_grid = c->info && columns != rows;
  PetscCall(MatCreateVecs(mat, &v, &u));
  for (int i = 0; i < vectors->count; i++) {
    const PetscInt j = vectors->index[i];
    const double *left, *right;
    PetscCall(IbsSpectrumGetVectors(spectrum, j - 1, u, v));
    PetscCall(run_gather(run, u, &left));
    PetscCall(run_gather(run, v, &right));
    tabulate_on_surface(run, c, j, rows, left, vectors->left);
    *end++ = (Field){.name = run_format(run, "u_%d", (int)j), .component = {left}};
    if (on_grid) {
      tabulate_on_grid(run, c, j, right, vectors->right);
    } else {
      tabulate_on_surface(run, c, j, columns, right, vectors->right);
      *end++ = (Field){.name = run_format(run, "v_%d", (int)j), .component = {right}};
    }
  }
  PetscCall(VecDestroy(&u));
  PetscCall(VecDestroy(&v));

  const char *suffix = cases_file_name(run, cases, c);
  if (run->is_3d) {
    PetscCall(draw_on_surface(run, cases, c, suffix, (int)(end - fields), fields));
    if (on_grid) draw_planes(run, vectors, c, suffix, first_right);
    return 0;
  }
  describe_figure(run, vectors, cases, c, suffix, on_grid, first_left, first_right);

  /* Scripts that were written for release 0.1.0 know the figure by its kernel's number. */
  const char *number = run_format(run, "%d", (int)(c - cases->item) / cases->grids + 1);
  if (cases->ratios == 1)
    describe_figure(run, vectors, cases, c, number, on_grid, first_left, first_right);
  return 0;
}
