/* A small fixture for each layout and quirk of body files, and for each fault. */
#include "check.h"

/* One section, 0.14 thick and blunt. Its surfaces, from the nose and from the tail: */
#define UPPER "0 0\n.05 .04\n.2 .07\n.5 .08\n.8 .04\n1 .002\n"
#define LOWER "0 0\n" LOWER_AFT
#define LOWER_AFT ".05 -.03\n.2 -.05\n.5 -.06\n.8 -.02\n1 -.002\n"
#define UPPER_BACK "1 .002\n" UPPER_FORE
#define UPPER_FORE ".8 .04\n.5 .08\n.2 .07\n.05 .04\n"
#define SELIG UPPER_BACK LOWER
#define CLOCKWISE "1 -.002\n.8 -.02\n.5 -.06\n.2 -.05\n.05 -.03\n" UPPER
#define SQUARE "3 0\n3.2 0\n3.2 .2\n3 .2\n"
#define OCTAGON_START "2 0\n2 1\n1.5 1.5\n1 2\n0 2\n-.5 1.5\n"
#define OCTAGON_END "-1 1\n-1 0\n-.5 -.5\n0 -1\n1 -1\n1.5 -.5\n"

static const double section[11][2] = {{1, .002},  {.8, .04},  {.5, .08},   {.2, .07},
                                      {.05, .04}, {0, 0},     {.05, -.03}, {.2, -.05},
                                      {.5, -.06}, {.8, -.02}, {1, -.002}};

static IbsBodyFile file;
static const IbsBodyFileInfo *info;

static void read_as(const char *text, IbsClosure closure) {
  OK(IbsBodyFileDestroy(&file));
  if (IbsBodyFileRead(WORLD, scratch_text(text), closure, &file)) print_error("in %s\n", text);
  assert_non_null(file);
  OK(IbsBodyFileGetInfo(file, &info));
}

static const IbsBodyInfo *body(PetscInt b) {
  const IbsBodyInfo *body_info;
  OK(IbsBodyGetInfo(info->bodies[b], &body_info));
  return body_info;
}

static void expect_section(const char *text, double scale, bool reversed, int bodies, int doubts) {
  read_as(text, IBS_CLOSURE_DETECT);
  NEAR(text, info->count, bodies, 0);
  NEAR(text, info->doubts, doubts, 0);
  NEAR(text, body(0)->count, LENGTH(section), 0);
  NEAR(text, 2 * body(0)->closed + body(0)->clockwise, 2 + reversed, 0);
  for (int k = 0; k < LENGTH(section); k++) {
    const double *point = section[reversed ? LENGTH(section) - 1 - k : k];
    NEAR(text, hypot(body(0)->x[k] - scale * point[0], body(0)->y[k] - scale * point[1]), 0,
         1e-15 * scale);
  }
}

/* The section, with each point in this format, between a head and a tail. */
static const char *print_section(const char *head, const char *format, double scale,
                                 const char *tail) {
  static char text[2048];
  char *end = stpcpy(text, head);
  for (int k = 0; k < LENGTH(section); k++)
    end += sprintf(end, format, scale * section[k][0], scale * section[k][1]);
  (void)stpcpy(end, tail);
  return text;
}

TEST(layouts_are_known_by_content) {
  static const char *const cases[][3] = {
      {SELIG, "Selig", ""},
      {"NACA 0014\nfrom report 824, 1945\n12% thick\n" SELIG "\nSee page 3.\n", "Selig", "1-3, 16"},
      {"Title\n6. 6.\n\n" UPPER "\n" LOWER, "Lednicer", "1"},
      {"Title\r\n6.0 6.0\r\n" UPPER LOWER, "Lednicer", "1"},
      {UPPER "\n" LOWER, "Lednicer", ""},
      {"Upper\n" UPPER "Lower\n" LOWER_AFT, "Lednicer", "1, 8"},
      {"Title\n-2 3 -2.5 3\n" SELIG, "MSES", "1-2"},
      {"11 # points\n" SELIG, "count, then points", ""}};
  for (int i = 0; i < LENGTH(cases); i++) {
    expect_section(cases[i][0], 1, false, 1, 0);
    assert_string_equal(info->layout, cases[i][1]);
    assert_string_equal(info->skipped, cases[i][2]);
  }
  expect_section(print_section("Name,A\nChord(mm),100\n,\nAirfoil surface,\nX(mm),Y(mm)\n",
                               "%g,%g\n", 100, ",\nCamber line,\nX(mm),Y(mm)\n0,0\n50,1\n100,0\n"),
                 100, false, 1, 0);
  assert_string_equal(info->layout, "airfoiltools CSV");
}

