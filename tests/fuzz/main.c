/* libFuzzer's entry points. PARSER names the parser, and its seeds go into the folder SEEDS. */
#include "parsers.h"

#include <sanitizer/lsan_interface.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const Parser *chosen;

int LLVMFuzzerInitialize(PETSC_UNUSED int *argc, PETSC_UNUSED char ***argv) {
  const char *name = getenv("PARSER"), *corpus = getenv("SEEDS");
  char path[PETSC_MAX_PATH_LEN];
  for (PetscInt i = 0; i < IBS_LENGTH(parsers) && name; i++)
    if (strcmp(parsers[i].name, name) == 0) chosen = &parsers[i];
  if (!chosen) broken("PARSER is body, mesh, stresses, matrix, image or text");
  for (int i = 0; corpus && chosen->seeds[i].bytes; i++) {
    (void)snprintf(path, sizeof path, "%s/seed%d", corpus, i);
    save(path, chosen->seeds[i].bytes, chosen->seeds[i].size);
  }
  __lsan_disable(); /* MPI keeps what it allocates as it starts */
  HOLDS(!PetscOptionsSetValue(NULL, "-no_signal_handler", NULL) && !PetscInitializeNoArguments());
  __lsan_enable();
  enter_scratch_folder();
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  (void)feed(chosen, bytes, size);
  return 0;
}
