#include "check.h"

#include "base/dense.h"

#include <iconv.h>
#include <unistd.h>

/* Column by column. */
static const double tall[] = {1.5, -2, 0.25, 0, 3e-2, 4};

static void expect(const char *name, const char *path, PetscInt m, PetscInt n,
                   const double *entries) {
  double found[16];
  PetscInt rows, columns;
  Mat mat;
  OK(IbsMatRead(WORLD, path, &mat));
  OK(MatGetSize(mat, &rows, &columns));
  NEAR(name, 100 * rows + columns, 100 * m + n, 0);
  OK(ibs_dense_from_mat(mat, found));
  for (PetscInt i = 0; i < m * n; i++) NEAR(name, found[i], entries[i], 0);
  OK(MatDestroy(&mat));
}

TEST(every_spelling_gives_the_same_matrix) {
  static const char *const texts[] = {
      "1.5 0\n-2 0.03\n0.25 4\n",
      "1.5,0\r\n-2,3e-2\r\n.25,4",
      "1.5, 0\r-2., 3D-2\r+.25, 4\r",
      "\uFEFF1,5;0\n-2;0,03\n0,25;4\n",
      "1,5\t0\n\u22122\t0,03\n0,25\t4\n",
      "\"1,5\",0\n-2,\"0,03\"\n\"0,25\",4\n",
      "# saved by NumPy\n1.5 0 # first\n\n-2 0.03\n  0.25\t4  \n\n",
      "sep=;\nMesures \xE9t\xE9 2024;\n;\nA;B\n1.5;0;\n;\n-2;0.03;\n0.25;4;\nEnd of data\n",
      "Run 12\n1.5 0 \n-2 0.03\n0.25 4\n",
      ",0,1\n0,1.5,0\n1,-2,0.03\n2,0.25,4\n",
      "\"\",\"V1\",\"V2\"\n\"1\",1.5,0\n\"2\",-2,0.03\n\"3\",0.25,4\n",
      "a,b,note\n1.5,0,checked\n-2,0.03,\n0.25,4,new\n",
      "[1.5, 0],\n[-2, 0.03],\n[0.25, 4]\n",
      "%\n%%MatrixMarket\xC2\xA0matrix array real\n3 2\n1.5\n-2\n.25\n0\n.03\n4\n",
      "name,a,b\nfirst,1.5,0\nsecond,-2,0.03\nthird,0.25,4\n",
      "%%MatrixMarket matrix array real general\n%% more\n3 2\n1.5\n-2\n.25\n0\n.03\n4\n",
      ("%%MatrixMarket MATRIX Coordinate Real General\n\n3 2 6\n"
       "3 2 1\n1 1 1.5\n2 1 -2\n3 1 .25\n2 2 .03\n3 2 3\n")};
  for (int i = 0; i < LENGTH(texts); i++) expect(texts[i], scratch_text(texts[i]), 3, 2, tall);
}

TEST(wide_encodings) {
  static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "UTF-32BE"};
  for (int i = 0; i < LENGTH(encodings); i++) {
    char text[] = "t\xC3\xA9st\r\n1.5\t0\r\n-2\t0.03\r\n0.25\t4\r\n", wide[256], *in = text,
         *out = wide;
    size_t left = strlen(text), room = sizeof wide;
    iconv_t converter = iconv_open(encodings[i], "UTF-8");
    assert_true(iconv(converter, &in, &left, &out, &room) == 0 && iconv_close(converter) == 0);
    expect(encodings[i], scratch_file(wide, (size_t)(out - wide)), 3, 2, tall);
  }
}

TEST(matrix_market_symmetries) {
  expect("packed",
         scratch_text("%%MatrixMarket matrix array real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n"), 3, 3,
         (const double[]){1, 2, 3, 2, 4, 5, 3, 5, 6});
  expect("skew", scratch_text("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n"), 3,
         3, (const double[]){0, 1, 2, -1, 0, 3, -2, -3, 0});
  expect("pattern",
         scratch_text("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n"), 2,
         2, (const double[]){1, 1, 1, 0});
}

