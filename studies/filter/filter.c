/* ibspec filter: the paper's E~ H, on stresses from another solver. */
#include "cases/kernels.h"
#include "filter/columns.h"
#include "output/figure.h"
#include "output/files.h"
#include "output/table.h"

#include <errno.h>

static const Option options[] = {
    {"dx", "H", .help = "your grid's spacing [the h column, or else the points' own spacing]"},
    {"kernel", "NAME", .help = "your solver's kernel [the kernel column, or else gauss]"},
    {"columns", "LIST", .help = "the columns to filter [all that hold values]"},
    {"origin", "X,Y", "0,0", .help = "any node of your grid"},
    {"staggered", .help = "the two columns live on the faces: the first at (0, h/2) from a node, "
                          "the second at (h/2, 0)"},
    {"point-forces", .help = "the values are stresses times ds"},
    {"passes", "N", "1", .help = "how often to filter"},
    {0}};

typedef struct {
  IbsStressFile file;
  Columns columns;
  const char *kernel; /* as given; or NULL */
  double h, origin[2];
  bool staggered;
  IbsQuantity quantity;
  PetscInt passes;
  /* What the present filters are made for. */
  IbsFilter filters[2];
  IbsKernel delta;
  const char *made_kernel;
  double made_h;
  double *values;    /* a level's, column after column */
  double *integrals; /* of each column, before and after */
  long levels;
  bool warned_of_names, warned_of_spacing,
      warned_of_order; /* once is enough, however many levels there are */
} Task;

/* Both tables are written as the levels pass, so that memory does not grow with the file. */
enum { FILTERED, INTEGRALS };
static const char *const outputs[] = {"filtered.csv", "integrals.csv"};

static PetscErrorCode read_task(Run *run, Task *task) {
  const List defined = option_repeats(run, "define-kernel");
  *task = (Task){.kernel = option_text(run, "kernel"),
                 .staggered = option_flag(run, "staggered"),
                 option_flag(run, "point-forces") ? IBS_POINT_FORCES : IBS_STRESSES};
  if (!task->kernel && defined.count)
    task->kernel = run_format(run, "%.*s", (int)strcspn(defined.item[0], ":"), defined.item[0]);
  REQUIRE(!task->kernel || !strchr(task->kernel, ','),
          "--kernel: '%s' is a list; give the one that your solver uses", task->kernel);
  PetscCall(option_positive(run, "dx", &task->h));
  PetscCall(option_numbers(run, "origin", 2, task->origin));
  PetscCall(option_integer(run, "passes", 1, 1000000, &task->passes));
  PetscCall(IbsStressFileOpen(run->comm, run->arguments->operand, &task->file));
  PetscCall(columns_choose(run, task->file, task->staggered, &task->columns));
  task->integrals = run_allocate(run, 2 * (size_t)task->columns.count, sizeof *task->integrals);
  return 0;
}

static void warn_of_guesses(Run *run, Task *task, const IbsStressLevel *level) {
  const double cells = level->typical_ds / task->made_h;
  const bool misnamed = (level->kernel && strcmp(level->kernel, task->made_kernel) != 0) ||
                        fabs(level->h / task->made_h - 1) > 1e-9,
             misspaced = cells > 3 || cells < 0.1;
  if (task->levels == 0 && task->h == 0 && isnan(level->h))
    run_warn(run, "there is no --dx, so the points' spacing, %.4g, stands for the grid's",
             task->made_h);
  if (task->levels == 0 && !task->kernel && !level->kernel)
    run_warn(run, "there is no --kernel, so the filter uses gauss");
  if (misnamed && !task->warned_of_names)
    run_warn(run, "some rows name another kernel or h than the options do; drop --kernel and --dx "
                  "to follow the file");
  if (misspaced && !task->warned_of_spacing)
    run_warn(run,
             "the points are about %.2g cells apart, where 1 is usual; check --dx and its units",
             cells);
  if (level->reordered && !task->warned_of_order)
    run_warn(run, "the rows are out of order, so ds comes from the curve through their points; "
                  "filtered.csv keeps their order");
  task->warned_of_order |= level->reordered;
  task->warned_of_names |= misnamed;
  task->warned_of_spacing |= misspaced;
}

static PetscErrorCode make_filters(Run *run, Task *task, const IbsStressLevel *level) {
  const char *name = task->kernel ? task->kernel : level->kernel ? level->kernel : "gauss";
  const double h = task->h > 0        ? task->h
                   : !isnan(level->h) ? level->h
                   : task->levels     ? task->made_h
                                      : level->typical_ds;
  const bool renamed = !task->delta || strcmp(name, task->made_kernel) != 0,
             same = !level->moved && !renamed && h == task->made_h;
  if (renamed) {
    task->made_kernel = run_format(run, "%s", name);
    PetscCall(IbsKernelDestroy(&task->delta));
    PetscCall(kernel_create(run, name, &task->delta));
  }
  task->made_h = h;
  warn_of_guesses(run, task, level);
  if (same) return 0;
  for (int c = 0; c <= task->staggered; c++) {
    const double origin[2] = {task->origin[0] + c * h / 2,
                              task->origin[1] + (task->staggered - c) * h / 2};
    PetscCall(IbsFilterDestroy(&task->filters[c]));
    BLAME("--dx", IbsFilterCreate(run->comm, task->delta, origin, h, level->count, level->x,
                                  level->y, level->ds, &task->filters[c]));
  }
  return PetscRealloc((size_t)level->count * task->columns.count * sizeof *task->values,
                      &task->values);
}

