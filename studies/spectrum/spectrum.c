/* ibspec spectrum: singular values, and the coefficients of the source on the singular vectors. */
#include "cases/cases.h"
#include "cli/lifecycle.h"
#include "output/figure.h"
#include "output/table.h"
#include "spectrum/subjects.h"
#include "spectrum/vectors.h"

#include <assert.h>

enum { MATRIX_FREE_COUNT = 20 };

static const Option options[] = {
    {.name = "dx", .placeholder = "LIST", .fallback = "1/80", .help = "grid spacings"},
    {.name = "operator",
     .placeholder = "NAME",
     .fallback = "ELinv",
     .help = "ELinv, ELinvH, EH, filter, or EBH: that of a flow, in which a circle spins or other "
             "bodies meet a stream"},
    {.name = "count",
     .placeholder = "K",
     .help = "only the leading K values, by a Krylov SVD [all; 20 if --matrix-free]"},
    {.name = "vectors",
     .placeholder = "LIST",
     .help = "the j whose u_j and v_j to draw, counted from 1"},
    {.name = "re",
     .placeholder = "RE",
     .help = "for EBH, like the options down to --steps: the Reynolds number [10]"},
    {.name = "until", .placeholder = "T", .help = "the time of the stress [0.5]"},
    {0}};

typedef struct {
  const Subject *subject;
  Table *values, *decay;
  Figure *figures[3];
  Vectors vectors;
  Mat *mats;
} Experiment;

static PetscErrorCode plan(Run *run, const Cases *cases, const Experiment *e,
                           IbsSpectrum *spectra) {
  PetscInt count = cases->matrix_free ? MATRIX_FREE_COUNT : 0;
  PetscCall(option_integer(run, "count", 1, PETSC_MAX_INT, &count));
  for (int i = 0; i < cases->count; i++) {
    const IbsSpectrumInfo *info;
    const Case *c = &cases->item[i];
    Mat mat = c->system.A;
    if (c->points) PetscCall(e->subject->create(c, &mat));
    PetscCall(IbsSpectrumCreate(mat, &spectra[i]));
    e->mats[i] = mat; /* kept alive by the spectrum */
    if (c->points) PetscCall(MatDestroy(&mat));
    PetscCall(IbsSpectrumGetInfo(spectra[i], &info));
    if (count > info->total && option_given(run, "count"))
      run_warn(run, "%s has only %d singular values", c->label, (int)info->total);
    if (count) PetscCall(IbsSpectrumSetCount(spectra[i], count));
    BLAME(c->points ? "--dx, --count" : c->label, IbsSpectrumCheckMemory(spectra[i]));
    PetscCall(vectors_check(&e->vectors, info->count, c->label));
  }
  return 0;
}

