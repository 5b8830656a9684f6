/* ibspec export: the model problem's matrices and vectors, as files for other programs. */
#include "cases/cases.h"
#include "cli/lifecycle.h"
#include "output/files.h"
#include "output/table.h"

static const Option options[] = {
    {.name = "as", .placeholder = "FORMAT", .fallback = "mtx", .help = "a format from those below"},
    {.name = "dx",
     .placeholder = "H",
     .fallback = "1/20",
     .fallback_3d = "1/10",
     .help = "the grid's spacing"},
    {.name = "kernel",
     .placeholder = "KERNEL",
     .fallback = "roma",
     .help = "the delta kernel, from those below"},
    {.name = "matrix-free", .help = "leave out the dense matrix A"},
    {0}};

/* A comes last, so that it can be left out. */
static const struct {
  const char *name, *meaning, *meaning_3d;
  IbsOperator which;
} matrices[] = {
    {.name = "E", .meaning = "interpolates from the grid to the points", .which = IBS_OPERATOR_E},
    {.name = "H",
     .meaning = "spreads: E^T diag(ds) / h^2",
     .meaning_3d = "spreads: E^T diag(ds) / h^3",
     .which = IBS_OPERATOR_H},
    {.name = "L",
     .meaning = "the five-point Laplacian",
     .meaning_3d = "the seven-point Laplacian",
     .which = IBS_OPERATOR_L},
    {.name = "A", .meaning = "-E L^-1 H", .which = IBS_OPERATOR_A}};

typedef struct {
  const char *format;
  int count;
  Mat mat[LENGTH(matrices)];
  Table *contents;
} Export;

static PetscErrorCode read_format(Run *run, Export *export) {
  const char *name = "", *description;
  int count = 0, choice;
  while (name) PetscCall(IbsMatGetFormat(count++, &name, &description));
  const char **names = run_allocate(run, (size_t)count, sizeof *names);
  for (int i = 0; i < count; i++) PetscCall(IbsMatGetFormat(i, &names[i], &description));
  PetscCall(option_choice(run, "as", names, &choice));
  export->format = names[choice];
  return 0;
}

/* Whatever is too large is refused here, before any file is begun. */
static PetscErrorCode assemble(const Case *c, Export *export) {
  for (int i = 0; i < export->count; i++) {
    Mat shell;
    PetscCall(IbsOperatorsCreateMat(c->operators, matrices[i].which, &shell));
    failure_blame("--dx");
    const PetscErrorCode refused = IbsMatAssemble(shell, &export->mat[i]);
    PetscCall(MatDestroy(&shell));
    PetscCall(refused);
    BLAME("--as", IbsMatCheckWrite(export->mat[i], export->format));
  }
  return 0;
}

/* Lists a file, and gives the path of its draft. The run removes that if the write fails. */
static PetscErrorCode begin_file(Run *run, const Export *export, const char *name,
                                 const PetscInt size[2], const char *meaning, const char **path) {
  const char *file = run_format(run, "%s.%s", name, export->format);
  run_progress(run, "writing %s", file);
  table_text(export->contents, file);
  TABLE_NUMBERS(export->contents, size[0], size[1]);
  table_text(export->contents, meaning);
  *path = files_path(run, files_draft(run, file));
  return files_stage(run, file, 0);
}

static PetscErrorCode write_matrices(Run *run, const Export *export) {
  for (int i = 0; i < export->count; i++) {
    const char *path;
    PetscInt size[2];
    PetscCall(MatGetSize(export->mat[i], &size[0], &size[1]));
    const bool differs = run->is_3d && matrices[i].meaning_3d;
    const char *meaning = differs ? matrices[i].meaning_3d : matrices[i].meaning;
    PetscCall(begin_file(run, export, matrices[i].name, size, meaning, &path));
    PetscCall(IbsMatWrite(export->mat[i], export->format, matrices[i].name, path));
  }
  return 0;
}

