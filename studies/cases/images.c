#include "cases/images.h"

bool images_names_problem(const char *problem) {
  const char *name, *description;
  for (PetscInt i = 0; problem && !IbsImageGetProblem(i, &name, &description) && name; i++)
    if (strcspn(problem, ":") == strlen(name) && strncmp(problem, name, strlen(name)) == 0)
      return true;
  return false;
}

static PetscErrorCode read_file(Run *run, PetscInt side, IbsImageSize *size, Vec *exact) {
  const char *path = option_text(run, "image");
  double brightest;
  BLAME("--image", IbsImageRead(run->comm, path, side, size, exact));
  PetscCall(VecMax(*exact, NULL, &brightest));
  REQUIRE(brightest > 0, "--image: %s is all black, so there is nothing to recover", path);
  return 0;
}

PetscErrorCode images_read(Run *run, const char *problem, Imaging *imaging, Mat *A, Vec *exact) {
  enum { USUAL_SIDE = 128, LONGEST_SIDE = 4096 };
  const char *colon = strchr(problem, ':');
  const char *name = run_format(run, "%.*s", (int)strcspn(problem, ":"), problem);
  PetscInt side = 0;
  if (colon) PetscCall(parse_integer("problem", colon + 1, 2, LONGEST_SIDE, &side));
  if (option_given(run, "image")) {
    PetscCall(read_file(run, side, &imaging->size, exact));
  } else {
    if (!side) side = USUAL_SIDE;
    imaging->size = (IbsImageSize){.width = side, .height = side};
    PetscCall(IbsImageCreatePhantom(run->comm, side, exact));
  }
  BLAME(run_format(run, "--problem %s%s", problem, colon ? "" : ", whose :N would resample it"),
        IbsImageCreateMat(run->comm, name, &imaging->size, A, &imaging->data_size));
  return 0;
}
