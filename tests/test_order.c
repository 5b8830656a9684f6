/* Points in a mesh's order must give the bodies that they give in their own. */
#include "check.h"

#include <gsl/gsl_randist.h>

enum { MOST = 200 };

typedef struct {
  double x, y;
} Point;

typedef struct {
  const char *name;
  int count, bodies;
  double length; /* of all its curves */
  Point point[MOST];
} Shape;

static void add_curve(Shape *s, int count, bool closed, Point (*place)(double t)) {
  Point *point = s->point + s->count;
  for (int k = 0; k < count; k++) point[k] = place((double)k / count);
  for (int k = 0; k < count - !closed; k++) {
    const Point next = point[(k + 1) % count];
    s->length += hypot(next.x - point[k].x, next.y - point[k].y);
  }
  s->count += count;
  s->bodies++;
}

static Point circle(double t) {
  return (Point){3 + cos(2 * M_PI * t + 0.1), sin(2 * M_PI * t + 0.1)};
}

static Point star(double t) {
  const double radius = 1 + 0.3 * cos(10 * M_PI * t);
  return (Point){radius * cos(2 * M_PI * t), radius * sin(2 * M_PI * t)};
}

static Point arc(double t) {
  return circle(0.4 * t);
}

/* Cambered and sharp: near its tail, the far side is much nearer than the next point. */
static Point wing(double t) {
  const double x = (1 + cos(2 * M_PI * t)) / 2;
  return (Point){x, 0.2 * x * (1 - x) + 0.08 * (1 - x) * sin(2 * M_PI * t)};
}

/* Its sides meet at no angle, so a loop that crossed over there would turn less. */
static Point cusp(double t) {
  const double x = (1 + cos(2 * M_PI * t)) / 2;
  return (Point){x, 0.4 * x * (1 - x) + 0.08 * (1 - x) * (1 - x) * sin(2 * M_PI * t)};
}

static Point square(double t) {
  const double side = floor(4 * t), along = 4 * t - side, back = 1 - along;
  return (const Point[]){{along, 0}, {1, along}, {back, 1}, {0, back}}[(int)side];
}

static Point gear(double t) {
  const double radius = lround(60 * t) % 2 ? 1 : 0.7;
  return (Point){radius * cos(2 * M_PI * t), radius * sin(2 * M_PI * t)};
}

static PetscErrorCode read_shape(const Shape *s, IbsClosure closure, IbsBodyFile *file) {
  char text[50 * MOST], *end = text;
  for (int k = 0; k < s->count; k++)
    end += sprintf(end, "%.17g %.17g\n", s->point[k].x, s->point[k].y);
  return IbsBodyFileRead(WORLD, scratch_text(text), closure, file);
}

static void expect(const Shape *s, IbsClosure closure, bool reordered) {
  const IbsBodyFileInfo *info;
  IbsBodyFile file;
  double length = 0;
  OK(read_shape(s, closure, &file));
  OK(IbsBodyFileGetInfo(file, &info));
  NEAR(s->name, info->count, s->bodies, 0);
  for (PetscInt b = 0; b < info->count; b++) {
    const IbsBodyInfo *body;
    OK(IbsBodyGetInfo(info->bodies[b], &body));
    length += body->perimeter;
    if (reordered && body->closed) assert_true(!body->clockwise && body->x[0] == body->box[1]);
  }
  NEAR(s->name, length, s->length, 1e-12);
  NEAR(s->name, info->doubts && strstr(info->doubt[0], "out of order"), reordered, 0);
  OK(IbsBodyFileDestroy(&file));
}

static int compare_x(const void *a, const void *b) {
  const double left = ((const Point *)a)->x, right = ((const Point *)b)->x;
  return (left > right) - (left < right);
}

/* Four blocks in the order 2, 0, 3, 1, of which the second runs backward. Each may repeat the first
 * point of the next. */
static Shape in_blocks(const Shape *s, bool shared) {
  Shape blocks = *s;
  blocks.count = 0;
  for (int i = 0; i < 4; i++) {
    const int b = (const int[]){2, 0, 3, 1}[i], first = b * s->count / 4;
    const int last = PetscMin((b + 1) * s->count / 4 - !shared, s->count - 1);
    for (int k = first; k <= last; k++)
      blocks.point[blocks.count++] = s->point[i == 1 ? first + last - k : k];
  }
  return blocks;
}

