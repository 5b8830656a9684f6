/* ibspec flow: Navier-Stokes about immersed bodies, with raw and filtered surface stresses. */
#include "flow/recall.h"
#include "flow/storage.h"
#include "output/folder.h"

#define ERRORS "err_f,err_f_filtered,err_F,err_u"

static const Option options[] = {
    {"case", "NAME", "crossflow", .help = "crossflow, or rotating"},
    {"kernel", "LIST", "gauss:1", .help = "delta kernels, from those below"},
    {"dx", "LIST",
     .help =
         "spacings of the finest grid; several give errors and orders [4/192; 5/200 if rotating]"},
    {"domain", "X0,X1,Y0,Y1", .help = "the finest box [the paper's, or fitted to --body]"},
    {"kick", "A",
     .help = "the strength of an early sideways push that starts the shedding [1 if the bodies are "
             "mirror-symmetric about the stream, or else 0]"},
    {"forcing", "NAME", "projection", .help = "projection, explicit or direct"},
    {"regularize", "METHOD", "filter",
     .help = "what gives the _filtered columns; see 'ibspec regularize --help'"},
    {"reference", "KERNEL",
     .help = "with no exact solution, measure every kernel against this one's finest grid [each "
             "against its own]"},
    {0}};

static const Option storage_options[] = {
    {"fields-every", "N", .help = "write the fields for ParaView every N steps, and at the end"},
    {"checkpoint-every", "N", .help = "steps between checkpoints [one a minute, and at the end]"},
    {"resume", .help = "carry on from the checkpoints in --out, with the options that they had"},
    {"overwrite", .help = "discard them, and start again"},
    {0}};

/* Jobs run kernel by kernel, each from its finest spacing down, so that a reference comes first. */
typedef struct {
  int count, spacings;
  Job *jobs;
  bool shared_reference, has_exact;
} Plan;

