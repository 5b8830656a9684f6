/* ibspec filter: the paper's E~ H, on stresses from another solver. */
#include "cases/kernels.h"
#include "filter/columns.h"
#include "output/figure.h"
#include "output/files.h"
#include "output/table.h"
#include "cli/lifecycle.h"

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

static PetscErrorCode read_task(Run *run, Task *t) {
  const List defined = option_repeats(run, "define-kernel");
  *t = (Task){.kernel = option_text(run, "kernel"),
              .staggered = option_flag(run, "staggered"),
              option_flag(run, "point-forces") ? IBS_POINT_FORCES : IBS_STRESSES};
  if (!t->kernel && defined.count)
    t->kernel = run_format(run, "%.*s", (int)strcspn(defined.item[0], ":"), defined.item[0]);
  REQUIRE(!t->kernel || !strchr(t->kernel, ','),
          "--kernel: '%s' is a list; give the one that your solver uses", t->kernel);
  PetscCall(option_positive(run, "dx", &t->h));
  PetscCall(option_numbers(run, "origin", 2, t->origin));
  PetscCall(option_integer(run, "passes", 1, 1000000, &t->passes));
  PetscCall(IbsStressFileOpen(run->comm, run->arguments->operand, &t->file));
  PetscCall(columns_choose(run, t->file, t->staggered, &t->columns));
  t->integrals = run_allocate(run, 2 * (size_t)t->columns.count, sizeof *t->integrals);
  return 0;
}

static void warn_of_guesses(Run *run, Task *t, const IbsStressLevel *level) {
  const double cells = level->typical_ds / t->made_h;
  const bool misnamed = (level->kernel && strcmp(level->kernel, t->made_kernel) != 0) ||
                        fabs(level->h / t->made_h - 1) > 1e-9,
             misspaced = cells > 3 || cells < 0.1;
  if (t->levels == 0 && t->h == 0 && isnan(level->h))
    run_warn(run, "there is no --dx, so the points' spacing, %.4g, stands for the grid's",
             t->made_h);
  if (t->levels == 0 && !t->kernel && !level->kernel)
    run_warn(run, "there is no --kernel, so the filter uses gauss");
  if (misnamed && !t->warned_of_names)
    run_warn(run, "some rows name another kernel or h than the options do; drop --kernel and --dx "
                  "to follow the file");
  if (misspaced && !t->warned_of_spacing)
    run_warn(run,
             "the points are about %.2g cells apart, where 1 is usual; check --dx and its units",
             cells);
  if (level->reordered && !t->warned_of_order)
    run_warn(run, "the rows are out of order, so ds comes from the curve through their points; "
                  "filtered.csv keeps their order");
  t->warned_of_order |= level->reordered;
  t->warned_of_names |= misnamed;
  t->warned_of_spacing |= misspaced;
}

static PetscErrorCode make_filters(Run *run, Task *t, const IbsStressLevel *level) {
  const char *name = t->kernel ? t->kernel : level->kernel ? level->kernel : "gauss";
  const double h = t->h > 0           ? t->h
                   : !isnan(level->h) ? level->h
                   : t->levels        ? t->made_h
                                      : level->typical_ds;
  const bool renamed = !t->delta || strcmp(name, t->made_kernel) != 0,
             same = !level->moved && !renamed && h == t->made_h;
  if (renamed) {
    t->made_kernel = run_format(run, "%s", name);
    PetscCall(IbsKernelDestroy(&t->delta));
    PetscCall(kernel_create(run, name, &t->delta));
  }
  t->made_h = h;
  warn_of_guesses(run, t, level);
  if (same) return 0;
  for (int c = 0; c <= t->staggered; c++) {
    const double origin[2] = {t->origin[0] + c * h / 2, t->origin[1] + (t->staggered - c) * h / 2};
    PetscCall(IbsFilterDestroy(&t->filters[c]));
    BLAME("--dx", IbsFilterCreate(run->comm, t->delta, origin, h, level->count, level->x, level->y,
                                  level->ds, &t->filters[c]));
  }
  return PetscRealloc((size_t)level->count * t->columns.count * sizeof *t->values, &t->values);
}

