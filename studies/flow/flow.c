/* ibspec flow: Navier-Stokes about immersed bodies, with raw and filtered surface stresses. */
#include "cases/motions.h"
#include "cli/lifecycle.h"
#include "flow/march.h"
#include "flow/plan.h"
#include "flow/recall.h"
#include "flow/storage.h"
#include "flow/surface.h"

#define ERRORS "err_f,err_f_filtered,err_F,err_u"

static const Option options[] = {
    {.name = "case",
     .placeholder = "NAME",
     .fallback = "crossflow",
     .help = "crossflow, or rotating"},
    {.name = "kernel",
     .placeholder = "LIST",
     .help = "delta kernels, from those below [gauss:1; designed:4 with --forcing corrected]"},
    {.name = "dx",
     .placeholder = "LIST",
     .help =
         "spacings of the finest grid; several give errors and orders [4/192; 5/200 if rotating]"},
    {.name = "domain",
     .placeholder = "X0,X1,Y0,Y1",
     .help = "the finest box [the paper's, or fitted to --body]"},
    {.name = "kick",
     .placeholder = "A",
     .help = "the strength of an early sideways push that starts the shedding [1 if the bodies are "
             "mirror-symmetric about the stream, or else 0]"},
    {.name = "forcing",
     .placeholder = "NAME",
     .fallback = "projection",
     .help = "how the stress is found, from those below"},
    {.name = "regularize",
     .placeholder = "METHOD",
     .help = "what gives the _filtered columns, or a list to compare, whose first does; see "
             "'ibspec regularize --help' [filter; none with --forcing corrected]"},
    {.name = "own-side",
     .help = "the filter averages a point only with its neighbours along the body"},
    {.name = "reference",
     .placeholder = "KERNEL",
     .help = "with no exact solution, measure every kernel against this one's finest grid [each "
             "against its own]"},
    {0}};

static const Option storage_options[] = {
    {.name = "fields-every",
     .placeholder = "N",
     .help = "write the fields and outlines for ParaView every N steps, and at the end"},
    {.name = "probe",
     .placeholder = "FILE",
     .help = "points x, y at which to write the velocity and the pressure, in probes.csv"},
    {.name = "probe-every",
     .placeholder = "N",
     .help = "steps between the probes' rows, whose pressure costs about three steps [1]"},
    {.name = "animate",
     .placeholder = "T",
     .help = "draw the vorticity in animation.gif, with this time between frames"},
    {.name = "checkpoint-every",
     .placeholder = "N",
     .help = "steps between checkpoints [one a minute, and at the end]"},
    {.name = "resume",
     .help = "carry on from the checkpoints in --out, with the options that they had"},
    {.name = "overwrite", .help = "discard them, and start again"},
    {0}};

static PetscErrorCode measure(Run *run, Job *job, const Job *reference) {
  const bool exact = job->info->has_exact;
  if (!exact && job == reference) return 0;
  if (!exact &&
      fabs(job->steps * job->info->dt / (reference->steps * reference->info->dt) - 1) > 1e-9) {
    run_warn(run, "the spacings end at different times, so they are not compared; give an --until "
                  "that every time step divides");
    return 0;
  }
  run_phase(run, "measure");
  IbsFlow other = exact ? NULL : reference->flow;
  Vec theirs = reference->filtered;
  PetscCall(
      IbsFlowMeasure(job->flow, job->raw, other, theirs, IBS_FLOW_ERROR_STRESS, &job->error.raw));
  PetscCall(IbsFlowMeasure(job->flow, job->filtered, other, theirs, IBS_FLOW_ERROR_STRESS,
                           &job->error.filtered));
  PetscCall(IbsFlowMeasure(job->flow, NULL, other, NULL, IBS_FLOW_ERROR_FORCE, &job->error.force));
  return IbsFlowMeasure(job->flow, NULL, other, NULL, IBS_FLOW_ERROR_VELOCITY,
                        &job->error.velocity);
}

static PetscErrorCode release(Job *job) {
  PetscCall(VecDestroy(&job->raw));
  PetscCall(VecDestroy(&job->filtered));
  return IbsFlowDestroy(&job->flow);
}

