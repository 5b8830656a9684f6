/* Shells as stored matrices, in viewers and in files. Other programs read the files in
 * cli/test_export.py. */
#include "check.h"

#include "base/share.h"

/* A scratch file whose name is the same on every rank. */
static const char *shared_file(void) {
  static char path[PETSC_MAX_PATH_LEN];
  (void)snprintf(path, sizeof path, "%s", scratch_text(""));
  OK(IBS_SHARE(WORLD, path, sizeof path));
  return path;
}

static bool has_type(Mat mat, MatType sequential, MatType parallel) {
  PetscBool has;
  OK(PetscObjectTypeCompareAny((PetscObject)mat, &has, sequential, parallel, ""));
  return has;
}

/* M x for a fixed x, whole on every rank, so that the layout of M does not matter. */
static Vec image(Mat mat) {
  VecScatter scatter;
  Vec x, y, whole;
  OK(MatCreateVecs(mat, &x, &y));
  OK(ibs_vec_random(x, 7));
  OK(MatMult(mat, x, y));
  OK(VecScatterCreateToAll(y, &scatter, &whole));
  OK(VecScatterBegin(scatter, y, whole, INSERT_VALUES, SCATTER_FORWARD));
  OK(VecScatterEnd(scatter, y, whole, INSERT_VALUES, SCATTER_FORWARD));
  OK(VecScatterDestroy(&scatter));
  OK(VecDestroy(&x));
  OK(VecDestroy(&y));
  return whole;
}

/* Destroys the copy. */
static void check_copy(const char *subject, Mat *copy, Mat mat) {
  Vec value = image(*copy), expected = image(mat);
  NEAR(subject, vec_distance(value, expected), 0, 1e-12);
  OK(VecDestroy(&value));
  OK(VecDestroy(&expected));
  OK(MatDestroy(copy));
}

static Mat create_shell(IbsOperators operators, IbsOperator which) {
  Mat shell;
  OK(IbsOperatorsCreateMat(operators, which, &shell));
  OK(IbsOperatorsDestroy(&operators));
  return shell;
}

TEST(every_shell_is_assembled_with_its_layout) {
  for (IbsOperator which = IBS_OPERATOR_E; which <= IBS_OPERATOR_A; which++) {
    Mat shell = create_shell(paper_circle("peskin", 0.125), which), stored;
    PetscInt rows[2], columns[2];
    OK(IbsMatAssemble(shell, &stored));
    assert_true(which <= IBS_OPERATOR_L ? has_type(stored, MATSEQAIJ, MATMPIAIJ)
                                        : has_type(stored, MATSEQDENSE, MATMPIDENSE));
    OK(MatGetLocalSize(shell, &rows[0], &columns[0]));
    OK(MatGetLocalSize(stored, &rows[1], &columns[1]));
    assert_true(rows[0] == rows[1] && columns[0] == columns[1]);
    check_copy("assembled", &stored, shell);
    OK(MatDestroy(&shell));
  }
}

TEST(a_scaled_shell_is_assembled_as_it_now_acts) {
  Mat shell = create_shell(two_circles("roma"), IBS_OPERATOR_H), stored;
  OK(MatScale(shell, 1.001));
  OK(IbsMatAssemble(shell, &stored));
  check_copy("scaled", &stored, shell);
  OK(MatDestroy(&shell));
}

TEST(a_binary_viewer_gets_a_shells_entries) {
  static const IbsOperator viewed[] = {IBS_OPERATOR_H, IBS_OPERATOR_A};
  for (int i = 0; i < LENGTH(viewed); i++) {
    Mat shell = create_shell(two_circles("roma"), viewed[i]), read;
    const char *path = shared_file();
    PetscViewer viewer;
    OK(PetscViewerBinaryOpen(WORLD, path, FILE_MODE_WRITE, &viewer));
    OK(PetscViewerBinarySetSkipInfo(viewer, PETSC_TRUE));
    OK(MatView(shell, viewer));
    OK(PetscViewerDestroy(&viewer));
    MPI_Barrier(WORLD);
    OK(IbsMatRead(WORLD, path, &read));
    check_copy("viewed", &read, shell);
    OK(MatDestroy(&shell));
  }
}

