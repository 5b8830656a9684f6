#include "check.h"

#include "linalg/assemble.h"

#include <iconv.h>
#include <unistd.h>

/* Column by column. */
static const double tall[] = {1.5, -2, 0.25, 0, 3e-2, 4};

static void expect(const char *name, const char *path, PetscInt m, PetscInt n,
                   const double *entries) {
  PetscInt rows, columns;
  Mat mat, dense;
  OK(IbsMatRead(WORLD, path, &mat));
  OK(MatGetSize(mat, &rows, &columns));
  NEAR(name, 100 * rows + columns, 100 * m + n, 0);
  OK(ibs_dense_assemble(mat, &dense));
  for (PetscInt i = 0; i < m * n; i++) NEAR(name, ibs_dense_column(dense, 0)[i], entries[i], 0);
  OK(MatDestroy(&dense));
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

TEST(literals_and_printed_arrays) {
  static const char *const texts[] = {
      "K = [1.5 0; -2 0.03; 0.25 4];\n",
      ("% a script\nn = 3; K = [ ... % rows\n 1.5, 0\n -2, ...\n 3e-2 % second\n 1/4 "
       "4\n];\ndisp(K)\n"),
      "K = [1.5 -2 .25\n     0 .03 4]';\n",
      "[1.5 0.0; -2.0 0.03; 0.25 4.0]\n",
      "K = Float64[1.5 0; -2 0.03; 0.25 4]",
      "[[ 1.5   0.  ]\n [-2.    0.03]\n [ 0.25  4.  ]]\n",
      "[[ 1.5\n   0.  ]\n [-2.\n   0.03]\n [ 0.25\n   4.  ]]\n",
      "array([[ 1.5 ,  0.  ],\n       [-2.  ,  0.03],\n       [ 0.25,  4.  ]], dtype=float32)\n",
      "import numpy as np\nK = np.array([\n  [1.5, -2, .25],  # a column\n  [0, .03, 4],\n]).T\n",
      "[\n  [\n    1.5,\n    0\n  ],\n  [-2, 0.03],\n  [0.25, 4]\n]\n",
      "[(1.5, 0), (-2, 0.03), (0.25, 4)]",
      "{{1.5, 0}, {-2, 0.03}, {0.25, 4}}",
      "t = [1 1 1.5; 2 1 -2; 3 1 .25; 2 2 .03; 3 2 4];\nK = spconvert(t);\n",
      "3\u00D72 Matrix{Float64}:\n  1.5   0.0\n -2.0   0.03\n  0.25  4.0\n",
      ("3\u00D72 SparseMatrixCSC{Float64, Int64} with 5 stored entries:\n 1.5 \u22C5\n -2.0 0.03\n "
       ".25 4\n"),
      "      [,1] [,2]\n[1,]  1.50 0.00\n[2,] -2.00 0.03\n[3,]  0.25 4.00\n",
      ">> K\n\nK =\n\n    1.5000         0\n   -2.0000    0.0300\n    0.2500    4.0000\n\n>> \n",
      "size = [3 2]\n1.5 0\n-2 0.03\n0.25 4\n"};
  for (int i = 0; i < LENGTH(texts); i++) expect(texts[i], scratch_text(texts[i]), 3, 2, tall);
}

TEST(indices_and_notes_are_no_entries) {
  static const char *const texts[] = {
      "\"V1\" \"V2\"\n\"1\" 1.5 0\n\"2\" -2 0.03\n\"3\" 0.25 4\n",
      "\"V1\",\"V2\"\n\"7\",1.5,0\n\"3\",-2,0.03\n\"9\",0.25,4\n",
      "\"1\" 1.5 0\n\"2\" -2 0.03\n\"3\" 0.25 4\n",
      "a,index,b,note\n1.5,0,0,new\n-2,1,0.03,\n0.25,2,4,old\n",
      "my test matrix\n3 2 5\n1 1 1.5\n2 1 -2\n3 1 .25\n2 2 .03\n3 2 4\n",
      "V1 V2\n1 1.5 0\n2 -2 0.03\n3 0.25 4\n",
      "      0     1\n0  1.50  0.00\n1 -2.00  0.03\n2  0.25  4.00\n\n[3 rows x 2 columns]\n",
      "Unnamed: 0,0,1\n0,1.5,0.0\n1,-2.0,0.03\n2,0.25,4.0\n",
      "index,a,b\n0,1.5,0.0\n1,-2.0,0.03\n2,0.25,4.0\n",
      "RowID\ta\tb\n1\t1.5\t0\n2\t-2\t0.03\n3\t0.25\t4\n",
      "3 2 5\n1 1 1.5\n2 1 -2\n3 1 .25\n2 2 .03\n3 2 4\n",
      "3,2,5\n0,0,1.5\n1,0,-2\n2,0,.25\n1,1,.03\n2,1,4\n",
      "row,col,value\n0,0,1.5\n1,0,-2\n2,0,.25\n1,1,.03\n2,1,4\n",
      "1.5 0\n-2 0.03\n0.25 4\n03/04/2019 12:30\nElapsed 3.2 s\n"};
  for (int i = 0; i < LENGTH(texts); i++) expect(texts[i], scratch_text(texts[i]), 3, 2, tall);
  static const double square[] = {4, 0, 1, 1, 3, 0, 0, -1, 2.5};
  expect("index", scratch_text("0,4.0,1.0,0.0\n1,0.0,3.0,-1.0\n2,1.0,0.0,2.5\n"), 3, 3, square);
  expect("header", scratch_text("0,1,2\n4.0,1.0,0.0\n0.0,3.0,-1.0\n1.0,0.0,2.5\n"), 3, 3, square);
  expect("powers", scratch_text("1 0 0\n1 1 1\n1 2 4\n1 3 9\n"), 4, 3,
         (const double[]){1, 1, 1, 1, 0, 1, 2, 3, 0, 1, 4, 9});
  expect("counting", scratch_text("1 1 1\n2 4 8\n3 9 27\n"), 3, 3,
         (const double[]){1, 2, 3, 1, 4, 9, 1, 8, 27});
  expect("named", scratch_text("a b c\n1 1 5\n1 2 6\n2 1 7\n2 2 8\n"), 4, 3,
         (const double[]){1, 1, 2, 2, 1, 2, 1, 2, 5, 6, 7, 8});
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
      "1.5\n-2\n0.25\n",
      "1.5,-2,0.25",
      "b\n1,5\n-2\n0,25\n",
      "[ 1.5  -2.\n  0.25]\n",
      "b = [1.5; -2; 0.25];",
      "array([ 1.5 , -2.  ,\n  0.25])",
      "0 1.5\n1 -2\n2 0.25\n",
      "Vec Object: 2 MPI processes\n  type: mpi\nProcess [0]\n1.5\n-2.\nProcess [1]\n0.25\n",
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
      {"0,1,2\n4,1,0\n1,2,3\n3,4,5\n", "may be a header"},
      {"0,4,1,0\n1,1,2,3\n2,3,4,5\n", "may number the rows"},
      {"sample,a\n0,4.0\n1,1.0\n2,3.5\n", "may number the rows"},
      {"0,4.0\n1,1.0\n2,3.5\n", "may number the rows"},
      {"Some long title\n1 2 3 4\n2 5 6 7\n3 8 9 1\n4 1 1 1\n", "may number the rows"},
      {"1 1 4\n2 1 1\n1 2 5\n2 2 3\n", "looks like triplets; if so"},
      {"3 3 6\n1 1 4\n2 1 1\n1 2 5\n", "cut short after 3 of 6"},
      {"2 2 3\n1 1 4\n2 1 1\n2 2 5\n", "one triangle"},
      {"  (0, 0)\t4.0\n  (1, 1)\t3.0\n", "sparse matrix as printed"},
      {"   (1,1)   4\n   (2,2)   3\n", "sparse matrix as printed"},
      {"K =\n\n   (1,1)   4\n   (2,2)   3\n", "sparse matrix as shown"},
      {"   1.0e+03 *\n\n 1.5 2 3\n 4 5 6\n", "factor of MATLAB's display"},
      {"K = [1 2; 3];", "has a row of 1 numbers at line 1"},
      {"K = [1 2;\n3 4", "line 1: the bracket is never closed"},
      {"K = [1 2; 3 4] / 2;", "changed by code at line 1"},
      {"K = [1 2; 3 4];\nK(1, 2) = 5;", "changed by code at line 2"},
      {"K = [1 2; 3 4];\nb = [1; 2];", "K (2 x 2), b (2 x 1)"},
      {"K = [1 - 2; 3 - 4];", "'-' at line 1"},
      {"zzz = zeros(2,3);\nzzz = [\n1 1 4\n2 2 3\n];\n", "cut short"},
      {"[[1. 2. ... 8. 9.]\n ...\n [1. 2. ... 8. 9.]]", "entries left out"},
      {"[[1.+2.j 0.+0.j]\n [0.+0.j 1.+0.j]]", "is complex"},
      {"[[[1 2]\n  [3 4]]]", "more than two dimensions"},
      {"# name: K\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n", "has 2 numbers"},
      {"# name: K\n# type: matrix\n# rows: 1\n# columns: 2\n 1 2", "cut short"},
      {"Mat Object: 1 MPI process\nrow 0: (0, 4.)\nrow 2: (0, 1.)\n", "line 3: expected row 1"},
      {"Mat Object: 1 MPI process\nrow 0: (0, 4. + 1. i)\n", "is complex"},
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

TEST(code_within_a_line_is_seen) {
  static const char *const changed[] = {
      "K = [1 2; 3 4];\nfor i = 1:2, K(i, i) = 0; end\n",
      "K = [1 2; 3 4];\nif (true) K = 2 * K; end\n",
      "K = np.array([[1, 2], [3, 4]])\nfor i in range(2): K[i][i] *= 2\n",
      "K = np.array([[1, 2], [3, 4]])\nprint(K[0]); K[0, 0] = 5\n"};
  Mat mat;
  for (int i = 0; i < LENGTH(changed); i++)
    REFUSED(IbsMatRead(WORLD, scratch_text(changed[i]), &mat), "changed by code at line 2");
  expect("only used",
         scratch_text("K = [1.5 0; -2 0.03; 0.25 4];\ndisp('K = ')\nif K(1) == 2, disp(K); end\n"),
         3, 2, tall);
}

TEST(block_comments_are_passed_over) {
  static const char *const texts[] = {"K = [1.5 0; -2 0.03; 0.25 4];\n%{\nK = [1 2; 3 4];\n%}\n",
                                      "K = [1.5 0; -2 0.03; 0.25 4]\n#=\nK = [1 2; 3 4]\n=#\n",
                                      "\"\"\"Data.\"\"\"\nK = [[1.5, 0], [-2, 0.03], [0.25, "
                                      "4]]\n\"\"\" old:\nK = [[1, 2], [3, 4]]\n\"\"\"\n"};
  for (int i = 0; i < LENGTH(texts); i++) expect(texts[i], scratch_text(texts[i]), 3, 2, tall);
}

TEST(a_type_may_have_a_line_of_its_own) {
  static const char *const texts[] = {
      "array([[ 1.5 ,  0.  ],\n [-2.  ,  0.03],\n [ 0.25,  4.  ]],\n      dtype=float32)\n",
      "K = np.array([[1.5, -2, .25], [0, .03, 4]],\n             dtype=float).T\n"};
  for (int i = 0; i < LENGTH(texts); i++) expect(texts[i], scratch_text(texts[i]), 3, 2, tall);
}

TEST(triplets_are_never_a_table_of_three_columns) {
  static const char *const texts[] = {
      "row,col,value\n0,0,1\n1,0,-2\n2,0,.25\n1,1,.03\n2,1,4\n0,0,.5\n",
      ",row,col,value\n0,0,0,1.5\n1,1,0,-2\n2,2,0,.25\n3,1,1,.03\n4,2,1,4\n"};
  Mat mat;
  for (int i = 0; i < LENGTH(texts); i++) expect(texts[i], scratch_text(texts[i]), 3, 2, tall);
  expect("three", scratch_text("i j v\n1 1 5\n1 2 6\n2 2 7\n"), 2, 2, (const double[]){5, 0, 6, 7});
  REFUSED(IbsMatRead(WORLD, scratch_text("2 2 4\n1 1 .5\n2 2 3\n1 1 2\n1 2 4\n"), &mat),
          "triplets that repeat a place");
}

TEST(blocks_of_a_display_must_follow_one_another) {
  Mat mat;
  expect("whole",
         scratch_text("K =\n\n Column 1:\n\n 1.5\n -2\n .25\n\n Column 2:\n\n 0\n .03\n 4\n"), 3, 2,
         tall);
  REFUSED(IbsMatRead(WORLD,
                     scratch_text("K =\n Columns 1 through 2\n 1 2\n Columns 5 through 6\n 5 6\n"),
                     &mat),
          "line 4: column 5 starts here, but 2 come before");
}

MAIN(T(every_spelling_gives_the_same_matrix), T(literals_and_printed_arrays),
     T(indices_and_notes_are_no_entries), T(wide_encodings), T(matrix_market_symmetries),
     T(what_petsc_writes), T(vectors_in_a_row_or_a_column), T(faults_are_named_with_their_line),
     T(code_within_a_line_is_seen), T(block_comments_are_passed_over),
     T(a_type_may_have_a_line_of_its_own), T(triplets_are_never_a_table_of_three_columns),
     T(blocks_of_a_display_must_follow_one_another))
