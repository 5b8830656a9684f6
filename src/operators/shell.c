/* The shell matrices. Each is [E] core [H or E^T], where the core is symmetric, so its transpose
 * is the same steps from the other end, with the weights ds / h^2 moved across. */
#include "linalg/dense.h"
#include "operators/operators.h"

typedef enum { GRID, SURFACE } Space;

/* The core, from one array to another. On the grid these are this rank's rows. */
typedef PetscErrorCode Core(IbsOperators o, Space from, const double *in, Space to, double *out);

typedef struct {
  const char *name;
  Space to, from; /* a surface source is weighted by ds / h^2, as H does */
  Core *core;
  double sign;
  int h_power; /* one more factor, of h to this power */
  IbsRoutes routes;
} Recipe;

typedef struct {
  IbsOperators operators;
  const Recipe *recipe;
} Shell;

static PetscErrorCode transfer(IbsOperators o, Space from, const double *in, Space to,
                               double *out) {
  if (from == GRID) return ibs_operators_interpolate(o, in, out);
  if (to == GRID) {
    ibs_operators_spread(o, in, out);
  } else { /* between surface arrays, `in` is `out` */
    PetscCall(ibs_operators_need_band(o));
    ibs_band_overlap(o->band, out);
  }
  return 0;
}

static PetscErrorCode average(IbsOperators o, PETSC_UNUSED Space from,
                              PETSC_UNUSED const double *in, PETSC_UNUSED Space to, double *out) {
  PetscCall(ibs_operators_need_band(o));
  ibs_band_average(o->band, out);
  return 0;
}

static PetscErrorCode differentiate(IbsOperators o, PETSC_UNUSED Space from, const double *in,
                                    PETSC_UNUSED Space to, double *out) {
  PetscCall(ibs_operators_need_laplacian(o));
  return ibs_laplacian_apply(o->laplacian, in, out);
}

static PetscErrorCode invert(IbsOperators o, Space from, const double *in, Space to, double *out) {
  const IbsRows all = {0, o->info.grid.ny};
  PetscCall(ibs_operators_need_laplacian(o));
  if (to == SURFACE) PetscCall(ibs_operators_need_field(o));
  double *field = to == GRID ? out : o->field;
  if (from == SURFACE) ibs_operators_spread(o, in, field);
  PetscCall(ibs_laplacian_solve(o->laplacian, from == GRID ? in : field, field,
                                to == GRID ? all : ibs_stencil_extent(&o->stencil, 1)));
  if (to == SURFACE) PetscCall(ibs_operators_interpolate(o, field, out));
  return 0;
}

static double point_weight(const Shell *shell, PetscInt k) {
  const IbsOperatorsInfo *info = &shell->operators->info;
  return shell->recipe->sign * info->points->ds[k] * pow(info->grid.h, shell->recipe->h_power - 2);
}

static void weigh(const Shell *shell) {
  if (shell->recipe->from == GRID) return;
  for (PetscInt k = 0; k < shell->operators->stencil.count; k++)
    shell->operators->values[k] *= point_weight(shell, k);
}

static PetscErrorCode apply(Mat mat, bool transposed, Vec x, Vec y) {
  const Shell *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  IbsOperators o = shell->operators;
  const Space from = transposed ? shell->recipe->to : shell->recipe->from;
  const Space to = transposed ? shell->recipe->from : shell->recipe->to;
  const double *in = o->values;
  double *out = o->values;
  PetscCall(from == GRID ? VecGetArrayRead(x, &in) : IbsVecGather(x, o->values));
  if (to == GRID) PetscCall(VecGetArrayWrite(y, &out));
  if (!transposed) weigh(shell);
  PetscCall(shell->recipe->core(o, from, in, to, out));
  if (transposed) weigh(shell);
  if (from == GRID) PetscCall(VecRestoreArrayRead(x, &in));
  PetscCall(to == GRID ? VecRestoreArrayWrite(y, &out) : IbsVecFill(y, o->values));
  return 0;
}

static PetscErrorCode multiply(Mat mat, Vec x, Vec y) {
  return apply(mat, false, x, y);
}

static PetscErrorCode multiply_transpose(Mat mat, Vec x, Vec y) {
  return apply(mat, true, x, y);
}

static PetscErrorCode assemble(Mat mat, double *entries) {
  const Shell *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  IbsOperators o = shell->operators;
  const size_t n = (size_t)o->stencil.count;
  double scale = 1;
  if (shell->recipe->core == invert) {
    PetscCall(ibs_operators_assemble(o, 1, 0, entries));
    scale = -o->info.grid.h * o->info.grid.h;
  } else {
    ibs_stencil_assemble_overlap(&o->stencil, entries);
  }
  for (size_t l = 0; l < n; l++) {
    const double weight = scale * point_weight(shell, (PetscInt)l);
    for (size_t k = 0; k < n; k++) entries[l * n + k] *= weight;
  }
  return 0;
}

static PetscErrorCode reduce(Mat mat, double *triangle, double *gram_error) {
  const Shell *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  return ibs_operators_reduce(shell->operators, triangle, gram_error);
}

static PetscErrorCode destroy(Mat mat) {
  Shell *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  PetscCall(IbsOperatorsDestroy(&shell->operators));
  PetscCall(PetscFree(shell));
  return 0;
}

static const Recipe recipes[] = {
    [IBS_OPERATOR_E] = {"E", SURFACE, GRID, transfer, .sign = 1},
    [IBS_OPERATOR_H] = {"H", GRID, SURFACE, transfer, .sign = 1},
    [IBS_OPERATOR_L] = {"L", GRID, GRID, differentiate, .sign = 1},
    [IBS_OPERATOR_LINV] = {"Linv", GRID, GRID, invert, .sign = 1},
    [IBS_OPERATOR_FILTER] = {"filter", SURFACE, SURFACE, average, .sign = 1, .h_power = 2},
    [IBS_OPERATOR_ELINV] = {"ELinv", SURFACE, GRID, invert, .sign = 1, .routes.reduce = reduce},
    [IBS_OPERATOR_ELINVH] = {"ELinvH", SURFACE, SURFACE, invert, 1, .routes.assemble = assemble},
    [IBS_OPERATOR_EH] = {"EH", SURFACE, SURFACE, transfer, 1, .routes.assemble = assemble},
    [IBS_OPERATOR_A] = {"A", SURFACE, SURFACE, invert, -1, .routes.assemble = assemble},
};

PetscErrorCode IbsOperatorsCreateMat(IbsOperators o, IbsOperator which, Mat *mat) {
  const PetscInt local[] = {[GRID] = (PetscInt)o->footprint.size, [SURFACE] = PETSC_DECIDE};
  const PetscInt global[] = {[GRID] = PETSC_DETERMINE, [SURFACE] = o->stencil.count};
  Shell *shell;
  IBS_REQUIRE((unsigned)which < (unsigned)IBS_LENGTH(recipes), o->comm, "unknown operator %d",
              (int)which);
  const Recipe *recipe = &recipes[which];
  PetscCall(PetscNew(&shell));
  *shell = (Shell){o, recipe};
  o->references++;
  PetscCall(MatCreateShell(o->comm, local[recipe->to], local[recipe->from], global[recipe->to],
                           global[recipe->from], shell, mat));
  PetscCall(ibs_shell_set_up(*mat, recipe->name, multiply, multiply_transpose, destroy));
  PetscCall(ibs_routes_offer(*mat, &recipe->routes));
  return 0;
}
