/* Files that NumPy, SciPy, Octave, matio, PETSc and gzip wrote; whole, cut short and damaged.
 * tests/data/README.md says how each was made. Run this from the top of the project. */
#include "check.h"

#include "linalg/assemble.h"

#define FOLDER "tests/data/formats/"

typedef struct {
  PetscInt m, n;
  double entry[40]; /* column by column */
} Array;

static const Array tall = {3, 2, {1.5, -2, 0.25, 0, 0.03125, 4}};
static const Array whole = {3, 2, {6, -8, 1, 0, 1, 16}}, sizes = {3, 2, {6, 8, 1, 0, 1, 16}};
static const Array positive = {3, 2, {1, 0, 1, 0, 1, 1}}, list = {3, 1, {1.5, -2, 0.25}};

static void compare(const char *path, Mat *mat, const Array *expected) {
  Array found = {0};
  Mat dense;
  OK(MatGetSize(*mat, &found.m, &found.n));
  NEAR(path, 100 * found.m + found.n, 100 * expected->m + expected->n, 0);
  OK(ibs_dense_assemble(*mat, &dense));
  for (PetscInt k = 0; k < found.m * found.n; k++)
    NEAR(path, ibs_dense_column(dense, 0)[k], expected->entry[k], 1e-14);
  OK(MatDestroy(&dense));
  OK(MatDestroy(mat));
}

static void expect(const char *path, const Array *expected) {
  Mat mat = NULL;
  if (IbsMatRead(WORLD, path, &mat)) print_error("in %s\n", path);
  OK(MatDestroy(&mat));
  OK(IbsMatRead(WORLD, path, &mat));
  compare(path, &mat, expected);
}

static void expect_list(const char *path) {
  double values[3];
  Vec vector;
  OK(VecCreateSeq(PETSC_COMM_SELF, 3, &vector));
  OK(IbsVecRead(path, vector));
  OK(IbsVecGather(vector, values));
  OK(VecDestroy(&vector));
  assert_memory_equal(values, list.entry, sizeof values);
}

static void expect_refusal(const char *path, const char *words) {
  Mat mat;
  REFUSED(IbsMatRead(WORLD, path, &mat), words);
}

static const char *pick(const char *file, const char *name) {
  static char path[512];
  (void)snprintf(path, sizeof path, "%s:%s", file, name);
  return path;
}

static void expect_faults(const char *file) {
  expect_refusal(pick(file, "complex"), "'complex' is complex");
  expect_refusal(pick(file, "cube"), "more than two dimensions");
  expect_refusal(pick(file, "holes"), "is not finite");
  expect_refusal(pick(file, "empty"), "is empty");
  expect_refusal(pick(file, "text"), "no array of numbers");
  expect_refusal(pick(file, "absent"), "there is no variable 'absent'");
  expect_refusal(file, "holds several variables");
  expect_refusal(file, "dense (3 x 2)");
}

TEST(a_lone_matrix_needs_no_name) {
  static const char *const files[] = {
      FOLDER "numpy_fortran.npy", FOLDER "numpy_version_2.npy", FOLDER "numpy_fortran.npy.gz",
      FOLDER "numpy_one.npz",     FOLDER "scipy_csr.npz",       FOLDER "scipy_csc.npz",
      FOLDER "scipy_coo.npz",     FOLDER "scipy_dia.npz",       FOLDER "scipy_bsr.npz",
      FOLDER "scipy_one.mat",     FOLDER "scipy_one.mat.gz",    FOLDER "octave_one_v4.mat",
      FOLDER "octave_one.txt.gz", FOLDER "scipy_sparse_v4.mat", FOLDER "h5py_v73.mat"};
  for (int i = 0; i < LENGTH(files); i++) expect(files[i], &tall);
  expect_refusal(FOLDER "scipy_complex.npz", "is complex");
  expect_refusal(FOLDER "numpy_fortran.npy:K", "has no named variables");
  expect_refusal(FOLDER "octave_binary.dat", "save -v7");
}

TEST(numpy_types) {
  static const char file[] = FOLDER "numpy_kinds.npz";
  static const char *const reals[] = {"dense", "fortran", "big", "single", "big_single", "half"};
  static const char *const integers[] = {"int8", "int16", "int32", "int64"};
  for (int i = 0; i < LENGTH(reals); i++) expect(pick(file, reals[i]), &tall);
  for (int i = 0; i < LENGTH(integers); i++) expect(pick(file, integers[i]), &whole);
  expect(pick(file, "uint8"), &sizes);
  expect(pick(file, "uint64"), &sizes);
  expect(pick(file, "logical"), &positive);
  expect_list(pick(file, "list"));
  expect_faults(file);
  expect_refusal(pick(file, "records"), "holds records");
  expect_refusal(pick(file, "objects"), "pickled");
}

