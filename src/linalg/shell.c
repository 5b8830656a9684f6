/* A MATSHELL whose operations are those of an IbsShellType. */
#include "linalg/shell.h"

static const char shell_key[] = "IbsShell";

typedef struct {
  const IbsShellType *type;
  void *context;
} Shell;

static PetscErrorCode multiply(Mat mat, Vec x, Vec y) {
  const Shell *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  return shell->type->multiply(shell->context, x, y);
}

static PetscErrorCode multiply_transpose(Mat mat, Vec x, Vec y) {
  const Shell *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  return shell->type->multiply_transpose(shell->context, x, y);
}

static PetscErrorCode destroy(Mat mat) {
  Shell *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  if (shell->type->destroy) PetscCall(shell->type->destroy(shell->context));
  return PetscFree(shell);
}

/* A user's own shell has a context too, so ours is told apart by a mark. */
static PetscErrorCode mark(Mat mat, Shell *shell) {
  PetscContainer container;
  PetscCall(PetscContainerCreate(PETSC_COMM_SELF, &container));
  PetscCall(PetscContainerSetPointer(container, shell));
  PetscCall(PetscObjectCompose((PetscObject)mat, shell_key, (PetscObject)container));
  return PetscContainerDestroy(&container);
}

PetscErrorCode ibs_shell_create(MPI_Comm comm, PetscInt local_rows, PetscInt local_columns,
                                PetscInt rows, PetscInt columns, const IbsShellType *type,
                                void *context, Mat *mat) {
  Shell *shell;
  PetscCall(PetscNew(&shell));
  *shell = (Shell){.type = type, .context = context};
  PetscCall(MatCreateShell(comm, local_rows, local_columns, rows, columns, shell, mat));
  PetscCall(MatShellSetOperation(*mat, MATOP_MULT, (PetscVoidFunction)multiply));
  if (type->multiply_transpose)
    PetscCall(
        MatShellSetOperation(*mat, MATOP_MULT_TRANSPOSE, (PetscVoidFunction)multiply_transpose));
  PetscCall(MatShellSetOperation(*mat, MATOP_DESTROY, (PetscVoidFunction)destroy));
  PetscCall(PetscObjectSetName((PetscObject)*mat, type->name));
  return mark(*mat, shell);
}

PetscErrorCode ibs_shell_query(Mat mat, const IbsShellType **type, void **context) {
  static const IbsShellType no_type = {0};
  static const Shell foreign = {.type = &no_type};
  const Shell *shell = &foreign;
  PetscContainer container;
  PetscCall(PetscObjectQuery((PetscObject)mat, shell_key, (PetscObject *)&container));
  if (container) PetscCall(PetscContainerGetPointer(container, (void **)&shell));
  *type = shell->type;
  if (context) *context = shell->context;
  return 0;
}