TEST(quirks_leave_the_points_as_they_are) {
  static const char *const texts[] = {UPPER_BACK "0 0\n" LOWER "1 .002\n", /* repeats */
                                      UPPER_BACK "\n" LOWER,
                                      UPPER_BACK
                                      "% the nose\n// is\n! next\n0 0 # here\n" LOWER_AFT,
                                      "1.0 ......\n1 (.002)\n" UPPER_FORE ".01 ......\n" LOWER,
                                      "1.0 0.002 tail\n" UPPER_FORE "0 0 ! nose\n" LOWER_AFT,
                                      "6 5\n" SELIG,
                                      "11 2\n" SELIG,
                                      "Caf\xE9 section\n" SELIG "\x1A"};
  static const char *const formats[][2] = {{"", "\t%g\t%g\t\r\n"},
                                           {"", "%13.6E%13.6E\n"},
                                           {"", "(%g, %g),\n"},
                                           {"", "%g %g 0.5\n"},
                                           {"\xEF\xBB\xBFX,Y\n", "%g,%g\n"},
                                           {"x/c;y/c\n", "%g;%g\n\n"},
                                           {"# x y cp\n", "%g %g -1\n"},
                                           {"note,x [m],y [m]\n", "\"a, b\",%g,%g\n"}};
  for (int i = 0; i < LENGTH(texts); i++) expect_section(texts[i], 1, false, 1, 0);
  for (int i = 0; i < LENGTH(formats); i++)
    for (int scale = 1; scale <= 1000; scale *= 10) /* percent and millimetres stay so */
      expect_section(print_section(formats[i][0], formats[i][1], scale, ""), scale, false, 1, 0);
  expect_section(CLOCKWISE, 1, true, 1, 0);
  expect_section("1.0D0 2.0d-3\n" UPPER_FORE LOWER, 1, false, 1, 0);
  read_as("1;0;0\n2;1,5;0\n3;1,5;2\n", IBS_CLOSURE_DETECT); /* numbered, with decimal commas */
  NEAR("perimeter", body(0)->perimeter, 6, 1e-15);
}

TEST(what_follows_the_points_is_notes) {
  static const char *const footers[] = {"03/04/2019\n",
                                        "2019-04-03 12:30:05\n",
                                        "3.4.2019 4\n",
                                        "Re 200000\n",
                                        "Mach 0.3\n",
                                        "-----\n1.0 -> 0.99\n",
                                        "\nMeasured in\n2019\n",
                                        "Checked\n12 5 2019\n0.9995\n",
                                        "Thickness 14.0% at 0.5\n(1) see page 3\n",
                                        "0.9995 was changed to 1.0\n"};
  for (int i = 0; i < LENGTH(footers); i++) {
    expect_section(print_section("", "%g %g\n", 1, footers[i]), 1, false, 1, 0);
    assert_string_equal(info->layout, "Selig");
  }
}

TEST(other_formats_give_the_same_points) {
  static const char *const formats[][3] = {
      {"xy = [\n", "%g %g;\n", "];\n"},
      {"np.array([", "[%g, %g],\n", "])\n"},
      {"# name: xy\n# type: matrix\n# rows: 11\n# columns: 2\n", " %g %g\n", ""},
      {"TITLE = \"a\"\nVARIABLES = \"p\"\n\"X\"\n\"Y\"\nZONE I=11\n", "7 %g %g\n", ""},
      {"", "%1$g %2$g %2$fe-17\n", ""}};
  for (int i = 0; i < LENGTH(formats); i++)
    expect_section(print_section(formats[i][0], formats[i][1], 1, formats[i][2]), 1, false, 1, 0);
  expect_section("x = [1 .8 .5 .2 .05 0 .05 .2 .5 .8 1];\n"
                 "y = [.002 .04 .08 .07 .04 0 -.03 -.05 -.06 -.02 -.002];\n",
                 1, false, 1, 0);
  /* Only the segments tell this dart from the other polygons on its nodes. */
  read_as(
      "VARIABLES = x y\nZONE N=4 E=4 F=FEBLOCK ET=LINESEG\n0 4 0 1\n0 0 3 1\n3 4\n1 2\n4 2\n3 1\n",
      IBS_CLOSURE_DETECT);
  NEAR("dart", body(0)->perimeter, 7 + sqrt(5) + sqrt(10), 1e-14);
}

/* A section of unit chord, with a round nose and a base of this width. */
static const char *print_flatback(double base, double direction, bool lednicer) {
  static char text[4096];
  char *end = text;
  for (int k = 0; k <= 80; k++) {
    const int station = k > 40 ? 40 - k : lednicer ? k : 40 - k;
    const double x = pow(station / 40.0, 2);
    end += sprintf(end, "%g %g\n", direction * x, copysign(base / 2 * sqrt(x * (2 - x)), station));
  }
  return text;
}