TEST(octave_types_as_text_and_as_mat_files) {
  static const char *const files[] = {FOLDER "octave_kinds.txt", FOLDER "octave_kinds_v6.mat",
                                      FOLDER "octave_kinds_v7.mat"};
  const struct {
    const char *name;
    Array array;
  } kinds[] = {{"dense", tall},
               {"sparse", tall},
               {"single", tall},
               {"Problem.A", tall},
               {"int16", whole},
               {"int64", whole},
               {"uint8", sizes},
               {"logical", positive},
               {"sparse_logical", positive},
               {"Problem.aux.b", {3, 1, {1, 2, 3}}},
               {"diagonal", {3, 2, {5, 0, 0, 0, 2, 0}}},
               {"permutation", {3, 3, {0, 0, 1, 1, 0, 0, 0, 1, 0}}},
               {"column_permutation", {3, 3, {0, 1, 0, 0, 0, 1, 1, 0, 0}}},
               {"range", {1, 3, {0.5, 0.75, 1}}},
               {"scalar", {1, 1, {7}}}};
  for (int f = 0; f < LENGTH(files); f++) {
    for (int i = 0; i < LENGTH(kinds); i++) expect(pick(files[f], kinds[i].name), &kinds[i].array);
    expect_faults(files[f]);
    expect_refusal(pick(files[f], "sparse_complex"), "is complex");
    expect_refusal(pick(files[f], "cell"), "no array of numbers");
  }
}

TEST(mat_files_of_version_7_3) {
  expect(FOLDER "matio_v73.mat:dense", &tall);
  expect(FOLDER "matio_v73.mat:sparse", &tall);
  expect_refusal(FOLDER "matio_v73.mat", "circle (24 x 2), dense (3 x 2), sparse (3 x 2)");
}

TEST(what_octave_shows) {
  Array wide = {2, 20, {0}};
  for (int k = 0; k < 40; k++) wide.entry[k] = k + 1.5;
  expect(FOLDER "octave_display.txt:W", &wide);
  expect(FOLDER "octave_display.txt:K", &(Array){3, 2, {1500, -2000, 250, 0, 31250, 4e6}});
}

/* Writes the matrix, and then its first column, to one file. */
static const char *view(const Array *array, MatType type, PetscViewerType medium,
                        PetscViewerFormat format) {
  const char *path = scratch_text("");
  PetscViewer viewer;
  Vec vector;
  Mat mat;
  OK(MatCreateSeqDense(PETSC_COMM_SELF, array->m, array->n, (double *)array->entry, &mat));
  OK(MatConvert(mat, strcmp(type, MATSEQDENSE) == 0 ? type : MATSEQAIJ, MAT_INPLACE_MATRIX, &mat));
  if (strcmp(type, MATSEQSBAIJ) == 0) OK(MatSetOption(mat, MAT_SYMMETRIC, PETSC_TRUE));
  OK(MatConvert(mat, type, MAT_INPLACE_MATRIX, &mat));
  OK(VecCreateSeq(PETSC_COMM_SELF, 3, &vector));
  OK(IbsVecFill(vector, list.entry));
  OK(PetscObjectSetName((PetscObject)mat, "K"));
  OK(PetscObjectSetName((PetscObject)vector, "b"));
  OK(PetscOptionsSetValue(NULL, "-viewer_binary_skip_info", NULL));
  OK(strcmp(medium, PETSCVIEWERASCII) == 0
         ? PetscViewerASCIIOpen(PETSC_COMM_SELF, path, &viewer)
         : PetscViewerBinaryOpen(PETSC_COMM_SELF, path, FILE_MODE_WRITE, &viewer));
  OK(PetscViewerPushFormat(viewer, format));
  OK(MatView(mat, viewer));
  OK(VecView(vector, viewer));
  OK(PetscViewerPopFormat(viewer));
  OK(PetscViewerDestroy(&viewer));
  OK(VecDestroy(&vector));
  OK(MatDestroy(&mat));
  return path;
}