static PetscErrorCode filter_level(Run *run, Task *t, const IbsStressLevel *level) {
  const Columns *c = &t->columns;
  PetscCall(make_filters(run, t, level));
  for (int i = 0; i < c->count; i++) {
    double *values = t->values + (size_t)i * level->count;
    for (PetscInt k = 0; k < level->count; k++)
      values[k] = level->number[(size_t)k * c->file->columns + c->index[i]];
    PetscCall(IbsFilterApply(t->filters[t->staggered ? i : 0], t->quantity, t->passes, values,
                             t->integrals + 2 * (size_t)i));
  }
  return 0;
}

static void draw_level(Run *run, const Task *t, const IbsStressLevel *level) {
  enum { MOST_PANELS = 6 };
  const Columns *c = &t->columns;
  const int style = kernel_styles(run, (List){1, (const char *[]){t->made_kernel}})[0];
  Table *table = table_create(run, "profile.csv", "column,k,raw,filtered");
  Figure *figure = figure_create(run, "profile", "profile.gp");
  figure_text(figure, "kernel", t->made_kernel);
  figure_text(figure, "moment", isnan(level->t) ? "" : run_format(run, "t = %g", level->t));
  for (int i = 0; i < PetscMin(c->count, MOST_PANELS); i++) {
    for (PetscInt k = 0; k < level->count; k++) {
      const size_t row = (size_t)level->order[k];
      TABLE_NUMBERS(table, c->index[i] + 1, k, level->number[row * c->file->columns + c->index[i]],
                    t->values[(size_t)i * level->count + row]);
    }
    figure_series(figure, (Series){c->header[c->index[i]], style, i * (int)level->count,
                                   (i + 1) * (int)level->count - 1});
  }
}

/* The figure shows the first level. */
static PetscErrorCode stream(Run *run, Task *t, const IbsStressLevel *level, FILE *files[2]) {
  if (run->leads) columns_write_headers(&t->columns, files[FILTERED], files[INTEGRALS]);
  for (; level; t->levels++) {
    run_progress(run, "line %ld", level->line);
    PetscCall(filter_level(run, t, level));
    if (t->levels == 0 && run->formats.count) draw_level(run, t, level);
    if (run->leads) {
      columns_write_level(&t->columns, level, t->values, files[FILTERED]);
      columns_write_integrals(&t->columns, t->levels, level->t, t->integrals, files[INTEGRALS]);
    }
    for (int i = 0; i < 2; i++)
      PetscCall(files_share_fate(run, outputs[i],
                                 run->leads && ferror(files[i]) ? (errno ? errno : EIO) : 0));
    PetscCall(IbsStressFileRead(t->file, t->columns.count, t->columns.index, &level));
  }
  return 0;
}

static PetscErrorCode run_filter(Run *run) {
  const IbsStressLevel *level;
  FILE *files[2];
  Task t;
  PetscCall(read_task(run, &t));
  PetscCall(IbsStressFileRead(t.file, t.columns.count, t.columns.index, &level));
  columns_settle(run, level, &t.columns);
  PetscCall(make_filters(run, &t, level));
  PetscCall(run_start(run));
  run_phase(run, "filter");
  PetscCall(files_begin(run, outputs[INTEGRALS], &files[INTEGRALS]));
  PetscErrorCode error = files_begin(run, outputs[FILTERED], &files[FILTERED]);
  if (!error)
    error = files_end(run, outputs[FILTERED], files[FILTERED], stream(run, &t, level, files));
  PetscCall(files_end(run, outputs[INTEGRALS], files[INTEGRALS], error));
  columns_print_integrals(run, &t.columns, t.levels, t.integrals);
  for (int c = 0; c < 2; c++) PetscCall(IbsFilterDestroy(&t.filters[c]));
  PetscCall(IbsKernelDestroy(&t.delta));
  PetscCall(PetscFree(t.values));
  return IbsStressFileClose(&t.file);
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
