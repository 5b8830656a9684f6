/* The stress operator E B H = S diag(ds), its corrected form, and the filter, as shells. */
#include "flow/flow.h"

#include "geometry/gauge.h"
#include "linalg/array.h"
#include "linalg/product.h"
#include "linalg/shell.h"

typedef struct {
  IbsFlow flow;                   /* of which it holds a reference */
  double *ds;                     /* of each entry of a surface array */
  double *values, *change, *mean; /* surface arrays to work in */
  Mat corrected;                  /* E B H + D, from its first use on */
  PetscInt corrected_at;          /* the step of that use, which matters if the bodies move */
} Shell;

static void multiply_by_ds(const Shell *shell) {
  for (PetscInt i = 0; i < ibs_flow_unknowns(shell->flow); i++) shell->values[i] *= shell->ds[i];
}

static PetscErrorCode get_factors(const Shell *shell, IbsFactor *factors) {
  PetscCall(ibs_flow_need_fields(shell->flow));
  return ibs_response_factor(&shell->flow->response, factors);
}

static PetscErrorCode multiply_operator(void *context, Vec x, Vec y) {
  const Shell *shell = context;
  PetscCall(ibs_flow_need_fields(shell->flow));
  PetscCall(IbsVecGather(x, shell->values));
  multiply_by_ds(shell);
  PetscCall(ibs_response_apply(&shell->flow->response, shell->values));
  return IbsVecFill(y, shell->values);
}

/* The nested solves have no transpose of their own, so this one comes from the factors. */
static PetscErrorCode multiply_operator_transpose(void *context, Vec x, Vec y) {
  const Shell *shell = context;
  IbsFactor factors;
  PetscCall(get_factors(shell, &factors));
  PetscCall(IbsVecGather(x, shell->values));
  PetscCall(ibs_factor_multiply_transpose(factors, shell->values));
  multiply_by_ds(shell);
  return IbsVecFill(y, shell->values);
}

static PetscErrorCode assemble_operator(void *context, Mat dense) {
  const Shell *shell = context;
  IbsFactor factors;
  PetscCall(get_factors(shell, &factors));
  PetscCall(ibs_factor_expand(factors, dense));
  ibs_dense_scale_diagonal(dense, NULL, shell->ds);
  return 0;
}

static PetscErrorCode need_corrected(Shell *shell) {
  IbsFlow flow = shell->flow;
  if (shell->corrected && (!flow->info.moves || shell->corrected_at == flow->info.steps)) return 0;
  shell->corrected_at = flow->info.steps;
  PetscCall(MatDestroy(&shell->corrected));
  PetscCall(ibs_flow_need_fields(flow));
  PetscCall(ibs_correction_assemble(&flow->response, &flow->smearing, &shell->corrected));
  ibs_dense_scale_diagonal(shell->corrected, NULL, shell->ds);
  return ibs_dense_share(shell->corrected);
}

static PetscErrorCode apply_corrected(Shell *shell, IbsTransposition transposition, Vec x, Vec y) {
  PetscCall(need_corrected(shell));
  PetscCall(IbsVecGather(x, shell->values));
  ibs_dense_apply(shell->corrected, transposition, shell->values, shell->change);
  return IbsVecFill(y, shell->change);
}

static PetscErrorCode multiply_corrected(void *context, Vec x, Vec y) {
  return apply_corrected(context, IBS_AS_IS, x, y);
}

static PetscErrorCode multiply_corrected_transpose(void *context, Vec x, Vec y) {
  return apply_corrected(context, IBS_TRANSPOSED, x, y);
}

static PetscErrorCode assemble_corrected(void *context, Mat dense) {
  Shell *shell = context;
  PetscCall(need_corrected(shell));
  return ibs_dense_copy(shell->corrected, dense);
}

/* Replaces `change` by what one pass would add to it. Each component is averaged on its own
 * staggered grid. */