TEST(what_petsc_views) {
  static const PetscViewerFormat formats[] = {PETSC_VIEWER_DEFAULT, PETSC_VIEWER_ASCII_MATLAB,
                                              PETSC_VIEWER_ASCII_DENSE, PETSC_VIEWER_ASCII_COMMON,
                                              PETSC_VIEWER_ASCII_INDEX};
  static const Array symmetric = {3, 3, {4, 1, 0, 1, 3, -1, 0, -1, 2}};
  for (int i = 0; i < LENGTH(formats); i++) {
    for (int dense = 0; dense < 2; dense++) {
      const char *path = view(&tall, dense ? MATSEQDENSE : MATSEQAIJ, PETSCVIEWERASCII, formats[i]);
      expect(pick(path, "K"), &tall);
      expect_list(pick(path, "b"));
    }
  }
  expect(view(&symmetric, MATSEQSBAIJ, PETSCVIEWERASCII, PETSC_VIEWER_DEFAULT), &symmetric);
  for (int binary = 0; binary < 2; binary++) { /* the class of an object tells what it is for */
    const char *path =
        view(&tall, MATSEQAIJ, binary ? PETSCVIEWERBINARY : PETSCVIEWERASCII, PETSC_VIEWER_DEFAULT);
    expect(path, &tall);
    expect_list(path);
  }
  expect_refusal(view(&tall, MATSEQAIJ, PETSCVIEWERASCII, PETSC_VIEWER_ASCII_INFO),
                 "only described");
}

static size_t load(const char *path, char bytes[1 << 14]) {
  FILE *file = fopen(path, "rb");
  assert_non_null(file);
  const size_t size = fread(bytes, 1, 1 << 14, file);
  assert_true(feof(file) && fclose(file) == 0);
  return size;
}

/* Returns whether the file is refused. If it is not, it must give the true matrix. */
static bool is_refused(const char *subject, const char *path) {
  Mat mat;
  const PetscErrorCode error = IbsMatRead(WORLD, path, &mat);
  if (!error) compare(subject, &mat, &tall);
  assert_true(!error || error == PETSC_ERR_USER_INPUT || error == PETSC_ERR_MEM);
  return error;
}

TEST(a_file_that_is_cut_short_is_refused) {
  static const char *const files[] = {FOLDER "numpy_fortran.npy", FOLDER "numpy_one.npz",
                                      FOLDER "scipy_csr.npz",     FOLDER "scipy_one.mat",
                                      FOLDER "octave_one.txt.gz", FOLDER "matio_v73.mat"};
  char bytes[1 << 14];
  for (int i = 0; i < LENGTH(files); i++) {
    const size_t size = load(files[i], bytes), stride = 1 + size / 100;
    for (size_t cut = 1; cut < size; cut += stride)
      NEAR(files[i], is_refused(files[i], scratch_file(bytes, size - cut)), true, 0);
  }
}

TEST(damage_is_found_where_there_is_a_checksum) {
  static const char *const files[] = {FOLDER "numpy_fortran.npy.gz", FOLDER "scipy_bsr.npz",
                                      FOLDER "scipy_one.mat", FOLDER "octave_one.txt.gz"};
  char bytes[1 << 14];
  for (int i = 0; i < LENGTH(files); i++) {
    const size_t size = load(files[i], bytes);
    size_t refusals = 0;
    for (size_t at = 0; at < size; at++) {
      bytes[at] ^= 4;
      refusals += is_refused(files[i], scratch_file(bytes, size));
      bytes[at] ^= 4;
    }
    assert_true(refusals > size / 4);
  }
}

/* matio by itself would read the first four numbers as 2 x 2. */
TEST(a_mat_file_must_have_the_numbers_that_it_claims) {
  char bytes[1 << 14];
  const size_t size = load(FOLDER "octave_kinds_v6.mat", bytes);
  char *name = memmem(bytes, size, "dense", strlen("dense"));
  char *rows = name - 16; /* the two dimensions stand before the name's tag */
  assert_memory_equal(rows, "\3\0\0\0\2\0\0\0", 8);
  *rows = 2;
  expect_refusal(pick(scratch_file(bytes, size), "dense"), "cut short or damaged");
}

MAIN(T(a_lone_matrix_needs_no_name), T(numpy_types), T(octave_types_as_text_and_as_mat_files),
     T(mat_files_of_version_7_3), T(what_octave_shows), T(what_petsc_views),
     T(a_file_that_is_cut_short_is_refused), T(damage_is_found_where_there_is_a_checksum),
     T(a_mat_file_must_have_the_numbers_that_it_claims))