static PetscErrorCode tabulate_errors(Run *run, const Plan *plan) {
  Table *errors = table_create(run, "errors.csv", "kernel,h," ERRORS);
  Series *series = run_allocate(run, (size_t)plan->count, sizeof *series);
  int count = 0;
  for (int first = 0; first < plan->count; first += plan->spacings) {
    const int row = table_rows(errors);
    for (int i = first + plan->spacings - 1; i >= first; i--) { /* the coarsest first */
      const Job *job = &plan->jobs[i];
      if (isnan(job->error.raw)) continue;
      table_text(errors, job->kernel);
      TABLE_NUMBERS(errors, job->h, job->error.raw, job->error.filtered, job->error.force,
                    job->error.velocity);
    }
    if (table_rows(errors) > row + 1)
      series[count++] = (Series){.name = plan->jobs[first].kernel,
                                 .style = plan->jobs[first].style,
                                 .first = row,
                                 .last = table_rows(errors) - 1};
  }
  table_explain(errors, "relative errors of the stress f, raw and filtered, the force or moment F, "
                        "and the velocity u");
  if (table_rows(errors)) table_print(errors, "kernel,h," ERRORS);
  if (!count) return 0;
  convergence_draw(run, "errors", "err_f_filtered err_F err_u", count, series);
  const double reference_h = plan->has_exact ? 0 : plan->jobs->h;
  return convergence_fit(run, errors, ERRORS, reference_h, count, series);
}

static PetscErrorCode run_jobs(Run *run, const Plan *plan, Records *records, Results *results) {
  Job *reference = plan->jobs;
  for (Job *job = plan->jobs; job < plan->jobs + plan->count; job++) {
    if (job->finest && !plan->shared_reference && job != reference) {
      PetscCall(release(reference));
      reference = job;
    }
    PetscCall(march(run, job, records));
    PetscCall(results_add(run, results, job));
    if (job == plan->jobs && run->formats.count) PetscCall(pictures_draw(run, results, job));
    if (job == plan->jobs) animation_draw(run, job, &records->animation);
    PetscCall(measure(run, job, reference));
    if (job != reference) PetscCall(release(job));
  }
  return release(reference);
}

static PetscErrorCode run_flow(Run *run) {
  Results results;
  Records records;
  Plan plan;
  run->exclusive = true;
  PetscCall(plan_read(run, &plan, &results));
  PetscCall(records_read(run, plan.count, plan.jobs, &records));
  PetscCall(storage_check(run, plan.count, plan.jobs));
  PetscCall(run_start(run));
  PetscCall(march_prepare(run, plan.jobs));
  PetscCall(storage_claim(run, plan.count, plan.jobs));
  PetscCall(forces_open(run, &records.forces));
  results_create(run, &results);
  const PetscErrorCode failed = run_jobs(run, &plan, &records, &results);
  PetscCall(records_close(&records));
  PetscCall(failed);
  PetscCall(storage_record(run, plan.count, true));
  table_print(results.summary, "kernel,h,n_b,t,body,cd,cl,cm,slip,cfl");
  if (results.forcing == IBS_FORCING_CORRECTED) surface_summarize(run, &results);
  if (results.streams)
    table_print(results.shedding,
                "kernel,h,status,cycles,st,cd_mean,cd_amplitude,cl_mean,cl_amplitude");
  if (results.choices)
    table_print(results.choices, "kernel,h,method,parameter,status,residual,err_f");
  return tabulate_errors(run, &plan);
}

const Study flow_study = {
    .name = "flow",
    .summary = "Navier-Stokes about immersed bodies, with raw and filtered stresses",
    .about =
        "Solves for incompressible flow by the immersed boundary projection method.\n\n"
        "  crossflow  a stream of unit speed starts past the bodies [a circle of diameter 1]\n"
        "  rotating   a thin circle of radius 1 starts to spin; this has an exact solution\n\n"
        "The stress solves E B H f = r, an equation of the first kind. Filtering it "
        "afterwards never\n"
        "changes the flow. For stresses to use, add --forcing corrected, whose equation is of the\n"
        "second kind. SIGINT and SIGTERM stop the run at a checkpoint.",
    .groups = {options, time_options, storage_options, kernel_options, body_options,
               placement_options, motion_options, output_options},
    .run = run_flow,
    .recall = recall_options};
