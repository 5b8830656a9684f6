/* A user's own shell has a context too, so ours are told apart by a mark. */
#include "linalg/shell_mark.h"

static const char shell_key[] = "IbsShell";

PetscErrorCode ibs_shell_mark(Mat mat, IbsShellMark *mark) {
  PetscContainer container;
  PetscCall(PetscContainerCreate(PETSC_COMM_SELF, &container));
  PetscCall(PetscContainerSetPointer(container, mark));
  PetscCall(PetscObjectCompose((PetscObject)mat, shell_key, (PetscObject)container));
  return PetscContainerDestroy(&container);
}

PetscErrorCode ibs_shell_query(Mat mat, const IbsShellType **type, void **context) {
  static const IbsShellType no_type = {0};
  static const IbsShellMark foreign = {.type = &no_type};
  const IbsShellMark *mark = &foreign;
  PetscContainer container;
  PetscCall(PetscObjectQuery((PetscObject)mat, shell_key, (PetscObject *)&container));
  if (container) PetscCall(PetscContainerGetPointer(container, (void **)&mark));
  *type = mark->type;
  if (context) *context = mark->context;
  return 0;
}