TEST(a_blunt_tail_is_closed) {
  for (int lednicer = 0; lednicer < 2; lednicer++) {
    for (int tenths = 1; tenths <= 4; tenths++) {
      read_as(print_flatback(0.1 * tenths, 1, lednicer), IBS_CLOSURE_OPEN);
      const double open = body(0)->perimeter;
      read_as(print_flatback(0.1 * tenths, 1, lednicer), IBS_CLOSURE_DETECT);
      NEAR("base", body(0)->perimeter - open, 0.1 * tenths, 1e-14);
      NEAR("doubts", info->doubts, tenths == 4, 0);
    }
  }
  read_as(print_flatback(0.3, -1, false), IBS_CLOSURE_DETECT);
  assert_true(body(0)->closed && info->doubts == 1 && strstr(info->doubt[0], "blunt base"));
}

TEST(guesses_are_told) {
  static const char *const cases[][2] = {
      {"14\n" SELIG, "line 1: it counts 14 points, but 11 follow"},
      {"7. 6.\n" UPPER LOWER, "line 1: it counts 7 and 6 points"},
      {"1.0 O.003\n" SELIG, "line 1: it was passed over, but may be a damaged first point"},
      {SELIG "1.0 O.003\n", "line 12: it was passed over, but may be a damaged last point"},
      {"0 0\n.1 .3\n.3 .5\n.5 .5\n.7 .3\n.8 0\n", "line 6: the curve ends 0.8 from its start"},
      {"1 0 0\n2 .1 0\n3 .2 0\n4 .3 0\n", "line 1: the first column is read as x, but may number"},
      {"0 0\n1 (.1)\n0 1\n", "line 2: brackets may stand for minus signs"},
      {OCTAGON_START "-5 3\n" OCTAGON_END, "line 7: the point -5,3 sticks out"}};
  for (int i = 0; i < LENGTH(cases); i++) {
    read_as(cases[i][0], IBS_CLOSURE_DETECT);
    NEAR(cases[i][1], info->doubts == 1 && strstr(info->doubt[0], cases[i][1]), true, 0);
  }
}

TEST(several_bodies) {
  static const char *const texts[] = {SELIG "999.0 999.0\n" SQUARE,
                                      SELIG "# flap\n" SQUARE,
                                      SELIG "Element 2\n" SQUARE,
                                      SELIG "\n" SQUARE,
                                      SELIG "NaN NaN\n" SQUARE,
                                      "11\n" SELIG "4\n" SQUARE,
                                      SELIG "1 .002\n" SQUARE,
                                      SELIG SQUARE,
                                      "x y\n" SELIG "Element 2\nx y\n" SQUARE};
  for (int i = 0; i < LENGTH(texts); i++) {
    expect_section(texts[i], 1, false, 2, 0);
    NEAR(texts[i], body(1)->perimeter, 0.8, 1e-14);
  }
  expect_section(print_section("", "%g %g\n", 1000, "999. 999.\n1100 0\n1200 0\n1200 50\n"), 1000,
                 false, 2, 0);
  expect_section(print_section("body,x,y\n", "a,%g,%g\n", 1, "b,2,0\nb,3,0\n"), 1, false, 2, 0);
  assert_false(body(1)->closed);
}

TEST(closure_can_be_told) {
  static const char plates[] = "0 0\n1 0\n2 0\n3 0\n\n0 .1\n1 .1\n2 .1\n3 .1\n";
  read_as(SQUARE, IBS_CLOSURE_OPEN);
  NEAR("open", body(0)->perimeter, 0.6, 1e-14);
  read_as("0 0\n1 1\n2 1\n3 1\n4 0\n", IBS_CLOSURE_CLOSED);
  NEAR("closed", body(0)->perimeter, 6 + 2 * sqrt(2), 1e-14);
  read_as(plates, IBS_CLOSURE_DETECT);
  assert_true(info->count == 1 && info->doubts == 1 && strstr(info->doubt[0], "--open"));
  read_as(plates, IBS_CLOSURE_OPEN);
  assert_true(info->count == 2 && body(0)->perimeter == 3 && body(1)->perimeter == 3);
}

TEST(ibpm_geometry) {
  read_as("# three\r\nbody A B\r\n\tCircle_N 0 0 1 6 # six\r\n center .25 0\nend\n"
          "body C\n line 2 0 3 0 0.25\n line_n 3 0 3 1 5\n point 3 1.25\n motion fixed 0 0 0\nend\n"
          "body D\n circle 9 0 1 0.1\nend\nend\n",
          IBS_CLOSURE_DETECT);
  assert_true(info->count == 3 && !info->motion);
  assert_true(body(0)->count == 6 && body(1)->count == 10 && body(2)->count == 64);
  NEAR("hexagon", body(0)->perimeter, 6, 1e-14);
  NEAR("centre", body(0)->origin[0], 0.25, 0);
  NEAR("lines", body(1)->perimeter, 2.25, 1e-14);
  read_as("body A\n circle_n 0 0 1 6\n motion PitchPlunge 0 0 1 1\nend\n", IBS_CLOSURE_DETECT);
  assert_non_null(strstr(info->motion, "line 3"));
}