static PetscErrorCode write_vector(Run *run, const Export *export, Vec vector, const char *name,
                                   const char *meaning) {
  const char *path;
  PetscInt size[2] = {0, 1};
  PetscCall(VecGetSize(vector, &size[0]));
  PetscCall(begin_file(run, export, name, size, meaning, &path));
  return IbsVecWrite(vector, export->format, name, path);
}

static void tabulate_points(Run *run, const IbsPoints *p) {
  Table *points = table_create(
      run, "points.csv",
      run_format(run, "body,k,s,ds,x,y,normal_x,normal_y%s", p->z ? ",z,normal_z" : ""));
  for (PetscInt b = 0; b < p->bodies; b++) {
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
      TABLE_NUMBERS(points, b, k - p->first[b], p->s[k], p->ds[k], p->x[k], p->y[k], p->nx[k],
                    p->ny[k]);
      if (p->z) TABLE_NUMBERS(points, p->z[k], p->nz[k]);
    }
  }
}

static void tabulate_grid(Run *run, const IbsGrid3D *g) {
  Table *table =
      table_create(run, "grid.csv", run->is_3d ? "nx,ny,x0,y0,h,nz,z0" : "nx,ny,x0,y0,h");
  TABLE_NUMBERS(table, g->nx, g->ny, g->x0, g->y0, g->h);
  if (run->is_3d) TABLE_NUMBERS(table, g->nz, g->z0);
  run_note(run,
           "Entry i + %d j%s of a field, counting from 0, is the node at (%g + i h, %g + j h%s).",
           (int)g->nx, run->is_3d ? run_format(run, " + %d l", (int)(g->nx * g->ny)) : "", g->x0,
           g->y0, run->is_3d ? run_format(run, ", %g + l h", g->z0) : "");
}

static PetscErrorCode export_case(Run *run, const Case *c, Export *export) {
  static const char columns[] = "file,rows,columns,meaning";
  Vec b, exact;
  run_phase(run, "assemble");
  PetscCall(assemble(c, export));
  PetscCall(run_start(run));
  PetscCall(IbsPoissonGetSystem(c->poisson, NULL, &b, &exact));

  run_phase(run, "write");
  export->contents = table_create(run, "contents.csv", columns);
  PetscCall(write_matrices(run, export));
  PetscCall(write_vector(run, export, b, "b", "the right side of A f = b"));
  PetscCall(write_vector(run, export, exact, "f_exact", "the exact source at the points"));
  tabulate_points(run, c->points);
  tabulate_grid(run, &c->info->grid3d);
  table_print(export->contents, columns);
  return 0;
}

static PetscErrorCode run_export(Run *run) {
  Export export = {0};
  Cases cases;
  PetscCall(read_format(run, &export));
  PetscCall(cases_read(run, false, &cases));
  REQUIRE(cases.count == 1,
          "a folder holds the matrices of one kernel and one spacing; export each of these %d "
          "cases with its own --out",
          cases.count);
  export.count = LENGTH(matrices) - (cases.matrix_free ? 1 : 0);
  const PetscErrorCode failed = export_case(run, cases.item, &export);
  for (int i = 0; i < export.count; i++) PetscCall(MatDestroy(&export.mat[i]));
  PetscCall(case_destroy(cases.item));
  return failed;
}

const Study export_study = {
    .name = "export",
    .summary = "write the model problem's matrices for SciPy, MATLAB, Julia or PETSc",
    .about = "Writes E, H, L, A, b and f_exact of the problem that 'ibspec solve' solves:\n\n"
             "  A f = b,   A = -E L^-1 H,   b = psi_Gamma - E L^-1 b_L.\n\n"
             "E, H and L are sparse. points.csv and grid.csv say where their rows and columns lie.",
    .groups = {options, kernel_options, body_options, placement_options, problem_options,
               output_options},
    .run = run_export};