static PetscErrorCode filter_level(Run *run, Task *task, const IbsStressLevel *level) {
  const Columns *columns = &task->columns;
  PetscCall(make_filters(run, task, level));
  for (int i = 0; i < columns->count; i++) {
    double *values = task->values + (size_t)i * level->count;
    for (PetscInt k = 0; k < level->count; k++)
      values[k] = level->number[(size_t)k * columns->file->columns + columns->index[i]];
    PetscCall(IbsFilterApply(task->filters[task->staggered ? i : 0], task->quantity, task->passes,
                             values, task->integrals + 2 * (size_t)i));
  }
  return 0;
}

static void draw_level(Run *run, const Task *task, const IbsStressLevel *level) {
  enum { MOST_PANELS = 6 };
  const Columns *columns = &task->columns;
  const int style = kernel_styles(run, (List){1, (const char *[]){task->made_kernel}})[0];
  Table *table = table_create(run, "profile.csv", "column,k,raw,filtered");
  Figure *figure = figure_create(run, "profile", "profile.gp");
  figure_text(figure, "kernel", task->made_kernel);
  figure_text(figure, "moment", isnan(level->t) ? "" : run_format(run, "t = %g", level->t));
  for (int i = 0; i < PetscMin(columns->count, MOST_PANELS); i++) {
    for (PetscInt k = 0; k < level->count; k++) {
      const size_t row = (size_t)level->order[k];
      TABLE_NUMBERS(table, columns->index[i] + 1, k,
                    level->number[row * columns->file->columns + columns->index[i]],
                    task->values[(size_t)i * level->count + row]);
    }
    figure_series(figure, (Series){columns->header[columns->index[i]], style, i * (int)level->count,
                                   (i + 1) * (int)level->count - 1});
  }
}

/* The figure shows the first level. */
static PetscErrorCode stream(Run *run, Task *task, const IbsStressLevel *level, FILE *files[2]) {
  if (run->leads) columns_write_headers(&task->columns, files[FILTERED], files[INTEGRALS]);
  for (; level; task->levels++) {
    run_progress(run, "line %ld", level->line);
    PetscCall(filter_level(run, task, level));
    if (task->levels == 0 && run->formats.count) draw_level(run, task, level);
    if (run->leads) {
      columns_write_level(&task->columns, level, task->values, files[FILTERED]);
      columns_write_integrals(&task->columns, task->levels, level->t, task->integrals,
                              files[INTEGRALS]);
    }
    for (int i = 0; i < 2; i++)
      PetscCall(files_share_fate(run, outputs[i],
                                 run->leads && ferror(files[i]) ? (errno ? errno : EIO) : 0));
    PetscCall(IbsStressFileRead(task->file, task->columns.count, task->columns.index, &level));
  }
  return 0;
}

static PetscErrorCode run_filter(Run *run) {
  const IbsStressLevel *level;
  FILE *files[2];
  Task task;
  PetscCall(read_task(run, &task));
  PetscCall(IbsStressFileRead(task.file, task.columns.count, task.columns.index, &level));
  columns_settle(run, level, &task.columns);
  PetscCall(make_filters(run, &task, level));
  PetscCall(run_start(run));
  run_phase(run, "filter");
  PetscCall(files_begin(run, outputs[INTEGRALS], &files[INTEGRALS]));
  PetscErrorCode error = files_begin(run, outputs[FILTERED], &files[FILTERED]);
  if (!error)
    error = files_end(run, outputs[FILTERED], files[FILTERED], stream(run, &task, level, files));
  PetscCall(files_end(run, outputs[INTEGRALS], files[INTEGRALS], error));
  columns_print_integrals(run, &task.columns, task.levels, task.integrals);
  for (int c = 0; c < 2; c++) PetscCall(IbsFilterDestroy(&task.filters[c]));
  PetscCall(IbsKernelDestroy(&task.delta));
  PetscCall(PetscFree(task.values));
  return IbsStressFileClose(&task.file);
}

const Study filter_study = {
    "filter",
    "the paper's filter, on stresses from your own solver",
    "Reads a table with columns x, y and values, and perhaps ds, body and t. Writes it back with\n"
    "a column NAME_filtered = E (H f / H 1) for each value, a time level at a time. The filter\n"
    "keeps the total force. With no header, the columns are x, y and then the values. FILE\n"
    "may also be Tecplot's ASCII, or arrays in .npy, .npz or .mat; FILE:NAME picks one.",
    "FILE",
    {options, kernel_options, output_options},
    .run = run_filter};
