/* Fields for ParaView: an image (.vti) for each level, a multiblock file (.vtm) for each step, and
 * a collection (.pvd) that makes them a time series. Cells that a finer level covers are hidden.
 * The bodies' outlines (.vtp) are a second series, so that they can be drawn in their own way. */
#include "output/vtk.h"
#include "flow/job.h"
#include "output/files.h"
#include "output/folder.h"

enum { HIDDEN_CELL = 32 }; /* VTK's mark in vtkGhostType */

typedef struct {
  IbsGrid grid, finer;
  bool has_finer;
  double *field[4];     /* vorticity, u, v and pressure */
  unsigned char *ghost; /* for each cell */
} Image;

static bool is_covered(const Image *m, PetscInt i, PetscInt j) {
  const double a = (m->grid.x0 + (i + 0.5) * m->grid.h - m->finer.x0) / m->finer.h;
  const double b = (m->grid.y0 + (j + 0.5) * m->grid.h - m->finer.y0) / m->finer.h;
  return m->has_finer && a > 0 && a < m->finer.nx - 1 && b > 0 && b < m->finer.ny - 1;
}

static int write_image(FILE *file, const void *data) {
  const Image *m = data;
  const int nx = (int)m->grid.nx - 1, ny = (int)m->grid.ny - 1;
  const size_t nodes = (size_t)m->grid.nx * m->grid.ny;
  const double *const *field = (const double *const *)m->field;
  for (int j = 0; j < ny; j++)
    for (int i = 0; i < nx; i++)
      m->ghost[(size_t)j * nx + i] = is_covered(m, i, j) ? HIDDEN_CELL : 0;
  Vtk vtk;
  vtk_begin(&vtk, file, "ImageData");
  (void)fprintf(
      file,
      "<ImageData WholeExtent='0 %d 0 %d 0 0' Origin='%.17g %.17g 0' Spacing='%.17g %.17g %.17g'>\n"
      "<Piece Extent='0 %d 0 %d 0 0'>\n"
      "<PointData Scalars='vorticity' Vectors='velocity'>\n",
      nx, ny, m->grid.x0, m->grid.y0, m->grid.h, m->grid.h, m->grid.h, nx, ny);
  vtk_reals(&vtk, "vorticity", nodes, 1, &field[0]);
  vtk_reals(&vtk, "velocity", nodes, 3, (const double *[]){field[1], field[2], NULL});
  vtk_reals(&vtk, "pressure", nodes, 1, &field[3]);
  (void)fputs("</PointData>\n<CellData>\n", file);
  vtk_bytes(&vtk, "vtkGhostType", (size_t)nx * ny, m->ghost);
  (void)fputs("</CellData>\n</Piece>\n</ImageData>\n", file);
  return vtk_end(&vtk);
}

/* A line through each body's points, which returns to the first if the body is closed. */
static int write_outlines(FILE *file, const void *points) {
  const IbsPoints *p = points;
  PetscInt *path, *end, *body, length = 0;
  Vtk vtk;
  PetscCall(PetscMalloc3(p->count + p->bodies, &path, p->bodies, &end, p->bodies, &body));
  for (PetscInt b = 0; b < p->bodies; b++) {
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) path[length++] = k;
    if (p->closed[b]) path[length++] = p->first[b];
    end[b] = length;
    body[b] = b;
  }
  vtk_begin(&vtk, file, "PolyData");
  (void)fprintf(file, "<PolyData>\n<Piece NumberOfPoints='%d' NumberOfLines='%d'>\n<CellData>\n",
                (int)p->count, (int)p->bodies);
  vtk_integers(&vtk, "body", (size_t)p->bodies, body);
  (void)fputs("</CellData>\n<Points>\n", file);
  vtk_reals(&vtk, "Points", (size_t)p->count, 3, (const double *[]){p->x, p->y, NULL});
  (void)fputs("</Points>\n<Lines>\n", file);
  vtk_integers(&vtk, "connectivity", (size_t)length, path);
  vtk_integers(&vtk, "offsets", (size_t)p->bodies, end);
  (void)fputs("</Lines>\n</Piece>\n</PolyData>\n", file);
  const int failed = vtk_end(&vtk);
  return PetscFree3(path, end, body) || failed;
}

/* One time series of a job. */
typedef struct {
  const Job *job;
  const char *stem;      /* of its files, with the job's suffix */
  const char *extension; /* of the one that it lists for each step */
} Index;

