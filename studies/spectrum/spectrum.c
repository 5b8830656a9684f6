/* ibspec spectrum: singular values, and the coefficients of the source on the singular vectors. */
#include "cases/cases.h"
#include "cli/appearance.h"
#include "cli/lifecycle.h"
#include "spectrum/figures.h"
#include "spectrum/vectors.h"

enum { MATRIX_FREE_COUNT = 20 };

static const Option options[] = {
    {.name = "dx",
     .placeholder = "LIST",
     .fallback = "1/80",
     .fallback_3d = "1/20",
     .help = "grid spacings"},
    {.name = "operator",
     .placeholder = "NAME",
     .fallback = "ELinv",
     .help = "ELinv, ELinvH, corrected, EH, filter, EBH, or EBH-corrected: the last two are a "
             "flow's, in which a circle spins or other bodies meet a stream"},
    {.name = "count",
     .placeholder = "K",
     .help = "only the leading K values, by a Krylov SVD [all; 20 if --matrix-free]"},
    {.name = "values-only", .help = "find sigma_j alone, with no vectors and no alpha_j"},
    {.name = "vectors",
     .placeholder = "LIST",
     .help = "the j whose u_j and v_j to draw, counted from 1"},
    {.name = "re",
     .placeholder = "RE",
     .help = "for EBH, like the options down to --steps: the Reynolds number [10]"},
    {.name = "until", .placeholder = "T", .help = "the time of the stress [0.5]"},
    {0}};

/* The decompositions of one case. */
typedef struct {
  Mat mat; /* kept alive by `spectrum` */
  IbsSpectrum spectrum;
  IbsSpectrum uncorrected; /* or NULL */
} Job;

typedef struct {
  const Subject *subject;
  bool values_only;
  PetscInt count; /* of the values that are wanted; 0 for all */
  Vectors vectors;
  Job *jobs;
  Tables tables;
} Experiment;

static PetscErrorCode create_spectrum(const Case *c, const Subject *subject, PetscInt count,
                                      bool values_only, IbsSpectrum *spectrum, Mat *lent) {
  Mat mat = c->system.A;
  if (c->points) PetscCall(subject->create(c, &mat));
  PetscCall(IbsSpectrumCreate(mat, spectrum));
  *lent = mat;
  if (c->points) PetscCall(MatDestroy(&mat));
  if (count) PetscCall(IbsSpectrumSetCount(*spectrum, count));
  if (values_only) PetscCall(IbsSpectrumSetValuesOnly(*spectrum));
  BLAME(c->points ? "--dx, --count" : c->label, IbsSpectrumCheckMemory(*spectrum));
  return 0;
}

static PetscErrorCode plan(Run *run, const Case *c, const Experiment *e, Job *job) {
  const Subject *uncorrected = subject_uncorrected(e->subject);
  const IbsSpectrumInfo *info;
  Mat unused;
  PetscCall(create_spectrum(c, e->subject, e->count, e->values_only, &job->spectrum, &job->mat));
  if (uncorrected)
    PetscCall(create_spectrum(c, uncorrected, e->count, true, &job->uncorrected, &unused));
  PetscCall(IbsSpectrumGetInfo(job->spectrum, &info));
  if (e->count > info->total && option_given(run, "count"))
    run_warn(run, "%s has only %d singular values", c->label, (int)info->total);
  return vectors_check(&e->vectors, info->count, c->label);
}

/* E L^-1 acts on the spread source H f, and the others on f itself. */
static PetscErrorCode project_sources(Run *run, const Case *c, const Experiment *e,
                                      IbsSpectrum spectrum, const IbsProjection *alpha[SOURCES]) {
  const char *status;
  Vec f[SOURCES], spread = NULL;
  Mat H = NULL;
  PetscCall(case_solve(run, c, f, &status));
  run_phase(run, "project");
  if (e->subject->acts_on_grid) {
    PetscCall(IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_H, &H));
    PetscCall(MatCreateVecs(H, NULL, &spread));
  }
  for (int i = !f[EXACT]; i < SOURCES; i++) {
    if (spread) PetscCall(MatMult(H, f[i], spread));
    PetscCall(IbsSpectrumProject(spectrum, spread ? spread : f[i], &alpha[i]));
  }
  PetscCall(VecDestroy(&spread));
  PetscCall(MatDestroy(&H));
  return sources_destroy(f);
}

static PetscErrorCode project_system(const System *system, IbsSpectrum spectrum,
                                     const IbsProjection *alpha[SOURCES]) {
  if (system->exact) PetscCall(IbsSpectrumProject(spectrum, system->exact, &alpha[EXACT]));
  return IbsSpectrumProjectSolution(spectrum, system->b, &alpha[COMPUTED]);
}

/* The model problem's own solver is for A, so a corrected source is found from the SVD. */
static PetscErrorCode project(Run *run, const Cases *cases, const Case *c, const Experiment *e,
                              IbsSpectrum spectrum, const IbsProjection *alpha[SOURCES]) {
  const bool has_solver = c->flow || (c->poisson && !e->subject->uncorrected);
  System system;
  run_phase(run, "solve");
  PetscCall(case_prepare(cases, c, &system));
  return has_solver ? project_sources(run, c, e, spectrum, alpha)
                    : project_system(&system, spectrum, alpha);
}

static PetscErrorCode decompose(Run *run, const Case *c, IbsSpectrum spectrum,
                                const IbsSpectrumInfo **info) {
  run_progress(run, "decomposing %s", c->label);
  run_phase(run, "decompose");
  BLAME(c->label, IbsSpectrumSolve(spectrum));
  PetscCall(IbsSpectrumGetInfo(spectrum, info));
  REQUIRE((*info)->sigma[0] > 0, "%s: the matrix is zero, and so are all its singular values",
          c->label);
  return 0;
}

