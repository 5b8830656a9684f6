/* ibspec plot: the figures of finished runs, drawn again from their tables. */
#include "cli/lifecycle.h"
#include "cli/options.h"
#include "output/figure.h"
#include "output/folder.h"
#include "plot/overlay.h"
#include "plot/stack.h"

#include <sys/stat.h>

static const Option options[] = {
    {.name = "figure", .placeholder = "LIST", .help = "only the figures of these names [all]"},
    {.name = "label",
     .placeholder = "LIST",
     .help = "what the key calls each run [what differs between them, such as the body]"},
    {0}};

typedef struct {
  int count;
  Finished *runs;
  int stack_count;
  Stack *stacks; /* the tables that the chosen figures read */
} Plot;

static bool is_same_folder(const char *one, const char *other) {
  struct stat a, b;
  return stat(one, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static PetscErrorCode open_runs(Run *run, Plot *p) {
  List labels = {0};
  PetscCall(option_list(run, "label", &labels));
  REQUIRE(!labels.count || p->count > 1, "--label tells several runs apart; for one, use --title");
  REQUIRE(!labels.count || labels.count == p->count,
          "--label: give one name for each of the %d folders", p->count);
  for (int r = 0; r < p->count; r++) {
    char *folder = run_format(run, "%s", run->arguments->operands[r]);
    for (size_t end = strlen(folder); end > 1 && folder[end - 1] == '/';) folder[--end] = '\0';
    bool is_out = run->leads && is_same_folder(folder, run->folder);
    PetscCallMPI(MPI_Bcast(&is_out, 1, MPI_C_BOOL, 0, run->comm));
    REQUIRE(!is_out, "--out: the figures would replace the run in %s; choose another folder",
            folder);
    PetscCall(finished_open(run, folder, &p->runs[r]));
    if (labels.count) p->runs[r].label = labels.item[r];
    REQUIRE(strcmp(p->runs[r].study, p->runs[0].study) == 0,
            "%s is a run of %s, and %s of %s; only runs of one study can be overlaid",
            p->runs[0].folder, p->runs[0].study, folder, p->runs[r].study);
  }
  return 0;
}

/* Figures may be collected in one folder by several calls, but must never replace computed tables.
 */
static PetscErrorCode claim_folder(Run *run) {
  json_t *record;
  bool holds_flow;
  PetscCall(folder_holds(run, RESUME_FILE, &holds_flow));
  PetscCall(folder_read_record(run, "run.json", &record));
  const bool holds_results = record && strcmp(text_at(record, "study"), "plot") != 0;
  json_decref(record);
  REQUIRE(!holds_results && !holds_flow,
          "--out: the figures would replace the run in %s; choose another folder", run->folder);
  run->builds_on_earlier = true;
  run->needs_figures = option_given(run, "figure") ? EVERY_FIGURE : FIGURES_THAT_FIT;
  return 0;
}

/* Those that --figure names, or else every one that any of the runs has. */
static PetscErrorCode choose_figures(Run *run, const Plot *p, List *chosen) {
  size_t most = 0, i;
  json_t *figure;
  int index;
  for (int r = 0; r < p->count; r++) most += json_array_size(p->runs[r].figures);
  List all = {.item = run_allocate(run, most + 1, sizeof *all.item)};
  for (int r = 0; r < p->count; r++) {
    json_array_foreach (p->runs[r].figures, i, figure) {
      const char *name = text_at(figure, "name");
      for (index = 0; index < all.count && strcmp(all.item[index], name) != 0;) index++;
      if (index == all.count) all.item[all.count++] = name;
    }
  }
  *chosen = all;
  PetscCall(option_list(run, "figure", chosen));
  for (int c = 0; c < chosen->count; c++)
    PetscCall(choose("figure", chosen->item[c], all.item, &index));
  return 0;
}

static const Stack *find_stack(const Plot *p, const char *name) {
  for (int s = 0; s < p->stack_count; s++)
    if (strcmp(p->stacks[s].name, name) == 0) return &p->stacks[s];
  return NULL;
}

/* The script says which tables there are to read, and the folder does not. */
static PetscErrorCode read_tables(Run *run, Plot *p, const char *script) {
  const char *text = embedded_file(script);
  for (const char *dot = strstr(text, ".csv"); dot; dot = strstr(dot + 1, ".csv")) {
    const char *start = dot;
    while (start > text && strchr("abcdefghijklmnopqrstuvwxyz_", start[-1])) start--;
    const char *name = run_format(run, "%.*s.csv", (int)(dot - start), start);
    if (find_stack(p, name)) continue;
    Stack *stacks = run_allocate(run, (size_t)p->stack_count + 1, sizeof *stacks);
    for (int s = 0; s < p->stack_count; s++) stacks[s] = p->stacks[s];
    p->stacks = stacks;
    PetscCall(stack_read(run, p->count, p->runs, name, &stacks[p->stack_count++]));
  }
  return 0;
}

/* Rows past the end of a run's table would be another run's, or missing. */
static PetscErrorCode check_rows(const Plot *p, const char *name, const Stack *stack) {
  json_t *series;
  size_t i;
  for (int r = 0; r < p->count; r++) {
    json_array_foreach (json_object_get(finished_figure(&p->runs[r], name), "series"), i, series) {
      REQUIRE(json_integer_value(json_object_get(series, "last")) <
                  stack->start[r + 1] - stack->start[r],
              "%s/%s lacks rows that the figure '%s' needs; run the study again", p->runs[r].folder,
              stack->name, name);
    }
  }
  return 0;
}

static PetscErrorCode add_figure(Run *run, Plot *p, const char *name) {
  json_t *first = finished_figure(&p->runs[0], name);
  const char *script = text_at(first, "script"), *table = overlay_table(run, script);
  PetscCall(read_tables(run, p, script));
  const Stack *stack = table ? find_stack(p, table) : NULL;
  if (stack) PetscCall(check_rows(p, name, stack));
  figure_adopt(run, p->count > 1 && stack ? overlay_join(run, p->count, p->runs, name, stack->start)
                                          : json_incref(first));
  return 0;
}

static PetscErrorCode redraw(Run *run, Plot *p) {
  List chosen;
  PetscCall(open_runs(run, p));
  PetscCall(claim_folder(run));
  PetscCall(choose_figures(run, p, &chosen));
  for (int c = 0; c < chosen.count; c++) {
    const char *name = chosen.item[c];
    const char *obstacle = p->count > 1 ? overlay_obstacle(run, p->count, p->runs, name) : NULL;
    REQUIRE(!obstacle || !option_given(run, "figure"),
            "--figure: '%s' cannot be overlaid, since %s; plot one folder", name, obstacle);
    if (obstacle) run_note(run, "The figure '%s' is not overlaid, since %s.", name, obstacle);
    if (!obstacle) PetscCall(add_figure(run, p, name));
  }
  REQUIRE(run->figures, "no figure can be overlaid ('%s' cannot, since %s); plot one folder",
          chosen.item[0], overlay_obstacle(run, p->count, p->runs, chosen.item[0]));
  PetscCall(run_start(run));
  for (int s = 0; s < p->stack_count; s++) PetscCall(stack_write(run, &p->stacks[s]));
  return 0;
}

static PetscErrorCode run_plot(Run *run) {
  Plot p = {.count = run->arguments->operand_count};
  p.runs = run_allocate(run, (size_t)p.count, sizeof *p.runs);
  const PetscErrorCode error = redraw(run, &p);
  for (int r = 0; r < p.count; r++) finished_close(&p.runs[r]);
  return error;
}

const Study plot_study = {
    .name = "plot",
    .summary = "the figures of finished runs, drawn again or overlaid",
    .about =
        "Draws a run's figures from its tables, at another size or in another format, and "
        "computes\n"
        "nothing. The runs in several folders are overlaid, and the key tells them apart. The\n"
        "folders are only read: --out gets the figures, their scripts and a copy of their tables.",
    .operand = "DIR...",
    .groups = {options, output_options},
    .run = run_plot};
