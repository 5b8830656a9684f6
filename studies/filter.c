/* ibspec filter: the paper's E~ H, on stresses from another solver. */
#include "filter/columns.h"
#include "support/figure.h"
#include "support/files.h"
#include "support/kernels.h"
#include "support/table.h"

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

static const char output[] = "filtered.csv";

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
  const char *made_kernel;
  double made_h;
  double *values; /* a level's, column after column */
  int levels;
  Table *integrals;
} Task;

static PetscErrorCode read_task(Run *run, Task *t) {
  const List defined = option_repeats(run, "define-kernel");
  *t = (Task){.kernel = option_text(run, "kernel"),
              .staggered = option_flag(run, "staggered"),
              option_flag(run, "point-forces") ? IBS_POINT_FORCES : IBS_STRESSES,
              .made_kernel = ""};
  if (!t->kernel && defined.count)
    t->kernel = run_format(run, "%.*s", (int)strcspn(defined.item[0], ":"), defined.item[0]);
  REQUIRE(!t->kernel || !strchr(t->kernel, ','),
          "--kernel: '%s' is a list; give the one that your solver uses", t->kernel);
  PetscCall(option_positive(run, "dx", &t->h));
  PetscCall(option_numbers(run, "origin", 2, t->origin));
  PetscCall(option_integer(run, "passes", 1, 1000000, &t->passes));
  PetscCall(IbsStressFileOpen(run->comm, run->arguments->operand, &t->file));
  return columns_choose(run, t->file, t->staggered, &t->columns);
}

static void warn_of_guesses(Run *run, const Task *t, const IbsStressLevel *level) {
  if (t->h == 0 && isnan(level->h) && t->levels == 0)
    run_warn(run, "there is no --dx, so the points' spacing, %.4g, stands for the grid's",
             t->made_h);
  if (!t->kernel && !level->kernel) run_warn(run, "there is no --kernel, so the filter uses gauss");
  if ((level->kernel && strcmp(level->kernel, t->made_kernel) != 0) ||
      fabs(level->h / t->made_h - 1) > 1e-9)
    run_warn(run, "some rows name another kernel or h than the options do; drop --kernel and --dx "
                  "to follow the file");
  if (level->typical_ds > 3 * t->made_h || level->typical_ds < t->made_h / 10)
    run_warn(run,
             "the points are about %.1g cells apart, where 1 is usual; check --dx and its units",
             level->typical_ds / t->made_h);
}

static PetscErrorCode make_filters(Run *run, Task *t, const IbsStressLevel *level) {
  const char *name = t->kernel ? t->kernel : level->kernel ? level->kernel : "gauss";
  const double h = t->h > 0           ? t->h
                   : !isnan(level->h) ? level->h
                   : t->levels        ? t->made_h
                                      : level->typical_ds;
  const bool renamed = strcmp(name, t->made_kernel) != 0,
             same = !level->moved && !renamed && h == t->made_h;
  IbsKernel kernel;
  if (renamed) t->made_kernel = run_format(run, "%s", name);
  t->made_h = h;
  warn_of_guesses(run, t, level);
  if (same) return 0;
  PetscCall(kernel_create(run, name, &kernel));
  for (int c = 0; c <= t->staggered; c++) {
    const double origin[2] = {t->origin[0] + c * h / 2, t->origin[1] + (t->staggered - c) * h / 2};
    PetscCall(IbsFilterDestroy(&t->filters[c]));
    BLAME("--dx", IbsFilterCreate(run->comm, kernel, origin, h, level->count, level->x, level->y,
                                  level->ds, &t->filters[c]));
  }
  PetscCall(PetscRealloc((size_t)level->count * t->columns.count * sizeof *t->values, &t->values));
  return IbsKernelDestroy(&kernel);
}

