/* Regularizes an operator that exists only as a function.
 *
 *   mpicc deblur.c $(pkg-config --cflags --libs ibspec) -lm -o deblur && ./deblur */
#include <ibspec.h>
#include <slepcsys.h>

enum { N = 200 };

/* A Gaussian blur, which is its own transpose. */
static PetscErrorCode blur(PETSC_UNUSED Mat mat, Vec x, Vec y) {
  double in[N], out[N] = {0};
  PetscCall(IbsVecGather(x, in));
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) out[i] += exp(-(i - j) * (i - j) / 50.0) * in[j];
  return IbsVecFill(y, out);
}

int main(int argc, char **argv) {
  IbsRegularizer regularizer;
  const IbsChoice *choice;
  double bump[N];
  Vec exact, b, f;
  Mat A;
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(MatCreateShell(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, N, N, NULL, &A));
  PetscCall(MatShellSetOperation(A, MATOP_MULT, (PetscVoidFunction)blur));
  PetscCall(MatShellSetOperation(A, MATOP_MULT_TRANSPOSE, (PetscVoidFunction)blur));
  PetscCall(MatCreateVecs(A, &exact, &b));
  PetscCall(VecDuplicate(exact, &f));
  for (int i = 0; i < N; i++) bump[i] = exp(-(i - 80) * (i - 80) / 400.0);
  PetscCall(IbsVecFill(exact, bump));
  PetscCall(MatMult(A, exact, b));
  PetscCall(IbsVecAddNoise(b, 1e-3, 1));

  PetscCall(IbsRegularizerCreate(A, b, &regularizer));
  PetscCall(IbsRegularizerSetMatrixFree(regularizer));
  PetscCall(IbsRegularizerSetNoise(regularizer, 1e-3));
  PetscCall(IbsRegularizerSetExact(regularizer, exact));
  PetscCall(IbsRegularizerSolve(regularizer, "tikhonov:discrepancy", f, &choice));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "lambda %.3g, status %s, error %.3g\n", choice->parameter,
                        choice->status, choice->error));

  PetscCall(IbsRegularizerDestroy(&regularizer));
  PetscCall(VecDestroy(&exact));
  PetscCall(VecDestroy(&b));
  PetscCall(VecDestroy(&f));
  PetscCall(MatDestroy(&A));
  return SlepcFinalize();
}