TEST(faults_are_named_with_their_line) {
  static const char *const cases[][2] = {
      {"Only a title\n", "holds no points"},
      {"1 2\n", "line 1: the body here has too few points"},
      {"3\n0 0 0\n1 0 0\n0 1 1\n", "line 4: the third coordinate changes, so the body is 3-D"},
      {"0 0\n1 1\n1 0\n0 1\n", "line 3: the outline crosses or touches itself at line 1"},
      {SQUARE "999 999\n3.1 .1\n4 .1\n4 1\n", "overlaps another"},
      {UPPER_BACK "10000 0\n" LOWER, "line 6: the point 10000,0 is a stray outlier"},
      {OCTAGON_START "-15 10\n" OCTAGON_END, "line 7: the point -15,10 is a stray outlier"},
      {OCTAGON_START "-150 99\n-150 90\n" OCTAGON_END, "line 7: the point -150,99 is a stray"},
      {"10 .002\n" SELIG, "line 1: the point 10,0.002 is a stray outlier"},
      {UPPER_BACK "0 nan\n" LOWER, "line 6: 'nan' in column 2 is not finite"},
      {UPPER_BACK "nan nan\n" LOWER, "line 6: it interrupts the points"},
      {UPPER_BACK "nose 0 0\n" LOWER_AFT, "line 6: it interrupts the points"},
      {SELIG "Flap\n3 O.1\n" SQUARE, "line 13: it interrupts the points"},
      {"xy = [1 2 3 4; 5 6 7 8; 1 1 1 1; 2 2 2 2]", "is 4 x 4, but a body is n x 2"},
      {SELIG "0.9", "line 12: column 2 is empty"},
      {"x,y\nabout 1,0\n2,0\n2,1\n1,1\n", "line 2: 'about 1' in column 1"},
      {"body,x,y\nA,0,0\na,1,0\na,1,1\n", "line 3: the body 'A' ends after one point"},
      {"1 0\n0 1\n(1) .5\n(1) (1)\n", "line 3: brackets may stand for minus signs"},
      {"0,125\t1,500\n1,250\t2,500\n1,750\t3.5\n", "line 3"},
      {"body A\n circle_n 0 0 1 1e9\nend\n", "line 2: it asks for 1e+09 points"},
      {"body A\n point 0 0\n square 1\nend\n", "line 3: 'square' is not a command"},
      {"body A\n raw no-such-file\nend\n", "line 2: the raw file 'no-such-file' is missing"}};
  IbsBodyFile refused;
  for (int i = 0; i < LENGTH(cases); i++)
    REFUSED(IbsBodyFileRead(WORLD, scratch_text(cases[i][0]), IBS_CLOSURE_DETECT, &refused),
            cases[i][1]);
}

TEST(clouds_are_no_outlines) {
  IbsBodyFile refused;
  for (int stride = 1; stride <= 37; stride += 36) { /* a lattice in order, and shuffled */
    char text[1024], *end = text;
    for (int k = 0; k < 100; k++)
      end += sprintf(end, "%d %d\n", k * stride % 100 / 10, k * stride % 10);
    REFUSED(IbsBodyFileRead(WORLD, scratch_text(text), IBS_CLOSURE_DETECT, &refused),
            "fill an area");
  }
}

TEST(one_pair_of_lists_must_be_the_points) {
  IbsBodyFile refused;
  read_as("x = [0 3 0];\ny = [0 0 4];\nxc = [1];\nyc = [1];\n", IBS_CLOSURE_CLOSED);
  NEAR("beside a centre", body(0)->perimeter, 12, 1e-14);
  REFUSED(IbsBodyFileRead(
              WORLD, scratch_text("xb = [0 3 0];\nyb = [0 0 4];\nx = [0 1 2 3];\ny = [0 1 2 3];\n"),
              IBS_CLOSURE_DETECT, &refused),
          "the lists 'xb' and 'x' mean the same");
}

MAIN(T(layouts_are_known_by_content), T(quirks_leave_the_points_as_they_are),
     T(what_follows_the_points_is_notes), T(other_formats_give_the_same_points),
     T(a_blunt_tail_is_closed), T(guesses_are_told), T(several_bodies), T(closure_can_be_told),
     T(ibpm_geometry), T(faults_are_named_with_their_line), T(clouds_are_no_outlines),
     T(one_pair_of_lists_must_be_the_points))
