/* ibspec filter: the paper's filter, on stresses f from another solver. It spreads them to the grid
 * and interpolates them back, so scaled that a constant is kept:
 *
 *     f_filtered = E (H f / H 1). */
#include "cases/kernels.h"
#include "cli/appearance.h"
#include "cli/lifecycle.h"
#include "filter/streams.h"
#include "filter/surface.h"

static const Option options[] = {
    {.name = "dx",
     .placeholder = "H",
     .help = "your grid's spacing [the h column, or else the points' own spacing]"},
    {.name = "kernel",
     .placeholder = "NAME",
     .help = "your solver's kernel [the kernel column, or else gauss]"},
    {.name = "columns",
     .placeholder = "LIST",
     .help = "the columns to filter [all that hold values]"},
    {.name = "origin",
     .placeholder = "X,Y[,Z]",
     .fallback = "0,0",
     .help = "any node of your grid"},
    {.name = "staggered",
     .help = "the columns are x, y and in 3-D z components, each on the faces normal to its axis: "
             "in 2-D the first at (0, h/2) from a node, the second at (h/2, 0)"},
    {.name = "3d",
     .help = "the table is 3-D, though z is constant, or though it has no header and its columns "
             "are x, y, z, area and values"},
    {.name = "point-forces", .help = "the values are stresses times ds"},
    {.name = "own-side",
     .help = "the filter averages a point only with its neighbours along the body"},
    {.name = "keep-gauge",
     .help = "with --staggered, leave each closed body's constant normal stress unfiltered [if "
             "there is a gauge column]"},
    {.name = "passes",
     .placeholder = "N",
     .fallback = "1",
     .help = "how often to filter; auto chooses for each time level"},
    {.name = "method",
     .placeholder = "LIST",
     .help = "regularizers to compare, as in 'ibspec regularize', such as filter,tikhonov2,none; "
             "the first fills the filtered columns [filter]"},
    {0}};

typedef struct {
  IbsStressFile file;
  Columns columns;
  UserGrid grid;
  Methods methods;
  Frames frames;
  const IbsStressLevel *level; /* the present one; NULL after the last */
  long levels;                 /* how many have been filtered */
  bool keeps_gauge;
  Stresses stresses;
  double *values; /* those of `stresses` */
} Task;

static PetscErrorCode read_level(Task *task) {
  return IbsStressFileRead(task->file, task->columns.count, task->columns.index, &task->level);
}

/* A flow's stress.csv has a gauge column, and is then filtered as the flow did. */
static PetscErrorCode choose_gauge(Run *run, Task *task) {
  const IbsStressFileInfo *file = task->columns.file;
  task->keeps_gauge = option_flag(run, "keep-gauge");
  REQUIRE(!task->keeps_gauge || task->grid.staggered,
          "--keep-gauge needs the two components of a stress; add --staggered");
  REQUIRE(!task->keeps_gauge || file->dimension == 2,
          "--keep-gauge is for curves in a plane, and the table is 3-D");
  for (PetscInt c = 0; c < file->columns && file->dimension == 2; c++)
    task->keeps_gauge |= task->grid.staggered && strcmp(file->name[c], "gauge") == 0;
  return 0;
}

/* Makes the filters and the methods ready for the present level. */
static PetscErrorCode prepare_level(Run *run, Task *task) {
  Stresses *stresses = &task->stresses;
  PetscCall(user_grid_prepare(run, task->level, &task->grid));
  if (!task->grid.is_new) return 0;
  stresses->count = task->level->count;
  PetscCall(
      PetscRealloc((size_t)stresses->columns * stresses->count * sizeof(double), &task->values));
  stresses->values = task->values;
  return methods_prepare(run, stresses, &task->methods);
}

static void warn_if_sheet(Run *run, const IbsStressFileInfo *file) {
  bool has_z = false, has_area = false;
  for (PetscInt c = 0; c < file->columns; c++) {
    has_z |= strcasecmp(file->name[c], "z") == 0;
    has_area |= strncasecmp(file->name[c], "area", strlen("area")) == 0;
  }
  if (has_z && has_area && file->dimension == 2)
    run_warn(run,
             "z is constant, so the points are taken as curves; for a flat sheet in 3-D, add --3d");
}

/* The first level may show that the table is 3-D, and so that its area is no value. */
static PetscErrorCode read_first_level(Run *run, Task *task) {
  const bool staggered = task->grid.staggered;
  PetscCall(IbsStressFileOpen(run->comm, run->arguments->operand, &task->file));
  if (option_flag(run, "3d")) BLAME("--3d", IbsStressFileSet3D(task->file));
  PetscCall(columns_choose(run, task->file, staggered, &task->columns));
  PetscCall(read_level(task));
  if (task->level->z) PetscCall(columns_choose(run, task->file, staggered, &task->columns));
  warn_if_sheet(run, task->columns.file);
  return columns_settle(run, task->level, staggered, &task->columns);
}