static PetscErrorCode find_change(const Shell *shell) {
  IbsCoupling *coupling = &shell->flow->coupling;
  const PetscInt n = ibs_flow_unknowns(shell->flow);
  double *mean = shell->mean;
  PetscCall(ibs_coupling_need_bands(coupling));
  for (PetscInt i = 0; i < n; i++) mean[i] = shell->change[i] * shell->ds[i];
  for (int along = 0; along < 2; along++)
    ibs_band_average(coupling->component[along].band, mean + along * coupling->points->count);
  for (PetscInt i = 0; i < n; i++) shell->change[i] = mean[i] - shell->change[i];
  return 0;
}

/* The gauge passes through as it is. The filter would turn a part of it into shear, wherever the
 * normal turns. So with G the removal of the gauge and F the paper's filter, this is I + (F - I) G.
 */
static PetscErrorCode multiply_filter(void *context, Vec x, Vec y) {
  const Shell *shell = context;
  const PetscInt n = ibs_flow_unknowns(shell->flow);
  PetscCall(IbsVecGather(x, shell->values));
  ibs_array_copy(n, shell->values, shell->change);
  ibs_gauge_remove(shell->flow->info.points, shell->change);
  PetscCall(find_change(shell));
  ibs_array_axpy(n, 1, shell->change, shell->values);
  return IbsVecFill(y, shell->values);
}

/* F and G are both symmetric in the norm that ds weights. */
static PetscErrorCode multiply_filter_transpose(void *context, Vec x, Vec y) {
  const Shell *shell = context;
  const PetscInt n = ibs_flow_unknowns(shell->flow);
  PetscCall(IbsVecGather(x, shell->values));
  for (PetscInt i = 0; i < n; i++) shell->change[i] = shell->values[i] / shell->ds[i];
  PetscCall(find_change(shell));
  ibs_gauge_remove(shell->flow->info.points, shell->change);
  for (PetscInt i = 0; i < n; i++) shell->values[i] += shell->change[i] * shell->ds[i];
  return IbsVecFill(y, shell->values);
}

static PetscErrorCode destroy(void *context) {
  Shell *shell = context;
  PetscCall(MatDestroy(&shell->corrected));
  PetscCall(IbsFlowDestroy(&shell->flow));
  PetscCall(PetscFree4(shell->ds, shell->values, shell->change, shell->mean));
  return PetscFree(shell);
}

static const IbsShellType operator_type = {.name = "EBH",
                                           .multiply = multiply_operator,
                                           .multiply_transpose = multiply_operator_transpose,
                                           .assemble = assemble_operator,
                                           .destroy = destroy};

static const IbsShellType corrected_type = {.name = "EBH-corrected",
                                            .multiply = multiply_corrected,
                                            .multiply_transpose = multiply_corrected_transpose,
                                            .assemble = assemble_corrected,
                                            .destroy = destroy};

static const IbsShellType filter_type = {.name = "filter",
                                         .multiply = multiply_filter,
                                         .multiply_transpose = multiply_filter_transpose,
                                         .destroy = destroy};

static PetscErrorCode create_shell(IbsFlow flow, const IbsShellType *type, Mat *mat) {
  const IbsPoints *points = flow->info.points;
  const PetscInt n = ibs_flow_unknowns(flow);
  Shell *shell;
  PetscCall(PetscNew(&shell));
  shell->flow = flow;
  flow->references++;
  PetscCall(PetscMalloc4(n, &shell->ds, n, &shell->values, n, &shell->change, n, &shell->mean));
  for (PetscInt i = 0; i < n; i++) shell->ds[i] = points->ds[i % points->count];
  return ibs_shell_create(flow->comm, PETSC_DECIDE, PETSC_DECIDE, n, n, type, shell, mat);
}

PetscErrorCode IbsFlowCreateMats(IbsFlow flow, Mat *EBH, Mat *filter) {
  IBS_NOT_NULL(flow);
  if (EBH) PetscCall(create_shell(flow, &operator_type, EBH));
  if (filter) PetscCall(create_shell(flow, &filter_type, filter));
  return 0;
}

PetscErrorCode IbsFlowCreateCorrected(IbsFlow flow, Mat *corrected) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(corrected);
  return create_shell(flow, &corrected_type, corrected);
}

PetscErrorCode IbsFlowSetOwnSide(IbsFlow flow, PetscBool own_side) {
  IBS_NOT_NULL(flow);
  ibs_coupling_set_own_side(&flow->coupling, own_side);
  return 0;
}
