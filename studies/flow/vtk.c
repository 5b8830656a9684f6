/* Fields for ParaView: an image (.vti) for each level, a multiblock file (.vtm) for each step, and
 * a collection (.pvd) that makes them a time series. Cells that a finer level covers are hidden. */
#include "flow/job.h"
#include "output/files.h"
#include "output/folder.h"

#include <stdint.h>

enum { HIDDEN_CELL = 32 }; /* VTK's mark in vtkGhostType */

typedef struct {
  IbsGrid grid, finer;
  bool has_finer;
  double *field[4]; /* vorticity, u, v and pressure */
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
  const uint64_t bytes[] = {8 * nodes, 24 * nodes, (uint64_t)nx * ny};
  (void)fprintf(
      file,
      "<?xml version='1.0'?>\n"
      "<VTKFile type='ImageData' version='1.0' byte_order='%s' header_type='UInt64'>\n"
      "<ImageData WholeExtent='0 %d 0 %d 0 0' Origin='%.17g %.17g 0' Spacing='%.17g %.17g %.17g'>\n"
      "<Piece Extent='0 %d 0 %d 0 0'>\n"
      "<PointData Scalars='vorticity' Vectors='velocity'>\n"
      "<DataArray Name='vorticity' type='Float64' format='appended' offset='0'/>\n"
      "<DataArray Name='velocity' type='Float64' NumberOfComponents='3'"
      " format='appended' offset='%zu'/>\n"
      "<DataArray Name='pressure' type='Float64' format='appended' offset='%zu'/>\n"
      "</PointData>\n<CellData>\n"
      "<DataArray Name='vtkGhostType' type='UInt8' format='appended' offset='%zu'/>\n"
      "</CellData>\n</Piece>\n</ImageData>\n"
      "<AppendedData encoding=\"raw\">\n_",
      __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian", nx, ny, m->grid.x0,
      m->grid.y0, m->grid.h, m->grid.h, m->grid.h, nx, ny, 8 * nodes + 8, 32 * nodes + 16,
      40 * nodes + 24);
  (void)fwrite(&bytes[0], 8, 1, file);
  (void)fwrite(m->field[0], 8, nodes, file);
  (void)fwrite(&bytes[1], 8, 1, file);
  for (size_t i = 0; i < nodes; i++)
    (void)fwrite((const double[]){m->field[1][i], m->field[2][i], 0}, 8, 3, file);
  (void)fwrite(&bytes[0], 8, 1, file);
  (void)fwrite(m->field[3], 8, nodes, file);
  (void)fwrite(&bytes[2], 8, 1, file);
  for (int j = 0; j < ny; j++)
    for (int i = 0; i < nx; i++) (void)fputc(is_covered(m, i, j) ? HIDDEN_CELL : 0, file);
  return fputs("\n</AppendedData>\n</VTKFile>\n", file) < 0;
}

typedef struct {
  const Job *job;
  const char *stem; /* "fields", with the job's suffix */
  json_t *files;    /* of the run */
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

static int write_series(FILE *file, const void *data) {
  const Index *x = data;
  const char *name;
  json_t *unused;
  (void)fputs(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
      file);
  json_object_foreach (x->files, name, unused) {
    if (step_of(x, name) && strstr(name, ".vtm"))
      (void)fprintf(file, "<DataSet timestep=\"%.15g\" file=\"%s\"/>\n",
                    (double)step_of(x, name) * x->job->info->dt, name);
  }
  return fputs("</Collection>\n</VTKFile>\n", file) < 0;
}

static Index index_of(Run *run, const Job *job) {
  return (Index){.job = job, .stem = run_format(run, "fields%s", job->suffix), .files = run->files};
}

static PetscErrorCode save_series(Run *run, const Index *index) {
  PetscCall(files_write(run, run_format(run, "%s.pvd", index->stem), write_series, index));
  return files_commit(run);
}

PetscErrorCode vtk_take_over(Run *run, const Job *job) {
  const Index index = index_of(run, job);
  const List frames = folder_find(run, FRAME_PATTERN);
  bool has_frames = false;
  for (int i = 0; i < frames.count; i++) {
    const long step = step_of(&index, frames.item[i]);
    if (step > job->info->steps) {
      folder_remove(run, frames.item[i]);
    } else if (step > 0) {
      files_list(run, frames.item[i]);
      has_frames = true;
    }
  }
  PetscCallMPI(MPI_Bcast(&has_frames, 1, MPI_C_BOOL, 0, run->comm));
  return has_frames ? save_series(run, &index) : 0;
}

PetscErrorCode vtk_write(Run *run, const Job *job) {
  static const IbsFlowField fields[] = {IBS_FLOW_VORTICITY, IBS_FLOW_U, IBS_FLOW_V,
                                        IBS_FLOW_PRESSURE};
  const Index index = index_of(run, job);
  const char *step = run_format(run, "%s_%09d", index.stem, (int)job->info->steps);
  const size_t nodes = (size_t)job->info->grid.nx * job->info->grid.ny;
  Image image = {0};
  PetscCall(PetscMalloc4(nodes, &image.field[0], nodes, &image.field[1], nodes, &image.field[2],
                         nodes, &image.field[3]));
  for (PetscInt level = 0; level < job->info->levels; level++) {
    image.finer = image.grid;
    image.has_finer = level > 0;
    PetscCall(IbsFlowGetGrid(job->flow, level, &image.grid));
    for (int i = 0; i < LENGTH(fields); i++)
      PetscCall(IbsFlowSample(job->flow, fields[i], level, &image.grid, image.field[i]));
    PetscCall(
        files_write(run, run_format(run, "%s_%d.vti", step, (int)level), write_image, &image));
  }
  PetscCall(PetscFree4(image.field[0], image.field[1], image.field[2], image.field[3]));
  PetscCall(files_write(run, run_format(run, "%s.vtm", step), write_blocks, &index));
  PetscCall(files_commit(run));
  return save_series(run, &index);
}
