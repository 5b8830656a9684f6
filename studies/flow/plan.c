#include "flow/plan.h"

#include "flow/storage.h"
#include "output/folder.h"

static int compare_spacings(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static PetscErrorCode read_forcing(Run *run, IbsForcing *forcing) {
  const char **names;
  int index = 0;
  PetscCall(flows_list_forcings(run, &names));
  PetscCall(option_choice(run, "forcing", names, &index));
  *forcing = (IbsForcing)index;
  return 0;
}

/* As if it had been typed, so that a run that resumes keeps it whatever a later release prefers. */
static void supply_default(Run *run, const char *name, const char *value) {
  if (option_given(run, name)) return;
  Arguments *all = run_allocate(run, 1, sizeof *all);
  *all = *run->arguments;
  all->given = run_allocate(run, (size_t)all->count + 1, sizeof *all->given);
  memcpy(all->given, run->arguments->given, (size_t)all->count * sizeof *all->given);
  all->given[all->count++] = (Given){.option = study_find_option(all->study, name), .value = value};
  run->arguments = all;
}

static PetscErrorCode supply_defaults(Run *run, IbsForcing forcing) {
  const char *kernel, *method;
  PetscCall(IbsFlowGetForcingDefaults(forcing, &kernel, &method));
  if (!option_given(run, "define-kernel")) supply_default(run, "kernel", kernel);
  supply_default(run, "regularize", method);
  return 0;
}

static PetscErrorCode read_methods(Run *run, List *methods) {
  PetscCall(option_list(run, "regularize", methods));
  /* run.json has always had this option as text. */
  option_record(run, "regularize", json_string(option_text(run, "regularize")));
  if (option_flag(run, "own-side") && strcmp(option_text(run, "regularize"), "none") == 0)
    run_warn(run, "--own-side does nothing, as no stress is filtered; drop it, or add "
                  "--regularize filter");
  return 0;
}

static PetscErrorCode record_smearing(Run *run, IbsForcing forcing, const Job *job) {
  double smearing;
  REQUIRE(forcing == IBS_FORCING_CORRECTED || !option_given(run, "smearing"),
          "--smearing: only the corrected forcing has one; add --forcing corrected");
  if (forcing != IBS_FORCING_CORRECTED) return 0;
  PetscCall(IbsFlowGetSmearing(job->flow, &smearing));
  json_object_set_new(job->record, "smearing", json_real(smearing));
  return 0;
}

/* A job that resumes keeps its box, however a new one would be fitted. */
static PetscErrorCode recall_box(Run *run, int index, Nesting *nesting) {
  static const char *const names[2][3] = {{"x0", "nodes_x", "nesting_x"},
                                          {"y0", "nodes_y", "nesting_y"}};
  double h, low, nodes, offset;
  PetscCall(storage_read_number(run, index, "h", &h));
  for (size_t axis = 0; axis < 2; axis++) {
    PetscCall(storage_read_number(run, index, names[axis][0], &low));
    PetscCall(storage_read_number(run, index, names[axis][1], &nodes));
    PetscCall(storage_read_number(run, index, names[axis][2], &offset));
    nesting->box[2 * axis] = low;
    nesting->box[2 * axis + 1] = low + (nodes - 1) * h;
    if (offset > 0 && !option_given(run, "nest-about")) nesting->about[axis] = low + 2 * offset * h;
  }
  return 0;
}

static PetscErrorCode place_job(Run *run, int index, Job *job, Nesting *nesting) {
  double saved_h = NAN;
  job->suffix = storage_suffix(run, index);
  job->checkpoint = storage_checkpoint_name(run, index);
  if (option_given(run, "resume")) PetscCall(folder_holds(run, job->checkpoint, &job->resumes));
  if (job->resumes) PetscCall(storage_read_number(run, index, "h", &saved_h));
  const bool keeps_box = fabs(saved_h / job->h - 1) < 1e-12 && !option_given(run, "domain");
  return keeps_box ? recall_box(run, index, nesting) : 0;
}

/* A later end may bring a higher speed, but a job that resumes must keep its time step. */
static PetscErrorCode recall_time_step(Run *run, int index, const Job *job, Scenario *scenario) {
  scenario->dt = 0;
  if (!job->resumes || !scenario->path.moves || option_given(run, "dt")) return 0;
  return storage_read_number(run, index, "dt", &scenario->dt);
}

static PetscErrorCode create_job(Run *run, const Scenario *scenario, const Bodies *bodies,
                                 IbsKernel kernel, const Nesting *nesting, const Results *results,
                                 Job *job) {
  static const Remedy if_resumed[] = {
      {.complaint = "leave the finest box", .remedy = " in a new run, as --resume keeps the box"},
      {0}};
  IbsRegularizer regularizer;
  failure_offer(job->resumes ? if_resumed : NULL);
  job->label = run_format(run, "%s at h = %s", job->kernel, run_spacing(run, job->h));
  PetscCall(flows_create(run, scenario, bodies, kernel, job->h, nesting, &job->flow, &job->steps));
  const json_t *cases = json_object_get(run->parameters, "cases");
  job->record = json_array_get(cases, json_array_size(cases) - 1);
  PetscCall(record_smearing(run, results->forcing, job));
  PetscCall(IbsFlowGetInfo(job->flow, &job->info));
  PetscCall(IbsFlowCreateRegularizer(job->flow, &regularizer));
  for (int m = 0; m < results->methods.count; m++)
    BLAME("--regularize", IbsRegularizerCheck(regularizer, results->methods.item[m]));
  return IbsRegularizerDestroy(&regularizer);
}

/* The indices of the kernels in the order that they run: that of --reference, and then the rest. */
static PetscErrorCode order_kernels(Run *run, List kernels, int *order) {
  const char *reference = option_text(run, "reference");
  int count = 0;
  for (int k = 0; k < kernels.count && reference; k++)
    if (strcmp(kernels.item[k], reference) == 0) order[count++] = k;
  REQUIRE(!reference || count, "--reference: '%s' is not in --kernel; add it there", reference);
  for (int k = 0; k < kernels.count; k++)
    if (!reference || k != order[0]) order[count++] = k;
  return 0;
}

PetscErrorCode plan_read(Run *run, Plan *plan, Results *results) {
  static const char *const cases[] = {"crossflow", "rotating", NULL};
  int rotating;
  Kernels kernels;
  Bodies bodies;
  PetscCall(option_choice(run, "case", cases, &rotating));
  Scenario scenario = rotating ? rotating_scenario : crossflow_scenario;
  double *h = &(double){scenario.dx};
  *plan = (Plan){.spacings = 1, .shared_reference = option_given(run, "reference")};
  PetscCall(option_positives(run, "dx", &plan->spacings, &h));
  PetscCall(read_forcing(run, &scenario.forcing));
  PetscCall(supply_defaults(run, scenario.forcing));
  PetscCall(kernels_read(run, &kernels));
  int *order = run_allocate(run, (size_t)kernels.names.count, sizeof *order);
  PetscCall(order_kernels(run, kernels.names, order));
  PetscCall(bodies_read(run, scenario.body, &bodies));
  REQUIRE(bodies.dimension == 2, "--body: the flow solver is 2-D; give a 2-D body, or use solve");
  PetscCall(flows_read_motion(run, &bodies, (Spacings){plan->spacings, h}, &scenario));
  *results = (Results){.forcing = scenario.forcing,
                       .arc_label = bodies_arc_label(&bodies),
                       .streams = scenario.stream != 0};
  PetscCall(read_methods(run, &results->methods));
  qsort(h, (size_t)plan->spacings, sizeof *h, compare_spacings);
  PetscCall(bodies_warn_of_kinks(run, &bodies, h[0]));
  plan->count = kernels.names.count * plan->spacings;
  plan->jobs = run_allocate(run, (size_t)plan->count, sizeof *plan->jobs);
  for (int i = 0; i < plan->count; i++) {
    const int k = order[i / plan->spacings];
    Job *job = &plan->jobs[i];
    Nesting nesting;
    *job = (Job){.kernel = kernels.names.item[k],
                 .style = kernels.style[k],
                 .h = h[i % plan->spacings],
                 .path = scenario.path,
                 .finest = i % plan->spacings == 0,
                 .error = {.raw = NAN, .filtered = NAN, .force = NAN, .velocity = NAN}};
    PetscCall(
        flows_choose_box(run, &scenario, &bodies, (Spacings){plan->spacings, h}, job->h, &nesting));
    PetscCall(place_job(run, i, job, &nesting));
    PetscCall(recall_time_step(run, i, job, &scenario));
    PetscCall(create_job(run, &scenario, &bodies, kernels.kernel[k], &nesting, results, job));
  }
  plan->has_exact = plan->jobs->info->has_exact;
  domain_report(run);
  PetscCall(kernels_destroy(&kernels));
  return bodies_destroy(&bodies);
}