/* Goes as far as the first level's filters, so that bad input is refused before any output. */
static PetscErrorCode set_up(Run *run, Task *task) {
  const IbsQuantity quantity = option_flag(run, "point-forces") ? IBS_POINT_FORCES : IBS_STRESSES;
  PetscCall(user_grid_read_options(run, &task->grid));
  PetscCall(methods_read(run, &task->methods));
  PetscCall(read_first_level(run, task));
  PetscCall(choose_gauge(run, task));
  task->stresses =
      (Stresses){.grid = &task->grid, .quantity = quantity, .columns = task->columns.count};
  return prepare_level(run, task);
}

/* The gauge is taken out for the methods, and put back in their results. */
static PetscErrorCode filter_level(Run *run, Task *task) {
  const Columns *columns = &task->columns;
  const IbsStressLevel *level = task->level;
  const size_t count = (size_t)level->count;
  for (int i = 0; i < columns->count; i++)
    for (size_t k = 0; k < count; k++)
      task->values[i * count + k] = columns_value(columns, level, i, level->order[k]);
  if (task->keeps_gauge)
    BLAME("--keep-gauge", IbsFilterRemoveGauge(task->grid.filter[0], task->stresses.quantity,
                                               task->values, task->values + count));
  PetscCall(methods_apply(run, &task->stresses, level->line, &task->methods));
  for (int m = 0; task->keeps_gauge && m < task->methods.count; m++)
    for (int i = 0; i < columns->count; i++)
      for (size_t k = 0; k < count; k++)
        task->methods.item[m].values[i * count + k] +=
            columns_value(columns, level, i, level->order[k]) - task->values[i * count + k];
  return 0;
}

/* The figures show the first level. */
static PetscErrorCode filter_levels(Run *run, Task *task, const Streams *streams) {
  for (; task->level; task->levels++) {
    const Result result = {.number = task->levels,
                           .level = task->level,
                           .columns = &task->columns,
                           .methods = &task->methods};
    run_progress(run, "line %ld", task->level->line);
    if (task->levels > 0) PetscCall(prepare_level(run, task));
    PetscCall(filter_level(run, task));
    if (task->level->z) {
      PetscCall(surface_show(run, &result, task->grid.kernel_name, &task->frames));
    } else if (task->levels == 0 && run->formats.count) {
      results_draw(run, &result, task->grid.kernel_name);
    }
    PetscCall(streams_write(run, streams, &result));
    PetscCall(read_level(task));
  }
  return 0;
}

static PetscErrorCode filter_file(Run *run, Task *task) {
  Streams streams;
  PetscCall(set_up(run, task));
  PetscCall(run_start(run));
  run_phase(run, "filter");
  PetscErrorCode error = streams_begin(run, &streams);
  if (!error) error = filter_levels(run, task, &streams);
  PetscCall(streams_end(run, &streams, error));
  PetscCall(frames_save(run, &task->frames));
  results_print(run, &task->columns, &task->methods, task->levels);
  return 0;
}

static PetscErrorCode run_filter(Run *run) {
  static const Remedy remedies[] = {
      {.complaint = "add a ds, body or t column",
       .remedy = " (or, if its columns are x, y, z and area, add --3d)"},
      {.complaint = "taken as 2-D", .remedy = "; add --3d"},
      {0}};
  Task task = {0};
  failure_offer(remedies);
  const PetscErrorCode error = filter_file(run, &task);
  PetscCall(user_grid_destroy(&task.grid));
  PetscCall(methods_destroy(&task.methods));
  PetscCall(PetscFree(task.values));
  PetscCall(IbsStressFileClose(&task.file));
  return error;
}

const Study filter_study = {
    .name = "filter",
    .summary = "the paper's filter, on stresses from your own solver",
    .about =
        "Reads a table with columns x, y and values, and perhaps ds, body and t. Writes it back "
        "with\n"
        "a column NAME_filtered = E (H f / H 1) for each value, a time level at a time. The "
        "filter\n"
        "keeps the total force. With no header, the columns are x, y and then the values. FILE\n"
        "may also be Tecplot's ASCII, or arrays in .npy, .npz or .mat; FILE:NAME picks one.\n"
        "A 3-D table has z and area too, or is a PLY mesh with values on its vertices or faces.",
    .operand = "FILE",
    .groups = {options, kernel_options, view_options, output_options},
    .run = run_filter};