static int write_blocks(FILE *file, const void *data) {
  const Index *x = data;
  (void)fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"vtkMultiBlockDataSet\" "
              "version=\"1.0\">\n<vtkMultiBlockDataSet>\n",
              file);
  for (int l = 0; l < x->job->info->levels; l++)
    (void)fprintf(file, "<DataSet index=\"%d\" name=\"level %d\" file=\"%s_%09d_%d.vti\"/>\n", l, l,
                  x->stem, (int)x->job->info->steps, l);
  return fputs("</vtkMultiBlockDataSet>\n</VTKFile>\n", file) < 0;
}

/* The step of one of this job's frames; zero for any other file. */
static long step_of(const Index *x, const char *name) {
  const size_t length = strlen(x->stem);
  const bool is_ours = strncmp(name, x->stem, length) == 0 && name[length] == '_';
  return is_ours ? strtol(name + length + 1, NULL, 10) : 0;
}

static Index index_of_fields(Run *run, const Job *job) {
  return (Index){.job = job, .stem = run_format(run, "fields%s", job->suffix), .extension = ".vtm"};
}

static Index index_of_bodies(Run *run, const Job *job) {
  return (Index){.job = job, .stem = run_format(run, "bodies%s", job->suffix), .extension = ".vtp"};
}

static PetscErrorCode save_series(Run *run, const Index *index) {
  const size_t most = json_object_size(run->files);
  Collection series = {0};
  const char *name;
  json_t *unused;
  PetscCall(PetscMalloc2(most, &series.file, most, &series.time));
  json_object_foreach (run->files, name, unused) {
    if (!step_of(index, name) || !strstr(name, index->extension)) continue;
    series.file[series.count] = name;
    series.time[series.count++] = (double)step_of(index, name) * index->job->info->dt;
  }
  const PetscErrorCode error =
      files_write(run, run_format(run, "%s.pvd", index->stem), write_collection, &series);
  PetscCall(PetscFree2(series.file, series.time));
  PetscCall(error);
  return files_commit(run);
}

static PetscErrorCode take_over(Run *run, Index index) {
  const List frames = folder_find(run, FRAME_PATTERN);
  bool has_frames = false;
  for (int i = 0; i < frames.count; i++) {
    const long step = step_of(&index, frames.item[i]);
    if (step > index.job->info->steps) {
      folder_remove(run, frames.item[i]);
    } else if (step > 0) {
      files_list(run, frames.item[i]);
      has_frames = true;
    }
  }
  PetscCallMPI(MPI_Bcast(&has_frames, 1, MPI_C_BOOL, 0, run->comm));
  return has_frames ? save_series(run, &index) : 0;
}

PetscErrorCode vtk_take_over(Run *run, const Job *job) {
  PetscCall(take_over(run, index_of_fields(run, job)));
  return take_over(run, index_of_bodies(run, job));
}

static PetscErrorCode save_outlines(Run *run, const Job *job) {
  const Index index = index_of_bodies(run, job);
  PetscCall(files_write(run, run_format(run, "%s_%09d.vtp", index.stem, (int)job->info->steps),
                        write_outlines, job->info->points));
  PetscCall(files_commit(run));
  return save_series(run, &index);
}

PetscErrorCode vtk_write(Run *run, const Job *job) {
  static const IbsFlowField fields[] = {IBS_FLOW_VORTICITY, IBS_FLOW_U, IBS_FLOW_V,
                                        IBS_FLOW_PRESSURE};
  const Index index = index_of_fields(run, job);
  const char *step = run_format(run, "%s_%09d", index.stem, (int)job->info->steps);
  const size_t nodes = (size_t)job->info->grid.nx * job->info->grid.ny;
  Image image = {0};
  PetscCall(PetscMalloc5(nodes, &image.field[0], nodes, &image.field[1], nodes, &image.field[2],
                         nodes, &image.field[3], nodes, &image.ghost));
  for (PetscInt level = 0; level < job->info->levels; level++) {
    image.finer = image.grid;
    image.has_finer = level > 0;
    PetscCall(IbsFlowGetGrid(job->flow, level, &image.grid));
    for (int i = 0; i < LENGTH(fields); i++)
      PetscCall(IbsFlowSample(job->flow, fields[i], level, &image.grid, image.field[i]));
    PetscCall(
        files_write(run, run_format(run, "%s_%d.vti", step, (int)level), write_image, &image));
  }
  PetscCall(
      PetscFree5(image.field[0], image.field[1], image.field[2], image.field[3], image.ghost));
  PetscCall(files_write(run, run_format(run, "%s.vtm", step), write_blocks, &index));
  PetscCall(files_commit(run));
  PetscCall(save_series(run, &index));
  return save_outlines(run, job);
}
