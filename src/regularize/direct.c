/* The two solutions that have no parameter: the plain one, and the corrected one.
 *
 * A kernel smears the singularity of the Green's function, so the exact f gives not A f = b but
 * A f + d f = b, where d_k is of order h and depends on where point k sits in its cell. That d is
 * the noise. It does not depend on f, so the source 1, whose data are known, measures it. With d
 * on the diagonal the equation is of the second kind, and well conditioned. */
#include "regularize/regularizer.h"

#include <cblas.h>
#include <petscksp.h>

static PetscErrorCode solve_by_form(IbsRegularizer r, double *x) {
  const IbsKrylov *k = &r->krylov[IBS_GOLUB_KAHAN];
  const IbsForm *form = r->matrix_free ? &k->form : &r->forms[0];
  for (PetscInt j = 0; j < form->rank; j++)
    cblas_daxpy(r->n, form->beta[j] / form->sigma[j], form->X + (size_t)j * r->n, 1, x, 1);
  if (r->matrix_free &&
      ibs_krylov_error(k, IBS_GOLUB_KAHAN, form->sigma[form->rank - 1]) > IBS_PLAIN_TOLERANCE)
    r->plain_status = IBS_NOT_CONVERGED;
  if (form->rank < (r->matrix_free ? k->form_steps : PetscMin(r->m, r->n)))
    r->plain_status = IBS_SINGULAR;
  PetscCall(IBS_SHARE(r->comm, &r->plain_status, 1));
  return IBS_SHARE(r->comm, x, r->n);
}

PetscErrorCode ibs_need_plain(IbsRegularizer r) {
  if (!r->solve)
    PetscCall(r->matrix_free ? ibs_krylov_project(r, IBS_GOLUB_KAHAN, ibs_krylov_limit(r))
                             : ibs_need_form(r, 0));
  const double began = r->plain ? 0 : ibs_clock();
  if (!r->plain) {
    PetscBool singular = PETSC_FALSE;
    if (r->solve) PetscCall(r->solve(r->solve_context.pointer, r->right, &singular));
    if (singular) r->plain_status = IBS_SINGULAR;
    PetscCall(PetscCalloc1(r->n, &r->plain));
    PetscCall(r->solve ? ibs_regularizer_take(r, r->right, r->plain) : solve_by_form(r, r->plain));
  }
  ibs_regularizer_charge(r, IBS_COST_PLAIN, began);
  return 0;
}

typedef struct {
  IbsRegularizer regularizer;
  double *defect;
  double *in, *out; /* whole copies of the vectors of a product */
} Corrected;

static PetscErrorCode multiply(Mat mat, Vec in, Vec out) {
  const Corrected *c;
  PetscCall(MatShellGetContext(mat, &c));
  PetscCall(IbsVecGather(in, c->in));
  PetscCall(ibs_regularizer_apply(c->regularizer, false, c->in, c->out));
  for (PetscInt i = 0; i < c->regularizer->n; i++) c->out[i] += c->defect[i] * c->in[i];
  return IbsVecFill(out, c->out);
}

/* The vectors are distributed, so that the ranks run one iteration and stop together. d can be
 * negative, which rules out CG. */
static PetscErrorCode solve_corrected(Corrected *c, double *x) {
  enum { RESTART = 200 };
  IbsRegularizer r = c->regularizer;
  KSPConvergedReason reason;
  Vec b, solution;
  KSP ksp;
  Mat mat;
  PC pc;
  PetscCall(PetscMalloc2(r->n, &c->in, r->n, &c->out));
  PetscCall(MatCreateShell(r->comm, PETSC_DECIDE, PETSC_DECIDE, r->n, r->n, c, &mat));
  PetscCall(MatShellSetOperation(mat, MATOP_MULT, (PetscVoidFunction)multiply));
  PetscCall(MatCreateVecs(mat, &solution, &b));
  PetscCall(IbsVecFill(b, r->b));
  PetscCall(KSPCreate(r->comm, &ksp));
  PetscCall(KSPSetOptionsPrefix(ksp, "corrected_"));
  PetscCall(KSPSetOperators(ksp, mat, mat));
  PetscCall(KSPSetType(ksp, KSPGMRES));
  PetscCall(KSPGMRESSetRestart(ksp, RESTART));
  PetscCall(KSPGMRESSetCGSRefinementType(ksp, KSP_GMRES_CGS_REFINE_ALWAYS));
  PetscCall(KSPSetTolerances(ksp, 1e-12, 0, PETSC_DEFAULT, 5 * RESTART));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCNONE));
  PetscCall(KSPSolve(ksp, b, solution));
  PetscCall(KSPGetConvergedReason(ksp, &reason));
  if (reason < 0) r->corrected_status = IBS_NOT_CONVERGED;
  PetscCall(IbsVecGather(solution, x));
  PetscCall(PetscFree2(c->in, c->out));
  PetscCall(KSPDestroy(&ksp));
  PetscCall(VecDestroy(&b));
  PetscCall(VecDestroy(&solution));
  return MatDestroy(&mat);
}

/* A kernel that misses the first moment condition leaves noise that d does not explain. The filter
 * F damps it, and 2 F - F^2 does so with a bias of only fourth order. */
static PetscErrorCode smooth_target(IbsRegularizer r, const double *x, double *work) {
  PetscCall(PetscMalloc1(r->n, &r->target));
  PetscCall(PetscArraycpy(work, x, r->n));
  PetscCall(ibs_regularizer_filter(r, work));
  for (PetscInt i = 0; i < r->n; i++) r->target[i] = 2 * x[i] - work[i];
  return ibs_regularizer_filter(r, r->target);
}

PetscErrorCode ibs_need_corrected(IbsRegularizer r) {
  PetscCall(ibs_need_dense(r));
  const double began = r->corrected ? 0 : ibs_clock();
  if (!r->corrected) {
    Corrected c = {.regularizer = r};
    double *x;
    PetscCall(PetscMalloc1(r->n, &x));
    PetscCall(PetscMalloc1(r->n, &c.defect));
    PetscCall(r->unit_data(r->unit_data_context.pointer, r->left));
    PetscCall(ibs_regularizer_take(r, r->left, c.defect));
    PetscCall(ibs_regularizer_apply(r, false, r->root, x)); /* the source 1 is x = root */
    for (PetscInt i = 0; i < r->n; i++) c.defect[i] = (c.defect[i] - x[i]) / r->root[i];
    PetscCall(IBS_SHARE(r->comm, c.defect, r->n));
    PetscCall(solve_corrected(&c, x));
    PetscCall(smooth_target(r, x, c.defect));
    PetscCall(PetscFree(c.defect));
    r->corrected = x;
  }
  ibs_regularizer_charge(r, IBS_COST_CORRECTED, began);
  return 0;
}