static void expect_in_any_order(Shape s) {
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937); /* with its default seed */
  expect(&s, IBS_CLOSURE_DETECT, false);
  for (int shared = 0; shared < 2; shared++) {
    const Shape blocks = in_blocks(&s, shared);
    expect(&blocks, IBS_CLOSURE_DETECT, true);
  }
  gsl_ran_shuffle(random, s.point, (size_t)s.count, sizeof *s.point);
  gsl_rng_free(random);
  expect(&s, IBS_CLOSURE_DETECT, true);
  qsort(s.point, (size_t)s.count, sizeof *s.point, compare_x);
  if (strcmp(s.name, "arc") != 0) expect(&s, IBS_CLOSURE_DETECT, true); /* that is its own order */
}

static Shape make(const char *name, int count, bool closed, Point (*place)(double t)) {
  Shape s = {.name = name};
  add_curve(&s, count, closed, place);
  return s;
}

TEST(curves_are_found_in_any_order) {
  Shape pair = make("wing and circle", 81, true, wing);
  add_curve(&pair, 40, true, circle);
  expect_in_any_order(pair);
  expect_in_any_order(make("circle", 16, true, circle));
  expect_in_any_order(make("star", 150, true, star));
  expect_in_any_order(make("square", 40, true, square));
  expect_in_any_order(make("arc", 30, false, arc));
  expect_in_any_order(make("wing", 80, true, wing));
  expect_in_any_order(make("cusp", 41, true, cusp));
  expect_in_any_order(make("coarse wing", 25, true, wing));
}

/* These blocks of a coarse wing look like two loops, its nose and the rest. */
TEST(blocks_that_look_like_loops_are_joined) {
  const Shape s = make("wing", 28, true, wing);
  Shape blocks = s;
  for (int k = 0; k < 19; k++) blocks.point[k] = s.point[(k + 10) % 19];
  expect(&blocks, IBS_CLOSURE_DETECT, true);
}

/* Its nose is well within a step of the wing's tail. */
static Point flap(double t) {
  return (Point){1.16 + 0.15 * cos(2 * M_PI * t), 0.02 * sin(2 * M_PI * t)};
}

TEST(a_sound_order_stands) {
  Shape pair = make("wing and flap", 30, true, wing);
  pair.point[pair.count++] = pair.point[0];
  add_curve(&pair, 20, true, flap);
  expect(&pair, IBS_CLOSURE_DETECT, false);
  Shape teeth = make("gear", 60, true, gear);
  expect(&teeth, IBS_CLOSURE_DETECT, false); /* its points alone are two circles */
  Shape saw = {.name = "saw", .count = 20, .bodies = 1, .length = 19 * hypot(1, 3)};
  for (int k = 0; k < saw.count; k++) saw.point[k] = (Point){k, 3 * (k % 2)};
  expect(&saw, IBS_CLOSURE_OPEN, false);
}

/* Its nose is tucked under the wing's tail. */
static Point slotted_flap(double t) {
  const double x = (1 + cos(2 * M_PI * t)) / 2;
  return (Point){0.98 + 0.5 * x, -0.02 - 0.05 * x + 0.04 * (1 - x) * sin(2 * M_PI * t)};
}

/* One slender loop runs through both, with smooth seams. Only its kinks show that it is wrong. */
TEST(a_wing_and_its_flap_stay_two) {
  Shape pair = make("wing and slotted flap", 22, true, wing);
  pair.point[pair.count++] = pair.point[0];
  add_curve(&pair, 12, true, slotted_flap);
  expect(&pair, IBS_CLOSURE_DETECT, false);
}

TEST(an_order_that_cannot_be_found_is_refused) {
  gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
  Shape s = make("circle with a point inside", 40, true, circle);
  IbsBodyFile file;
  s.point[s.count++] = (Point){3.1, 0.2};
  gsl_ran_shuffle(random, s.point, (size_t)s.count, sizeof *s.point);
  gsl_rng_free(random);
  REFUSED(read_shape(&s, IBS_CLOSURE_DETECT, &file), "out of order");
  qsort(s.point, (size_t)s.count, sizeof *s.point, compare_x);
  REFUSED(read_shape(&s, IBS_CLOSURE_DETECT, &file), "out of order");
}

MAIN(T(curves_are_found_in_any_order), T(blocks_that_look_like_loops_are_joined),
     T(a_sound_order_stands), T(a_wing_and_its_flap_stay_two),
     T(an_order_that_cannot_be_found_is_refused))
