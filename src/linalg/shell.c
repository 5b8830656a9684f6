/* A MATSHELL whose operations are those of an IbsShellType. */
#include "linalg/shell_mark.h"

#include <ibspec/matrices.h>

static PetscErrorCode multiply(Mat mat, Vec x, Vec y) {
  const IbsShellMark *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  return shell->type->multiply(shell->context, x, y);
}

static PetscErrorCode multiply_transpose(Mat mat, Vec x, Vec y) {
  const IbsShellMark *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  return shell->type->multiply_transpose(shell->context, x, y);
}

static PetscErrorCode destroy(Mat mat) {
  IbsShellMark *shell;
  PetscCall(MatShellGetContext(mat, &shell));
  if (shell->type->destroy) PetscCall(shell->type->destroy(shell->context));
  return PetscFree(shell);
}

/* Whether a viewer wants entries, and not just the name and the sizes that -ksp_view prints. */
static PetscErrorCode wants_entries(PetscViewer viewer, bool *wanted) {
  PetscViewerFormat format;
  PetscBool is_text, is_string;
  PetscCall(PetscViewerGetFormat(viewer, &format));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &is_text));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERSTRING, &is_string));
  const bool is_summary = format == PETSC_VIEWER_ASCII_INFO ||
                          format == PETSC_VIEWER_ASCII_INFO_DETAIL ||
                          format == PETSC_VIEWER_LOAD_BALANCE;
  *wanted = !is_string && !(is_text && is_summary);
  return 0;
}

/* Left to itself, MatView() of a shell succeeds and writes an empty file. It has already printed
 * the heading of a text, so the copy's operation is called directly. */
static PetscErrorCode view(Mat mat, PetscViewer viewer) {
  PetscErrorCode (*view_entries)(Mat, PetscViewer);
  bool wanted = false;
  Mat stored;
  PetscCall(wants_entries(viewer, &wanted));
  if (!wanted) return 0;
  PetscCall(IbsMatAssemble(mat, &stored));
  PetscCall(MatGetOperation(stored, MATOP_VIEW, (PetscVoidFunction *)&view_entries));
  const PetscErrorCode failed = view_entries(stored, viewer);
  PetscCall(MatDestroy(&stored));
  return failed;
}

PetscErrorCode ibs_shell_create(MPI_Comm comm, PetscInt local_rows, PetscInt local_columns,
                                PetscInt rows, PetscInt columns, const IbsShellType *type,
                                void *context, Mat *mat) {
  IbsShellMark *shell;
  PetscCall(PetscNew(&shell));
  *shell = (IbsShellMark){.type = type, .context = context};
  PetscCall(MatCreateShell(comm, local_rows, local_columns, rows, columns, shell, mat));
  PetscCall(MatShellSetOperation(*mat, MATOP_MULT, (PetscVoidFunction)multiply));
  if (type->multiply_transpose)
    PetscCall(
        MatShellSetOperation(*mat, MATOP_MULT_TRANSPOSE, (PetscVoidFunction)multiply_transpose));
  PetscCall(MatShellSetOperation(*mat, MATOP_VIEW, (PetscVoidFunction)view));
  PetscCall(MatShellSetOperation(*mat, MATOP_DESTROY, (PetscVoidFunction)destroy));
  PetscCall(PetscObjectSetName((PetscObject)*mat, type->name));
  return ibs_shell_mark(*mat, shell);
}
