/* What the public readers promise their callers, whatever the file holds. */
#include "check.h"

static const char triangle[] = "x,y,f\n0,0,1\n3,0,2\n0,4,3\n";

TEST(null_pointers_are_errors) {
  const char *path = scratch_text(triangle);
  const IbsStressFileInfo *stress_info;
  const IbsBodyFileInfo *body_info;
  const IbsStressLevel *level;
  IbsStressFile stresses;
  IbsBodyFile bodies;
  Vec vector;
  Mat mat;

  REFUSED(IbsMatRead(WORLD, NULL, &mat), "NULL for 'path'");
  REFUSED(IbsMatRead(WORLD, path, NULL), "NULL for 'mat'");
  REFUSED(IbsVecRead(path, NULL), "NULL for 'vector'");
  OK(VecCreateSeq(PETSC_COMM_SELF, 3, &vector));
  REFUSED(IbsVecRead(NULL, vector), "NULL for 'path'");
  OK(VecDestroy(&vector));

  REFUSED(IbsBodyFileRead(WORLD, NULL, IBS_CLOSURE_CLOSED, &bodies), "NULL for 'path'");
  REFUSED(IbsBodyFileRead(WORLD, path, IBS_CLOSURE_CLOSED, NULL), "NULL for 'file'");
  REFUSED(IbsBodyFileGetInfo(NULL, &body_info), "NULL for 'file'");
  REFUSED(IbsBodyFileDestroy(NULL), "NULL for 'file'");
  OK(IbsBodyFileRead(WORLD, path, IBS_CLOSURE_CLOSED, &bodies));
  REFUSED(IbsBodyFileGetInfo(bodies, NULL), "NULL for 'info'");
  OK(IbsBodyFileDestroy(&bodies));

  REFUSED(IbsStressFileOpen(WORLD, NULL, &stresses), "NULL for 'path'");
  REFUSED(IbsStressFileOpen(WORLD, path, NULL), "NULL for 'file'");
  REFUSED(IbsStressFileGetInfo(NULL, &stress_info), "NULL for 'file'");
  REFUSED(IbsStressFileRead(NULL, 0, NULL, &level), "NULL for 'file'");
  REFUSED(IbsStressFileClose(NULL), "NULL for 'file'");
  OK(IbsStressFileOpen(WORLD, path, &stresses));
  REFUSED(IbsStressFileGetInfo(stresses, NULL), "NULL for 'info'");
  REFUSED(IbsStressFileRead(stresses, 1, NULL, &level), "NULL for 'columns'");
  REFUSED(IbsStressFileRead(stresses, 0, NULL, NULL), "NULL for 'level'");
  OK(IbsStressFileRead(stresses, 0, NULL, &level));
  NEAR("ds at the right angle", level->ds[0], 3.5, 1e-15);
  OK(IbsStressFileClose(&stresses));
}

TEST(an_open_file_does_not_need_the_callers_path) {
  char path[PETSC_MAX_PATH_LEN], message[PETSC_MAX_PATH_LEN];
  const IbsStressLevel *level;
  IbsStressFile file;
  OK(PetscStrncpy(path, scratch_text("x,y,f\n0,0,1\n3,0,2\n0,4,oops\n"), sizeof path));
  OK(PetscSNPrintf(message, sizeof message, "%s, line 4", path));
  OK(IbsStressFileOpen(WORLD, path, &file));
  OK(PetscStrncpy(path, "something else", sizeof path));
  REFUSED(IbsStressFileRead(file, 1, (const PetscInt[]){2}, &level), message);
  OK(IbsStressFileClose(&file));
}

static PetscErrorCode count_points(const char *text, PetscInt *points) {
  const IbsStressLevel *level = NULL;
  IbsStressFile file;
  PetscErrorCode error;
  OK(IbsStressFileOpen(WORLD, scratch_text(text), &file));
  *points = 0;
  while (!(error = IbsStressFileRead(file, 0, NULL, &level)) && level) *points += level->count;
  OK(IbsStressFileClose(&file));
  return error;
}

TEST(a_row_that_is_cut_short_is_not_passed_over) {
  PetscInt points;
  REFUSED(count_points("x,y,f\n0,0,1\n3,0,2\n3,4,3\n0.5", &points), "line 5: it has one number");
  REFUSED(count_points("x,y,f\n0,0,1\n3,0,2\n3.5\n0,4,3\n", &points), "line 4: it has one number");
  OK(count_points("0.1\n0 0 1\n3 0 2\n0 4 3\n0.2\n0 0 4\n3 0 5\n0 4 6\n", &points));
  NEAR("under their times", points, 6, 0);
}

MAIN(T(null_pointers_are_errors), T(an_open_file_does_not_need_the_callers_path),
     T(a_row_that_is_cut_short_is_not_passed_over))