static PetscErrorCode predict(Run *run, const Case *c, const Subject *subject, IbsLaw *law,
                              Findings *found) {
  run_phase(run, "predict");
  PetscCall(subject->predict(c, law));
  PetscCall(IbsLawGetInfo(*law, &found->law));
  PetscCall(IbsLawCompare(*law, found->measured->count, found->measured->sigma, &found->fit));
  if (isnan(found->fit.rate))
    run_note(run,
             "A rate is left out where too few values follow the power law; use a smaller --dx%s.",
             found->measured->count < found->law->roll_off ? ", or a larger --count" : "");
  return 0;
}

static PetscErrorCode measure_ripple(Run *run, const Case *c, double *ripple) {
  IbsKernel kernel;
  run_phase(run, "ripple");
  PetscCall(kernel_create(run, c->kernel, &kernel));
  PetscCall(IbsKernelMeasureRipple(kernel, ripple));
  return IbsKernelDestroy(&kernel);
}

static PetscErrorCode examine(Run *run, const Cases *cases, const Case *c, const Experiment *e,
                              Job *job, double ripple) {
  Findings found = {.fit = {.rate = NAN, .miss = NAN}, .ripple = ripple};
  IbsLaw law = NULL;
  PetscCall(decompose(run, c, job->spectrum, &found.measured));
  if (job->uncorrected) PetscCall(decompose(run, c, job->uncorrected, &found.uncorrected));
  if (!e->values_only) PetscCall(project(run, cases, c, e, job->spectrum, found.alpha));
  if (c->points && e->subject->predict) PetscCall(predict(run, c, e->subject, &law, &found));
  findings_warn(run, c, &found);
  findings_tabulate(e->subject, c, &found, e->tables);
  if (c->finest) PetscCall(vectors_draw(run, &e->vectors, cases, c, job->mat, job->spectrum));
  PetscCall(IbsLawDestroy(&law));
  PetscCall(IbsSpectrumDestroy(&job->uncorrected));
  return IbsSpectrumDestroy(&job->spectrum);
}

static PetscErrorCode read_experiment(Run *run, Experiment *e) {
  PetscCall(subject_read(run, &e->subject));
  PetscCall(vectors_read(run, &e->vectors));
  PetscCall(option_excludes(run, "values-only",
                            (const char *[]){"vectors", "source", "noise", "rhs", "exact", NULL}));
  e->values_only = option_flag(run, "values-only");
  e->count = option_flag(run, "matrix-free") ? MATRIX_FREE_COUNT : 0;
  PetscCall(option_integer(run, "count", 1, PETSC_MAX_INT, &e->count));
  REQUIRE(!option_given(run, "smearing") || (e->subject->of_flow && e->subject->uncorrected),
          "--smearing belongs to --operator EBH-corrected; add that");
  for (const Option *o = time_options; o->name; o++)
    REQUIRE(e->subject->of_flow || !option_given(run, o->name),
            "--%s belongs to --operator EBH; add that", o->name);
  REQUIRE(!e->subject->of_flow || !(option_given(run, "source") || option_given(run, "noise")),
          "--operator EBH takes its stress from the flow; drop --source and --noise");
  return 0;
}

static PetscErrorCode run_spectrum(Run *run) {
  Experiment e = {0};
  Cases cases;
  double ripple = NAN;
  PetscCall(read_experiment(run, &e));
  PetscCall(cases_read(run, e.subject->of_flow, &cases));
  e.jobs = run_allocate(run, (size_t)cases.count, sizeof *e.jobs);
  for (int i = 0; i < cases.count; i++) PetscCall(plan(run, &cases.item[i], &e, &e.jobs[i]));
  if (!e.values_only) PetscCall(cases_check_solves(&cases));
  PetscCall(run_start(run));
  vectors_create_tables(run, &e.vectors);
  e.tables = findings_create_tables(run);
  for (int i = 0; i < cases.count; i++) {
    Case *c = &cases.item[i];
    const bool is_new_kernel = c->points && i % (cases.ratios * cases.grids) == 0;
    if (is_new_kernel) PetscCall(measure_ripple(run, c, &ripple));
    PetscCall(examine(run, &cases, c, &e, &e.jobs[i], ripple));
    PetscCall(case_destroy(c));
  }
  findings_summarize(run, &cases, e.tables);
  PetscCall(findings_fit_orders(run, &cases, &e.tables));
  figures_describe(run, e.subject, &cases, e.tables);
  return 0;
}

const Study spectrum_study = {
    .name = "spectrum",
    .summary = "singular values of E L^-1, and the source's coefficients alpha_j",
    .about =
        "Computes E L^-1 = sum sigma_j u_j v_j^T, and alpha_j = |v_j^T H f| for the exact,\n"
        "computed and filtered source. A solve divides by sigma_j, so it gets the later alpha_j\n"
        "wrong. That does no harm only if the exact ones are negligible. They fall to a floor,\n"
        "which is low for a kernel with little ripple, as smooth kernels tend to have. 'tail' is\n"
        "their RMS over the later half, relative to alpha_1.\n\n"
        "The spectral law predicts sigma_j from the kernel's transform. 'corrected' is the\n"
        "operator of the second kind, A + diag d, which is shown beside A = -E L^-1 H.",
    .groups = {options, time_options, sweep_options, kernel_options, body_options,
               placement_options, problem_options, system_options, view_options, output_options},
    .run = run_spectrum};