/* The start of what MatView() prints. */
static const char *view_as_text(Mat mat, PetscViewerFormat format) {
  static char text[512];
  const char *path = shared_file();
  PetscViewer viewer;
  OK(PetscViewerASCIIOpen(WORLD, path, &viewer));
  OK(PetscViewerPushFormat(viewer, format));
  OK(MatView(mat, viewer));
  OK(PetscViewerPopFormat(viewer));
  OK(PetscViewerDestroy(&viewer));
  MPI_Barrier(WORLD);
  FILE *file = fopen(path, "re");
  assert_non_null(file);
  text[fread(text, 1, sizeof text - 1, file)] = '\0';
  (void)fclose(file);
  MPI_Barrier(WORLD);
  return text;
}

TEST(text_has_the_entries_and_a_summary_assembles_nothing) {
  Mat L = create_shell(paper_circle("hat", 0.25), IBS_OPERATOR_L), stored;
  Mat huge = create_shell(paper_circle("hat", 1.0 / 1000), IBS_OPERATOR_LINV);
  assert_non_null(strstr(view_as_text(L, PETSC_VIEWER_DEFAULT), "(0, -64.)"));
  assert_non_null(strstr(view_as_text(huge, PETSC_VIEWER_ASCII_INFO), "rows=4004001"));
  REFUSED(IbsMatAssemble(huge, &stored), "GB of memory");
  OK(MatDestroy(&L));
  OK(MatDestroy(&huge));
}

TEST(every_format_is_read_back) {
  Mat shells[] = {create_shell(two_circles("roma"), IBS_OPERATOR_H),
                  create_shell(two_circles("roma"), IBS_OPERATOR_ELINV)};
  const char *format, *description;
  PetscInt count = 0;
  Vec vector, copy;
  OK(MatCreateVecs(shells[0], &vector, NULL));
  OK(VecDuplicate(vector, &copy));
  OK(ibs_vec_random(vector, 3));
  for (;; count++) {
    OK(IbsMatGetFormat(count, &format, &description));
    if (!format) break;
    const char *path = shared_file();
    for (int i = 0; i < LENGTH(shells); i++) {
      Mat read;
      OK(IbsMatWrite(shells[i], format, "a_long_name", path));
      OK(IbsMatRead(WORLD, path, &read));
      check_copy(format, &read, shells[i]);
    }
    OK(IbsVecWrite(vector, format, "v", path));
    OK(IbsVecRead(path, copy));
    NEAR(format, vec_distance(copy, vector), 0, 0);
    REFUSED(IbsMatWrite(shells[0], format, "H", "/dev/full"), "No space");
    REFUSED(IbsVecWrite(vector, format, "v", "/dev/full"), "No space");
  }
  assert_int_equal(count, 5);
  for (int i = 0; i < LENGTH(shells); i++) OK(MatDestroy(&shells[i]));
  OK(VecDestroy(&vector));
  OK(VecDestroy(&copy));
}

TEST(bad_input_is_refused) {
  Mat L = create_shell(paper_circle("hat", 1.0 / 60), IBS_OPERATOR_L);
  REFUSED(IbsMatWrite(L, "npx", "L", shared_file()), "did you mean");
  REFUSED(IbsMatWrite(L, "mat", "2L", shared_file()), "cannot name");
  REFUSED(IbsMatWrite(L, "mat", "L-1", shared_file()), "cannot name");
  REFUSED(IbsMatWrite(L, "npy", "L", shared_file()), "use npz");
  REFUSED(IbsMatCheckWrite(L, "npy"), "use npz");
  REFUSED(IbsMatWrite(L, "mat", "L", "/dev/null/L.mat"), "Not a directory");
  OK(MatDestroy(&L));
}

MAIN(T(every_shell_is_assembled_with_its_layout), T(a_scaled_shell_is_assembled_as_it_now_acts),
     T(a_binary_viewer_gets_a_shells_entries),
     T(text_has_the_entries_and_a_summary_assembles_nothing), T(every_format_is_read_back),
     T(bad_input_is_refused))
