/* ibspec paper: every figure and the table of the paper, beside the published numbers. */
#include "paper/paper.h"
#include "cli/lifecycle.h"
#include "cli/options.h"
#include "output/figure.h"
#include "output/files.h"

static const Option options[] = {
    {.name = "level",
     .placeholder = "NAME",
     .fallback = "quick",
     .help = "quick or full: coarser grids in minutes, or the paper's in an hour or two"},
    {.name = "overwrite", .help = "discard the flows already in --out, and start again"},

    {0}};

static const char *const levels[] = {"quick", "full", NULL};

/* The two levels' flows have the same names, so neither can carry on from the other's. */
static PetscErrorCode check_folder(Run *run, Level level) {
  const char *earlier;
  PetscCall(files_read(run, "level.txt", &earlier));
  REQUIRE(!earlier || option_flag(run, "overwrite") ||
              strncmp(earlier, levels[level], strlen(levels[level])) == 0,
          "%s holds the flows of another --level; add --overwrite, or choose another --out",
          run->folder);
  return 0;
}

static PetscErrorCode run_parts(Run *run, Level level) {
  double seconds;
  PetscCall(parts_estimate(run, level, &seconds));
  run_say(run,
          "Level %s%s: about %.0f min from a fresh start. If it is stopped, the same command "
          "carries on.\n\n",
          levels[level], level == QUICK ? ", on coarser grids than the paper's" : "",
          ceil(seconds / 60));
  for (Part part = 0; part < PARTS; part++) {
    run_say(run, "[%d/%d] ibspec %s\n", part + 1, PARTS, part_command(run, part, level));
    run_phase(run, part_folder(part));
    PetscCall(part_run(run, part, level));
  }
  return 0;
}

static PetscErrorCode run_paper(Run *run) {
  int level, count = 0;
  PetscCall(option_choice(run, "level", levels, &level));
  PetscCall(check_folder(run, (Level)level));
  while (count < run->formats.count && strcmp(run->formats.item[count], "svg") != 0) count++;
  if (count == run->formats.count) { /* the report needs it */
    run->formats =
        split(run, count ? run_format(run, "svg,%s", option_text(run, "format")) : "svg");
  }
  PetscCall(run_start(run));
  PetscCall(files_write(run, "level.txt", write_text, run_format(run, "%s\n", levels[level])));
  PetscCall(files_commit(run));
  PetscCall(run_parts(run, (Level)level));
  run_phase(run, "compare");
  Table *curves = table_create(run, "curves.csv", "figure,kernel,quantity,origin,x,y");
  Table *deviations = table_create(run, "deviations.csv",
                                   "figure,kernel,quantity,points,deviation,order,published_order");
  for (const Exhibit *e = exhibits; e->title; e++)
    if (!e->drawn)
      PetscCall(compare(run, e, run_format(run, "figure_%d", (int)(e - exhibits) + 1), curves,
                        deviations));
  PetscCall(run_deliver(run));
  PetscCall(report_write(run, (Level)level, deviations));
  run_say(run, "\nThe report is %s\n", files_path(run, "paper.html"));
  return 0;
}

const Study paper_study = {
    .name = "paper",
    .summary = "every figure and the table of the paper, in one HTML report",
    .about = "Recomputes the results of Goza, Liska, Morley and Colonius (2016), and writes "
             "paper.html. Each\n"
             "figure has the published points over ours, the largest deviation, and its command. "
             "Every run\n"
             "has a folder of its own, and flows carry on from their checkpoints.",
    .groups = {options, output_options},
    .run = run_paper};