static int compare_spacings(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

const char *const forcing_names[] = {"projection", "explicit", "direct", NULL};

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

static PetscErrorCode create_job(Run *run, const Scenario *scenario, const Bodies *bodies,
                                 IbsKernel kernel, const Nesting *nesting, const Results *results,
                                 Job *job) {
  IbsRegularizer regularizer;
  int forcing;
  job->label = run_format(run, "%s at h = %s", job->kernel, run_spacing(run, job->h));
  PetscCall(option_choice(run, "forcing", forcing_names, &forcing));
  PetscCall(flows_create(run, scenario, bodies, kernel, job->h, nesting, &job->flow, &job->steps));
  PetscCall(IbsFlowSetForcing(job->flow, (IbsForcing)forcing));
  PetscCall(IbsFlowGetInfo(job->flow, &job->info));
  BLAME("--dx", IbsFlowCheckMemory(job->flow));
  PetscCall(IbsFlowCreateRegularizer(job->flow, &regularizer));
  BLAME("--regularize", IbsRegularizerCheck(regularizer, results->method));
  const json_t *cases = json_object_get(run->parameters, "cases");
  job->record = json_array_get(cases, json_array_size(cases) - 1);
  return IbsRegularizerDestroy(&regularizer);
}

static PetscErrorCode find_reference(Run *run, List kernels, int *index) {
  const char *name = option_text(run, "reference");
  for (*index = 0; name && *index < kernels.count && strcmp(kernels.item[*index], name) != 0;)
    ++*index;
  REQUIRE(*index < kernels.count, "--reference: '%s' is not in --kernel; add it there", name);
  return 0;
}

static PetscErrorCode read_plan(Run *run, Plan *plan, Results *results) {
  static const char *const cases[] = {"crossflow", "rotating", NULL};
  int rotating, leader;
  Kernels kernels;
  Bodies bodies;
  PetscCall(option_choice(run, "case", cases, &rotating));
  const Scenario *scenario = rotating ? &rotating_scenario : &crossflow_scenario;
  double *h = &(double){scenario->dx};
  *plan = (Plan){.spacings = 1, .shared_reference = option_given(run, "reference")};
  PetscCall(option_positives(run, "dx", &plan->spacings, &h));
  PetscCall(kernels_read(run, &kernels));
  PetscCall(find_reference(run, kernels.names, &leader));
  PetscCall(bodies_read(run, scenario->body, &bodies));
  *results =
      (Results){.method = option_text(run, "regularize"), bodies_arc_label(&bodies), !rotating};
  qsort(h, (size_t)plan->spacings, sizeof *h, compare_spacings);
  plan->count = kernels.names.count * plan->spacings;
  plan->jobs = run_allocate(run, (size_t)plan->count, sizeof *plan->jobs);
  for (int i = 0; i < plan->count; i++) {
    const int place = i / plan->spacings, k = place == 0 ? leader : place - (place <= leader);
    Job *job = &plan->jobs[i];
    Nesting nesting;
    *job = (Job){.kernel = kernels.names.item[k],
                 .style = kernels.style[k],
                 .h = h[i % plan->spacings],
                 .finest = i % plan->spacings == 0,
                 .errors = {NAN, NAN, NAN, NAN}};
    PetscCall(
        flows_choose_box(run, scenario, &bodies, (Spacings){plan->spacings, h}, job->h, &nesting));
    PetscCall(place_job(run, i, job, &nesting));
    PetscCall(create_job(run, scenario, &bodies, kernels.kernel[k], &nesting, results, job));
  }
  plan->has_exact = plan->jobs->info->has_exact;
  domain_report(run);
  PetscCall(kernels_destroy(&kernels));
  return bodies_destroy(&bodies);
}

static PetscErrorCode measure(Run *run, Job *job, const Job *reference) {
  static const IbsFlowError errors[] = {IBS_FLOW_ERROR_STRESS, IBS_FLOW_ERROR_STRESS,
                                        IBS_FLOW_ERROR_FORCE, IBS_FLOW_ERROR_VELOCITY};
  const bool exact = job->info->has_exact;
  if (!exact && job == reference) return 0;
  if (!exact &&
      fabs(job->steps * job->info->dt / (reference->steps * reference->info->dt) - 1) > 1e-9) {
    run_warn(run, "the spacings end at different times, so they are not compared; give an --until "
                  "that every time step divides");
    return 0;
  }
  run_phase(run, "measure");
  for (int i = 0; i < LENGTH(errors); i++)
    PetscCall(IbsFlowMeasure(job->flow, job->stress[i > 0], exact ? NULL : reference->flow,
                             reference->stress[1], errors[i], &job->errors[i]));
  return 0;
}

static PetscErrorCode release(Job *job) {
  for (int i = 0; i < 2; i++) PetscCall(VecDestroy(&job->stress[i]));
  return IbsFlowDestroy(&job->flow);
}

static PetscErrorCode tabulate_errors(Run *run, const Plan *plan) {
  Table *errors = table_create(run, "errors.csv", "kernel,h," ERRORS);
  Series *series = run_allocate(run, (size_t)plan->count, sizeof *series);
  int count = 0;
  for (int first = 0; first < plan->count; first += plan->spacings) {
    const int row = table_rows(errors);
    for (const Job *job = plan->jobs + first + plan->spacings; job-- > plan->jobs + first;) {
      if (isnan(job->errors[0])) continue;
      table_text(errors, job->kernel);
      TABLE_NUMBERS(errors, job->h);
      table_numbers(errors, LENGTH(job->errors), job->errors);
    }
    if (table_rows(errors) > row + 1)
      series[count++] =
          (Series){plan->jobs[first].kernel, plan->jobs[first].style, row, table_rows(errors) - 1};
  }
  if (table_rows(errors)) table_print(errors, "kernel,h," ERRORS);
  if (!count) return 0;
  convergence_draw(run, "errors", "err_f_filtered err_F err_u", count, series);
  const double reference_h = plan->has_exact ? 0 : plan->jobs->h;
  return convergence_fit(run, errors, ERRORS, reference_h, count, series);
}

static PetscErrorCode run_flow(Run *run) {
  Results results;
  Journal journal;
  Plan plan;
  Pace pace;
  run->exclusive = true;
  PetscCall(read_plan(run, &plan, &results));
  PetscCall(pace_read(run, &pace));
  PetscCall(storage_check(run, plan.count, plan.jobs));
  PetscCall(run_start(run));
  PetscCall(march_prepare(run, plan.jobs));
  PetscCall(storage_claim(run, plan.count, plan.jobs));
  PetscCall(journal_open(run, &journal));
  results_create(run, &results);
  Job *reference = plan.jobs;
  for (Job *job = plan.jobs; job < plan.jobs + plan.count; job++) {
    if (job->finest && !plan.shared_reference && job != reference) {
      PetscCall(release(reference));
      reference = job;
    }
    PetscCall(march(run, job, pace, &journal));
    PetscCall(results_add(run, &results, job));
    if (job == plan.jobs && run->formats.count)
      PetscCall(results_draw_vorticity(run, &results, job));
    PetscCall(measure(run, job, reference));
    if (job != reference) PetscCall(release(job));
  }
  PetscCall(release(reference));
  PetscCall(journal_close(&journal));
  PetscCall(storage_record(run, plan.count, true));
  table_print(results.summary, "kernel,h,n_b,t,body,cd,cl,cm,slip,cfl");
  if (results.streams)
    table_print(results.shedding,
                "kernel,h,status,cycles,st,cd_mean,cd_amplitude,cl_mean,cl_amplitude");
  return tabulate_errors(run, &plan);
}

const Study flow_study = {
    "flow",
    "Navier-Stokes about immersed bodies, with raw and filtered stresses",
    "Solves for incompressible flow by the immersed boundary projection method.\n\n"
    "  crossflow  a stream of unit speed starts past the bodies [a circle of diameter 1]\n"
    "  rotating   a thin circle of radius 1 starts to spin; this has an exact solution\n\n"
    "The stress solves E B H f = r, an equation of the first kind. Filtering it afterwards never\n"
    "changes the flow. SIGINT and SIGTERM stop the run at a checkpoint.",
    .groups = {options, time_options, storage_options, kernel_options, body_options,
               placement_options, output_options},
    .run = run_flow,
    .recall = recall_options};
