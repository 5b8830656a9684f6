/* The runs behind the paper's figures. */
#include "cli/lifecycle.h"
#include "cli/options.h"
#include "output/files.h"
#include "paper/paper.h"

#define FLOW_KERNELS "hat,roma,cosine,gauss:1"
#define ROTATING_CELLS \
  { "48,100,200", "48,100,200,400,800" }

static const struct {
  const char *folder, *command;
  /* Of a flow: */
  const char *kernels, *cells[2];
  double width, diameter, until;
} parts[PARTS] = {
    {.folder = "poisson", .command = "solve --dx 1/10,1/20,1/40,1/80,1/160,1/320,1/640"},
    {.folder = "spectrum", .command = "spectrum --dx 1/80"},
    {.folder = "smoothness", .command = "spectrum --dx 1/80 --kernel roma,roma-s1,roma-s2,gauss"},
    {.folder = "moment",
     .command = "flow --case rotating --dt 0.002",
     .kernels = FLOW_KERNELS,
     .cells = {"200", "200"},
     .width = 5,
     .diameter = 2,
     .until = 5},
    {.folder = "rotating_10",
     .command = "flow --case rotating --re 10",
     .kernels = FLOW_KERNELS,
     .cells = ROTATING_CELLS,
     .width = 5,
     .diameter = 2,
     .until = 4.5},
    {.folder = "rotating_200",
     .command = "flow --case rotating --re 200",
     .kernels = FLOW_KERNELS,
     .cells = ROTATING_CELLS,
     .width = 5,
     .diameter = 2,
     .until = 4.5},
    {.folder = "crossflow",
     .command = "flow --reference gauss:1",
     .kernels = FLOW_KERNELS,
     .cells = {"96,192,384", "192,384,768,1536"},
     .width = 4,
     .diameter = 1,
     .until = 0.5},
    {.folder = "shedding",
     .command = "flow",
     .kernels = "gauss:1",
     .cells = {"144", "768"},
     .width = 4,
     .diameter = 1,
     .until = 60}};

const char *part_folder(Part part) {
  return parts[part].folder;
}

const char *part_command(Run *run, Part part, Level level) {
  if (!parts[part].kernels) return parts[part].command;
  const List cells = split(run, parts[part].cells[level]);
  const char *spacings = "";
  for (int i = 0; i < cells.count; i++)
    spacings = run_format(run, "%s,%g/%s", spacings, parts[part].width, cells.item[i]);
  return run_format(run, "%s --kernel %s --dx %s --until %g", parts[part].command,
                    parts[part].kernels, spacings + 1, parts[part].until);
}

/* Direct forcing needs no set-up, and its step costs about the same. */
static PetscErrorCode time_step(Run *run, int cells, double *seconds) {
  enum { STEPS = 20 };
  const double h = 4.0 / cells;
  IbsSurface surface;
  IbsKernel kernel;
  IbsBody body;
  IbsFlow flow;
  PetscCall(IbsKernelCreate(run->comm, "roma", &kernel));
  PetscCall(IbsBodyCreate(run->comm, "circle:0.5", &body));
  PetscCall(IbsSurfaceCreate(run->comm, 1, &body, IBS_SAMPLE_SPACING, h, &surface));
  PetscCall(IbsFlowCreate(run->comm,
                          &(IbsGrid){.nx = cells + 1, .ny = cells + 1, .x0 = -2, .y0 = -2, .h = h},
                          4, (const double[]){0, 0}, kernel, surface, 200, h / 10, &flow));
  PetscCall(IbsFlowSetForcing(flow, IBS_FORCING_DIRECT));
  PetscCall(IbsFlowStep(flow));
  const double began = MPI_Wtime();
  for (int i = 0; i < STEPS; i++) PetscCall(IbsFlowStep(flow));
  *seconds = (MPI_Wtime() - began) / STEPS;
  PetscCall(IbsFlowDestroy(&flow));
  PetscCall(IbsSurfaceDestroy(&surface));
  PetscCall(IbsBodyDestroy(&body));
  return IbsKernelDestroy(&kernel);
}

PetscErrorCode parts_estimate(Run *run, Level level, double *seconds) {
  const double cfl = 0.1, column = 0.25; /* of the stress operator, in steps */
  const int trial = level == FULL ? 768 : 192;
  double step = 0;
  PetscCall(time_step(run, trial, &step));
  *seconds = 0;
  for (Part p = MOMENT; p < PARTS; p++) {
    const List list = split(run, parts[p].cells[level]);
    for (int i = 0; i < list.count; i++) {
      const double cells = strtod(list.item[i], NULL), h = parts[p].width / cells;
      const double steps = parts[p].until / (cfl * h) + column * 2 * M_PI * parts[p].diameter / h;
      *seconds += split(run, parts[p].kernels).count * steps * step * pow(cells / trial, 2);
    }
  }
  return 0;
}

PetscErrorCode part_run(Run *run, Part part, Level level) {
  enum { MOST_WORDS = 32 };
  char **words = run_allocate(run, MOST_WORDS, sizeof *words);
  const int chosen = (int)json_integer_value(json_object_get(run->parameters, "threads"));
  const char *threads =
      option_given(run, "threads") ? run_format(run, " --threads %d", chosen) : "";
  char *rest =
      run_format(run, "ibspec %s --format svg%s%s --out", part_command(run, part, level), threads,
                 !parts[part].kernels             ? ""
                 : option_given(run, "overwrite") ? " --overwrite"
                                                  : " --resume");
  Arguments arguments;
  int count = 0;
  while (rest) words[count++] = strsep(&rest, " ");
  words[count++] = run_format(run, "%s", files_path(run, parts[part].folder));
  REQUIRE(arguments_parse(run->arguments->studies, count, words, &arguments) == REQUEST_RUN, "%s",
          arguments.complaint);
  const PetscErrorCode error = run_study(&arguments, run);
  arguments_free(&arguments);
  return error;
}