TEST(what_petsc_writes) {
  const char *path = scratch_text("");
  for (int dense = 0; dense < 2; dense++) {
    PetscViewer viewer;
    Mat mat;
    OK(MatCreateSeqDense(PETSC_COMM_SELF, 3, 2, (double *)tall, &mat));
    OK(PetscOptionsSetValue(NULL, "-viewer_binary_skip_info", NULL));
    OK(PetscViewerBinaryOpen(PETSC_COMM_SELF, path, FILE_MODE_WRITE, &viewer));
    OK(PetscViewerPushFormat(viewer, dense ? PETSC_VIEWER_NATIVE : PETSC_VIEWER_DEFAULT));
    OK(MatView(mat, viewer));
    OK(PetscViewerDestroy(&viewer));
    OK(MatDestroy(&mat));
    expect("binary", path, 3, 2, tall);
  }
  assert_int_equal(truncate(path, 40), 0);
  Mat mat;
  REFUSED(IbsMatRead(WORLD, path, &mat), "cut short");
}

TEST(vectors_in_a_row_or_a_column) {
  static const char *const texts[] = {
      "1.5\n-2\n0.25\n", "1.5,-2,0.25", "b\n1,5\n-2\n0,25\n",
      "%%MatrixMarket matrix coordinate real general\n3 1 3\n2 1 -2\n1 1 1.5\n3 1 .25"};
  double values[3];
  Vec vector;
  OK(VecCreateMPI(WORLD, PETSC_DECIDE, 3, &vector));
  for (int i = 0; i < LENGTH(texts); i++) {
    OK(IbsVecRead(scratch_text(texts[i]), vector));
    OK(IbsVecGather(vector, values));
    assert_memory_equal(values, tall, sizeof values);
  }
  REFUSED(IbsVecRead(scratch_text("1\n2\n"), vector), "holds 2 x 1");
  REFUSED(IbsVecRead(scratch_text("1,5\n2,7\n3,1\n"), vector), "ambiguous");
  OK(VecDestroy(&vector));
}

TEST(faults_are_named_with_their_line) {
  static const char *const cases[][2] = {
      {"", "is empty"},
      {"only words\n", "no rows of numbers"},
      {"1 2\n3\n", "line 2: it has 1 numbers"},
      {"1 2\n3 nan\n", "line 2: 'nan' in column 2 is not finite"},
      {"nan 2\n3 4\n", "line 1: 'nan'"},
      {"1 2\n3 1e999\n", "not finite"},
      {"1,2,3\n4,,6\n", "line 2: column 2 is empty"},
      {"1 2x 3\n4 5 6\n7 8 9\n", "line 1: it looks like a row"},
      {"x 2 3\n4 5 6\n7 8 9\n", "line 1: it looks like a row"},
      {"1 2 note\n3 4\n5 6\n", "line 1: it looks like a row"},
      {"1 2 a\n3 4 b\n", "the rows mix numbers and text"},
      {"a b c\n1 2 x\n3 4 5\n", "line 3: it has 3 numbers"},
      {">%%MatrixMarket matrix array real general\n1 1\n1\n", "line 1: the banner is damaged"},
      {"%%MatrixMarket matrix coordinate real general\n1 1 2\n1 1 1e308\n1 1 1e308\n", "overflow"},
      {"1 2\nbreak\n3 4\n", "line 2: text interrupts"},
      {"(1+2j) (3+0j)\n(0+1j) (2+2j)\n", "complex"},
      {"1,5;2\n1.234,5;3\n", "thousands"},
      {"1,500\t2,250\n3,125\t4\n", "ambiguous"},
      {"0,1,2\n0.5,1,2\n1,2,3\n3,4,5\n", "may be a header"},
      {"PK\3\4 and so on", "save it as CSV"},
      {"%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0\n",
       "line 1: the matrix is complex"},
      {"%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n",
       "line 5: the file is cut short after 3 of 4"},
      {"%%MatrixMarket matrix array real general\n1 1\n1\n2\n", "line 4: there are more"},
      {"%%MatrixMarket matrix array real general\n900000 900000\n1\n", "line 2: the header claims"},
      {"%%MatrixMarket matrix coordinate real general\n99999999999 3 1\n1 1 1\n",
       "line 2: the header claims"},
      {"%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 5\n", "counts from 1"},
      {"%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 5\n1 2 5\n",
       "only one triangle"}};
  Mat mat;
  for (int i = 0; i < LENGTH(cases); i++)
    REFUSED(IbsMatRead(WORLD, scratch_text(cases[i][0]), &mat), cases[i][1]);
}

MAIN(T(every_spelling_gives_the_same_matrix), T(wide_encodings), T(matrix_market_symmetries),
     T(what_petsc_writes), T(vectors_in_a_row_or_a_column), T(faults_are_named_with_their_line))