static PetscErrorCode filter_level(Run *run, Task *t, const IbsStressLevel *level) {
  const Columns *c = &t->columns;
  PetscCall(make_filters(run, t, level));
  for (int i = 0; i < c->count; i++) {
    double *values = t->values + (size_t)i * level->count, integral[2];
    for (PetscInt k = 0; k < level->count; k++)
      values[k] = level->number[(size_t)k * c->file->columns + c->index[i]];
    PetscCall(
        IbsFilterApply(t->filters[t->staggered ? i : 0], t->quantity, t->passes, values, integral));
    TABLE_NUMBERS(t->integrals, t->levels, level->t);
    table_text(t->integrals, c->header[c->index[i]]);
    TABLE_NUMBERS(t->integrals, integral[0], integral[1], integral[1] - integral[0]);
  }
  t->levels++;
  return 0;
}

static void draw_level(Run *run, const Task *t, const IbsStressLevel *level) {
  enum { MOST_PANELS = 6 };
  const Columns *c = &t->columns;
  const int style = kernel_styles(run, (List){1, (const char *[]){t->made_kernel}})[0];
  Table *table = table_create(run, "profile.csv", "column,k,raw,filtered");
  Figure *figure = figure_create(run, "profile", "profile.gp");
  for (int i = 0; i < PetscMin(c->count, MOST_PANELS); i++) {
    const char *name = c->file->name[c->index[i]];
    for (PetscInt k = 0; k < level->count; k++)
      TABLE_NUMBERS(table, c->index[i] + 1, k,
                    level->number[(size_t)k * c->file->columns + c->index[i]],
                    t->values[(size_t)i * level->count + k]);
    figure_series(figure, (Series){isnan(level->t) ? run_format(run, "%s", name)
                                                   : run_format(run, "%s, t = %g", name, level->t),
                                   style, i * (int)level->count, (i + 1) * (int)level->count - 1});
  }
}

/* The figure shows the first level. */
static PetscErrorCode stream(Run *run, Task *t, const IbsStressLevel *level, FILE *file) {
  if (file) columns_write_header(&t->columns, file);
  while (level) {
    run_progress(run, "line %ld", level->line);
    PetscCall(filter_level(run, t, level));
    if (t->levels == 1 && run->formats.count) draw_level(run, t, level);
    if (file) columns_write_level(&t->columns, level, t->values, file);
    PetscCall(files_share_fate(run, output, file && ferror(file) ? (errno ? errno : EIO) : 0));
    PetscCall(IbsStressFileRead(t->file, t->columns.count, t->columns.index, &level));
  }
  return 0;
}

static PetscErrorCode run_filter(Run *run) {
  const IbsStressLevel *level;
  FILE *file;
  Task t;
  PetscCall(read_task(run, &t));
  PetscCall(IbsStressFileRead(t.file, t.columns.count, t.columns.index, &level));
  PetscCall(make_filters(run, &t, level));
  PetscCall(run_start(run));
  run_phase(run, "filter");
  t.integrals = table_create(run, "integrals.csv", "level,t,column,before,after,change");
  PetscCall(files_begin(run, output, &file));
  PetscCall(files_end(run, output, file, stream(run, &t, level, file)));
  run_say(run, "The integral of each column%s:\n",
          t.levels > 1 ? run_format(run, ", at the last of %d time levels", t.levels) : "");
  table_print_where(t.integrals, "t,column,before,after,change", "level", t.levels - 1);
  for (int c = 0; c < 2; c++) PetscCall(IbsFilterDestroy(&t.filters[c]));
  PetscCall(PetscFree(t.values));
  return IbsStressFileClose(&t.file);
}

const Study filter_study = {
    "filter",
    "the paper's filter, on stresses from your own solver",
    "Reads a table with columns x, y and values, and perhaps ds, body and t. Writes it back with "
    "a\n"
    "column NAME_filtered = E (H f / H 1) for each value, a time level at a time. The filter "
    "keeps\n"
    "the total force. With no header, the columns are x, y and then the values.",
    "FILE",
    {options, kernel_options, output_options},
    run_filter};
