/* ibspec filter: the paper's filter, on stresses f from another solver. It spreads them to the grid
 * and interpolates them back, so scaled that a constant is kept:
 *
 *     f_filtered = E (H f / H 1). */
#include "cases/kernels.h"
#include "cli/lifecycle.h"
#include "filter/passes.h"
#include "filter/results.h"
#include "output/files.h"

#include <errno.h>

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
    {.name = "origin", .placeholder = "X,Y", .fallback = "0,0", .help = "any node of your grid"},
    {.name = "staggered",
     .help = "the two columns live on the faces: the first at (0, h/2) from a node, "
             "the second at (h/2, 0)"},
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
    {0}};

static const char filtered_csv[] = "filtered.csv", integrals_csv[] = "integrals.csv";

typedef struct {
  IbsStressFile file;
  Columns columns;
  UserGrid grid;
  IbsQuantity quantity;
  bool chooses_passes, has_warned;
  const IbsStressLevel *level; /* the present one; NULL after the last */
  Result result;
  bool keeps_gauge;
  double *values; /* of one column after another, in the order of the filter's points */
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
  for (PetscInt c = 0; c < file->columns; c++)
    task->keeps_gauge |= task->grid.staggered && strcmp(file->name[c], "gauge") == 0;
  return 0;
}

/* Goes as far as the first level's filters, so that bad input is refused before any output. */
static PetscErrorCode set_up(Run *run, Task *task) {
  task->quantity = option_flag(run, "point-forces") ? IBS_POINT_FORCES : IBS_STRESSES;
  PetscCall(user_grid_read_options(run, &task->grid));
  task->chooses_passes = strcmp(option_text(run, "passes"), "auto") == 0;
  if (!task->chooses_passes)
    PetscCall(option_integer(run, "passes", 1, 1000000, &task->result.passes));
  PetscCall(IbsStressFileOpen(run->comm, run->arguments->operand, &task->file));
  PetscCall(columns_choose(run, task->file, task->grid.staggered, &task->columns));
  PetscCall(choose_gauge(run, task));
  PetscCall(read_level(task));
  columns_settle(run, task->level, &task->columns);
  task->result.integrals = run_allocate(run, (size_t)task->columns.count, sizeof(Integral));
  return user_grid_prepare(run, task->level, &task->grid);
}

/* Fills `values` with what is to be filtered, and the result with what is not. */
static PetscErrorCode take_values(Task *task) {
  const Columns *columns = &task->columns;
  const IbsStressLevel *level = task->level;
  const size_t count = (size_t)level->count, bytes = count * columns->count * sizeof(double);
  if (level->moved) PetscCall(PetscRealloc(bytes, &task->result.values));
  if (level->moved) PetscCall(PetscRealloc(bytes, &task->values));
  for (int i = 0; i < columns->count; i++)
    for (size_t k = 0; k < count; k++)
      task->values[i * count + k] = columns_value(columns, level, i, level->order[k]);
  if (task->keeps_gauge)
    BLAME("--keep-gauge", IbsFilterRemoveGauge(task->grid.filter[0], task->quantity, task->values,
                                               task->values + count));
  for (int i = 0; i < columns->count; i++)
    for (size_t k = 0; k < count; k++)
      task->result.values[i * count + level->order[k]] =
          columns_value(columns, level, i, level->order[k]) - task->values[i * count + k];
  return 0;
}

static PetscErrorCode choose_passes(Run *run, Task *task) {
  const Stresses stresses = {.grid = &task->grid,
                             .quantity = task->quantity,
                             .columns = task->columns.count,
                             .count = task->level->count,
                             .values = task->values};
  const char *doubt;
  PetscCall(passes_choose(run, &stresses, &task->result.passes, &doubt));
  if (doubt && !task->has_warned)
    run_warn(run, "--passes auto, at line %ld: %s; such levels get one pass", task->level->line,
             doubt);
  if (doubt) task->has_warned = true;
  return 0;
}

static PetscErrorCode filter_level(Run *run, Task *task) {
  const IbsStressLevel *level = task->level;
  const size_t count = (size_t)level->count;
  Result *result = &task->result;
  PetscCall(take_values(task));
  if (task->chooses_passes) PetscCall(choose_passes(run, task));
  for (int i = 0; i < task->columns.count; i++) {
    IbsFilter filter = task->grid.filter[task->grid.staggered ? i : 0];
    double *values = task->values + i * count, integral[2];
    PetscCall(IbsFilterApply(filter, task->quantity, result->passes, values, integral));
    for (size_t k = 0; k < count; k++) result->values[i * count + level->order[k]] += values[k];
    result->integrals[i] = (Integral){.before = integral[0], .after = integral[1]};
  }
  return 0;
}

/* Only the leading rank writes, but all must stop if it could not. */
static PetscErrorCode check_written(Run *run, const char *name, FILE *file) {
  const int cause = errno ? errno : EIO;
  return files_share_fate(run, name, run->leads && ferror(file) ? cause : 0);
}

/* The figure shows the first level. */
static PetscErrorCode filter_levels(Run *run, Task *task, const Tables *tables) {
  const Columns *columns = &task->columns;
  Result *result = &task->result;
  if (run->leads) results_write_headers(columns, tables);
  for (; task->level; result->number++) {
    run_progress(run, "line %ld", task->level->line);
    if (result->number > 0) PetscCall(user_grid_prepare(run, task->level, &task->grid));
    PetscCall(filter_level(run, task));
    if (result->number == 0 && run->formats.count)
      results_draw(run, columns, task->level, result, task->grid.kernel_name);
    if (run->leads) results_write_level(columns, task->level, result, tables);
    PetscCall(check_written(run, filtered_csv, tables->filtered));
    PetscCall(check_written(run, integrals_csv, tables->integrals));
    PetscCall(read_level(task));
  }
  return 0;
}

/* A fault in a later level leaves neither table half written. */
static PetscErrorCode write_tables(Run *run, Task *task) {
  Tables tables;
  PetscCall(files_begin(run, integrals_csv, &tables.integrals));
  PetscErrorCode error = files_begin(run, filtered_csv, &tables.filtered);
  if (!error) {
    error = filter_levels(run, task, &tables);
    error = files_end(run, filtered_csv, tables.filtered, error);
  }
  return files_end(run, integrals_csv, tables.integrals, error);
}

static PetscErrorCode filter_file(Run *run, Task *task) {
  PetscCall(set_up(run, task));
  PetscCall(run_start(run));
  run_phase(run, "filter");
  PetscCall(write_tables(run, task));
  if (task->chooses_passes)
    run_say(run, "Passes chosen for the last time level: %d\n\n", (int)task->result.passes);
  results_print(run, &task->columns, task->result.number, task->result.integrals);
  return 0;
}

static PetscErrorCode run_filter(Run *run) {
  Task task = {0};
  const PetscErrorCode error = filter_file(run, &task);
  PetscCall(user_grid_destroy(&task.grid));
  PetscCall(PetscFree(task.result.values));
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
        "may also be Tecplot's ASCII, or arrays in .npy, .npz or .mat; FILE:NAME picks one.",
    .operand = "FILE",
    .groups = {options, kernel_options, output_options},
    .run = run_filter};
