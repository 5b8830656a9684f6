/* Regularizes an operator that exists only as a function.
 *
 * A smooth bump is blurred, and a little noise is added. To invert the blur outright would magnify
 * the noise without bound. Tikhonov's method recovers the bump to better than one per cent.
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
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));

  /* Wrap the function as a shell matrix A. A regularizer needs products with A and A^T. */
  Mat A;
  PetscCall(MatCreateShell(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, N, N, NULL, &A));
  PetscCall(MatShellSetOperation(A, MATOP_MULT, (void (*)(void))blur));
  PetscCall(MatShellSetOperation(A, MATOP_MULT_TRANSPOSE, (void (*)(void))blur));

  /* Make the data b = A exact + e, where the noise e is a thousandth of b in norm. */
  const double noise = 1e-3;
  double bump[N];
  Vec exact, b;
  for (int i = 0; i < N; i++) bump[i] = exp(-(i - 80) * (i - 80) / 400.0);
  PetscCall(MatCreateVecs(A, &exact, &b));
  PetscCall(IbsVecFill(exact, bump));
  PetscCall(MatMult(A, exact, b));
  PetscCall(IbsVecAddNoise(b, noise, 1));

  /* State the problem. Matrix-free, the entries of A are never formed. The noise level is for the
   * rule below, and the exact solution serves only to measure the error. */
  IbsRegularizer regularizer;
  PetscCall(IbsRegularizerCreate(A, b, &regularizer));
  PetscCall(IbsRegularizerSetMatrixFree(regularizer));
  PetscCall(IbsRegularizerSetNoise(regularizer, noise));
  PetscCall(IbsRegularizerSetExact(regularizer, exact));

  /* Solve. The discrepancy principle picks the lambda whose residual is as large as the noise. A
   * status other than "ok" would mean that the result is not to be trusted. */
  const IbsChoice *choice;
  Vec f;
  PetscCall(VecDuplicate(exact, &f));
  PetscCall(IbsRegularizerSolve(regularizer, "tikhonov:discrepancy", f, &choice));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "lambda %.3g, status %s, error %.3g\n", choice->parameter,
                        choice->status, choice->error));

  /* Free everything. The choice goes with its regularizer. */
  PetscCall(IbsRegularizerDestroy(&regularizer));
  PetscCall(VecDestroy(&exact));
  PetscCall(VecDestroy(&b));
  PetscCall(VecDestroy(&f));
  PetscCall(MatDestroy(&A));
  return SlepcFinalize();
}