/* E L^-1 acts on the spread source H f, and the others on f itself. */
static PetscErrorCode project(Run *run, const Case *c, const Experiment *e, IbsSpectrum spectrum,
                              const IbsProjection *alpha[SOURCES]) {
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

static void warn_of_roundoff(Run *run, const Case *c, const IbsSpectrumInfo *info,
                             const IbsProjection *exact) {
  int blurred = 0;
  for (PetscInt j = 0; j < info->count; j++) blurred += info->error[j] >= 0.01 * info->sigma[j];
  if (blurred)
    run_warn(run,
             "%s: %d singular values are not known to 1 %% (see sigma_error), nor are their alphas",
             c->label, blurred);
  if (!blurred && exact && exact->tail < 3 * exact->tail_floor)
    run_warn(run, "%s: tail_exact is down to round-off (%.1e), so it is only an upper bound",
             c->label, exact->tail_floor);
}

/* A source that the problem does not have leaves its cells empty. */
static void tabulate(const Case *c, const IbsSpectrumInfo *info,
                     const IbsProjection *const alpha[SOURCES], const Experiment *e) {
  const IbsProjection *first = alpha[alpha[EXACT] ? EXACT : COMPUTED];
  assert(first);
  const double last = info->sigma[info->count - 1];
  const bool whole = info->count == info->total;
  for (PetscInt j = 0; j < info->count; j++) {
    table_text(e->values, c->kernel);
    TABLE_NUMBERS(e->values, c->h, j + 1, info->sigma[j], info->error[j], info->cluster[j]);
    for (int i = 0; i < SOURCES; i++) TABLE_NUMBERS(e->values, alpha[i] ? alpha[i]->alpha[j] : NAN);
    for (int i = 0; i < SOURCES; i++)
      TABLE_NUMBERS(e->values, alpha[i] ? alpha[i]->envelope[j] : NAN);
    TABLE_NUMBERS(e->values, first->floor[j]);
  }
  table_text(e->decay, c->kernel);
  TABLE_NUMBERS(e->decay, c->h, c->smoothness, whole ? info->sigma[0] / last : NAN,
                whole ? first->in_span : NAN);
  for (int i = 0; i < SOURCES; i++) TABLE_NUMBERS(e->decay, alpha[i] ? alpha[i]->tail : NAN);
  TABLE_NUMBERS(e->decay, first->tail_floor, info->count, info->sigma[0], last);
}

static PetscErrorCode examine(Run *run, const Cases *cases, const Case *c, Experiment *e,
                              IbsSpectrum spectrum) {
  const IbsProjection *alpha[SOURCES] = {NULL};
  const IbsSpectrumInfo *info;
  const int first = table_rows(e->values);
  System system;
  run_progress(run, "decomposing %s", c->label);
  run_phase(run, "decompose");
  BLAME(c->label, IbsSpectrumSolve(spectrum));
  PetscCall(IbsSpectrumGetInfo(spectrum, &info));
  REQUIRE(info->sigma[0] > 0, "%s: the matrix is zero, and so are all its singular values",
          c->label);
  run_phase(run, "solve");
  PetscCall(case_prepare(cases, c, &system));
  PetscCall(c->points ? project(run, c, e, spectrum, alpha)
                      : project_system(&system, spectrum, alpha));
  warn_of_roundoff(run, c, info, alpha[EXACT]);
  tabulate(c, info, alpha, e);
  if (!c->finest) return 0;
  for (int i = 0; i < LENGTH(e->figures) && e->figures[i]; i++)
    figure_series(e->figures[i], (Series){.name = c->kernel,
                                          .style = c->style,
                                          .first = first,
                                          .last = table_rows(e->values) - 1});
  return vectors_draw(run, &e->vectors, cases, c, e->mats[c - cases->item], spectrum);
}

static void create_figures(Run *run, const Cases *cases, Experiment *e) {
  static const char *const names[] = {"sigma", "alpha", "alpha_exact"};
  const bool immersed = cases->item->points != NULL;
  for (int i = 0; i < LENGTH(names) - !cases->has_exact; i++) {
    Figure *figure = e->figures[i] =
        figure_create(run, names[i], run_format(run, "%s.gp", names[i]));
    figure_text(figure, "subject",
                immersed ? run_format(run, "%s, h = %s", e->subject->symbol,
                                      run_spacing(run, cases->finest))
                         : "A");
    figure_number(figure, "spread", immersed && e->subject->acts_on_grid);
    figure_number(figure, "has_exact", cases->has_exact);
    figure_number(figure, "has_filter", immersed);
  }
}

static PetscErrorCode run_spectrum(Run *run) {
  Experiment e = {0};
  Cases cases;
  PetscCall(subject_read(run, &e.subject));
  PetscCall(vectors_read(run, &e.vectors));
  for (const Option *o = time_options; o->name; o++)
    REQUIRE(e.subject->of_flow || !option_given(run, o->name),
            "--%s belongs to --operator EBH; add that", o->name);
  REQUIRE(!e.subject->of_flow || !(option_given(run, "source") || option_given(run, "noise")),
          "--operator EBH takes its stress from the flow; drop --source and --noise");
  PetscCall(cases_read(run, e.subject->of_flow, &cases));
  IbsSpectrum *spectra = run_allocate(run, (size_t)cases.count, sizeof(IbsSpectrum));
  e.mats = run_allocate(run, (size_t)cases.count, sizeof(Mat));
  PetscCall(plan(run, &cases, &e, spectra));
  PetscCall(run_start(run));
  e.values = table_create(run, "spectrum.csv",
                          "kernel,h,j,sigma,sigma_error,cluster,alpha_exact,alpha,alpha_filtered,"
                          "envelope_exact,envelope,envelope_filtered,alpha_floor");
  e.decay = table_create(run, "decay.csv",
                         "kernel,h,smoothness,condition,in_span,tail_exact,tail,tail_filtered,"
                         "tail_floor,count,sigma_first,sigma_last");
  create_figures(run, &cases, &e);
  for (int i = 0; i < cases.count; i++) {
    PetscCall(examine(run, &cases, &cases.item[i], &e, spectra[i]));
    PetscCall(IbsSpectrumDestroy(&spectra[i]));
    PetscCall(case_destroy(&cases.item[i]));
  }
  table_print(e.decay,
              "kernel,h,count,sigma_first,sigma_last,in_span,tail_exact,tail,tail_filtered");
  return 0;
}

const Study spectrum_study = {
    .name = "spectrum",
    .summary = "singular values of E L^-1, and the source's coefficients alpha_j",
    .about =
        "Computes E L^-1 = sum sigma_j u_j v_j^T, and alpha_j = |v_j^T H f| for the exact, "
        "computed\n"
        "and filtered source. A solve divides by sigma_j, so it gets the later alpha_j wrong. "
        "That\n"
        "does no harm only if the exact ones are negligible, and the kernel's smoothness sets how\n"
        "small they are. 'tail' is their RMS over the later half, relative to alpha_1.",
    .groups = {options, time_options, kernel_options, body_options, placement_options,
               problem_options, system_options, output_options},
    .run = run_spectrum};
