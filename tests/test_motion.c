/* Motions of every kind, and a flow that follows one from C. */
#include "check.h"

#include "flow/flow.h"
#include "flow/moving/nearby.h"
#include "flow/moving/strip.h"
#include "kernel/kernel.h"

static IbsPose pose_at(IbsMotion motion, double t) {
  IbsPose pose;
  OK(IbsMotionEvaluate(motion, t, &pose));
  return pose;
}

TEST(formulas_have_their_derivatives) {
  const struct {
    const char *formula;
    double t, rate, tolerance;
  } cases[] = {{"-t", 37.3, -1, 1e-14},
               {"sin(2*pi*t)", 1, 2 * M_PI, 1e-11},
               {"sin(2*pi*t)", 1000.125, M_PI * M_SQRT2, 1e-8},
               {"sin(1000*t)/1000", 0.7, cos(700), 1e-10},
               {"1-cos(t)", 1e-3, sin(1e-3), 1e-12},
               {"5+t^2", 1e-4, 2e-4, 1e-12},
               {"t^1.5", 1e-3, 1.5 * sqrt(1e-3), 1e-12},
               {"t^1.5", 0, 0, 1e-4},
               {"exp(-((t-3)/0.01)^2)", 3.01, -200 / M_E, 1e-8},
               {"t<1 ? t^2 : 1", 0.999, 1.998, 1e-10},
               {"t<1 ? t^2 : 1", 1.001, 0, 1e-10}};
  for (int i = 0; i < LENGTH(cases); i++) {
    IbsMotion motion;
    OK(IbsMotionCreateFormulas(WORLD, NULL, cases[i].formula, NULL, &motion));
    NEAR(cases[i].formula, pose_at(motion, cases[i].t).velocity[1], cases[i].rate,
         cases[i].tolerance);
    OK(IbsMotionDestroy(&motion));
  }
}

TEST(a_bad_formula_is_refused) {
  IbsMotion motion;
  IbsPose pose;
  REFUSED(IbsMotionCreateFormulas(WORLD, "t", "sin(x)", NULL, &motion), "cannot read 'sin(x)'");
  OK(IbsMotionCreateFormulas(WORLD, NULL, NULL, "90*sqrt(2-t)", &motion));
  NEAR("clockwise degrees", pose_at(motion, 1).place[2], -M_PI / 2, 1e-15);
  REFUSED(IbsMotionEvaluate(motion, 3, &pose), "angle, or its rate, is not finite at t = 3");
  OK(IbsMotionDestroy(&motion));
}

/* Two samples give a line, three a parabola, and more any cubic, right up to their ends. */
TEST(a_table_holds_a_polynomial_exactly) {
  const double t[] = {0, 0.3, 1, 1.2, 2.5, 2.6};
  for (int count = 2; count <= LENGTH(t); count++) {
    const int degree = PetscMin(count - 1, 3);
    double x[LENGTH(t)];
    IbsMotion motion;
    IbsPose pose;
    for (int i = 0; i < count; i++) x[i] = pow(t[i] - 2, degree);
    OK(IbsMotionCreateTable(WORLD, count, t, x, NULL, x, &motion));
    for (int i = 0; i <= 7; i++) {
      const double at = t[count - 1] * i / 7;
      pose = pose_at(motion, at);
      NEAR("x", pose.place[0], pow(at - 2, degree), 1e-12);
      NEAR("its rate", pose.velocity[0], degree * pow(at - 2, degree - 1), 1e-12);
      NEAR("the angle's", pose.velocity[2], -pose.velocity[0] * M_PI / 180, 1e-14);
    }
    REFUSED(IbsMotionEvaluate(motion, 3, &pose), "table ends at");
    OK(IbsMotionDestroy(&motion));
  }
  IbsMotion motion;
  REFUSED(IbsMotionCreateTable(WORLD, 3, (double[]){0, 1, 1}, t, t, t, &motion), "must rise");
  REFUSED(IbsMotionCreateTable(WORLD, 3, t + 1, t, t, t, &motion), "starts at 0");
}

TEST(a_table_is_read_however_it_is_written) {
  static const char *const texts[] = {
      "0 0 0 0\n2 0 4 90\n",
      "Run 7 of 24.12.2026\n\nangle (deg);time;y\n0;0;0\n90,0;2,0;4,0\nend of data\n",
      "# t, y, theta [rad]\n0 0 0\n2 4 1.5707963267948966\n",
      ",t,y,pitch\n,s,m,rad\n0,0,0,0\n1,2,4,1.5707963267948966\n",
      "t;y;alpha [Grad]\n0;0;0\n2;4;90\n",
      "t,x,y,y [m/s],theta,theta_dot\n0,0,0,2,0,45\n2,0,4,2,90,45\n",
      "t,cd,x,y,angle\r\n0,9,0,0,0\r\n2,9,0,4,90\r\n"};
  static const char *const bad[][2] = {
      {"0 0 0\n1 1 1\n", "line 1: it has 3 columns"},
      {"t,heave,angle\n0,0,0\n1,1,1\n", "'heave' is unknown"},
      {"t,y,pitch rate\n0,0,1\n1,1,1\n", "'pitch rate' is unknown"},
      {"t,y\n0,0\n1,\n2,2\n", "line 3: column 2 is empty"},
      {"t,y\n0,0\n1..5,1\n2,2\n", "line 3: '1..5'"},
      {"t,y\n0,0\nl,1\n2,2\n", "line 3: 'l'"},
      {"t,y\n0,0\n2,1\n1,2\n", "line 4: the time 1 follows 2"},
      {"t,y\n0,0\n", "needs 2"}};
  IbsMotion motion;
  for (int i = 0; i < LENGTH(texts); i++) {
    OK(IbsMotionRead(WORLD, scratch_text(texts[i]), &motion));
    const IbsPose pose = pose_at(motion, 1);
    NEAR(texts[i], fabs(pose.place[0]) + fabs(pose.place[1] - 2) + fabs(pose.place[2] + M_PI / 4),
         0, 1e-15);
    OK(IbsMotionDestroy(&motion));
  }
  for (int i = 0; i < LENGTH(bad); i++)
    REFUSED(IbsMotionRead(WORLD, scratch_text(bad[i][0]), &motion), bad[i][1]);
}

static PetscErrorCode read_geom(const char *motion, IbsBodyFile *file) {
  char text[256];
  (void)snprintf(text, sizeof text, "body A\nline_n 0 0 1 0 5\ncenter 1 0\nmotion %s\nend\n",
                 motion);
  return IbsBodyFileRead(WORLD, scratch_text(text), IBS_CLOSURE_DETECT, file);
}

#define RAMP(t) "ln(cosh(5*(" t "-1))*cosh(5*(" t "-2.5))/(cosh(5*(" t "-1.5))*cosh(5*(" t "-2))))"
#define TRAPEZIUM RAMP("t") "/" RAMP("1.75")

/* The formulas are those of ibpm's sources. Its counter-clockwise angles need a minus sign. */
TEST(ibpms_maneuvers) {
  static const struct {
    const char *line, *x, *y, *degrees;
    bool y_is_rate;
  } cases[] = {
      {"fixedvel 1 2 3", "t", "2*t", "-3*t*180/pi", false},
      {"PitchPlunge 1 2 3 4 5 6", NULL, "4*sin(10*pi*t+6)", "-sin(4*pi*t+3)*180/pi", false},
      {"pitchplunge 1 2 4 5 # in phase", NULL, "4*sin(10*pi*t)", "-sin(4*pi*t)*180/pi", false},
      {"lagstep1 10 1 0.3 0.5", NULL, NULL,
       "-10*(t<=0.5 ? 0 : t<=1.5 ? t-0.8+0.3*exp((0.5-t)/0.3) : "
       "1+0.3*exp((0.5-t)/0.3)-0.3*exp((1.5-t)/0.3))",
       false},
      {"lagstep2 10 2 0.3 0", NULL, NULL,
       "-5*(t<=2 ? t+(0.6+t)*exp(-t/0.3)-0.6 : 2+(0.6+t)*exp(-t/0.3)+(1.4-t)*exp((2-t)/0.3))",
       false},
      {"eldredge 25 5 1 1.5 2 2.5", NULL, NULL, "-25*" TRAPEZIUM, false},
      {"eldredge1 3 5 1 1.5 2 2.5", NULL, "3*" TRAPEZIUM, NULL, false},
      {"eldredge2 3 5 1 1.5 2 2.5", NULL, "3*" TRAPEZIUM, NULL, true},
      {"eldredgecombined2 3 5 1 1.5 2 2.5 25 5 1 1.5 2 2.5", NULL, "3*" TRAPEZIUM, "-25*" TRAPEZIUM,
       true}};
  for (int c = 0; c < LENGTH(cases); c++) {
    const IbsBodyFileInfo *info;
    IbsMotion ours, formulas;
    IbsBodyFile file;
    OK(read_geom(cases[c].line, &file));
    OK(IbsBodyFileGetInfo(file, &info));
    OK(IbsBodyGetMotion(info->bodies[0], &ours));
    OK(IbsMotionCreateFormulas(WORLD, cases[c].x, cases[c].y, cases[c].degrees, &formulas));
    if (cases[c].y_is_rate) NEAR(cases[c].line, pose_at(ours, 0).place[1], 0, 1e-15);
    for (int k = 0; k < 10; k++) {
      const double t = 0.1 + 0.33 * k, step = 1e-5;
      const IbsPose pose = pose_at(ours, t), expected = pose_at(formulas, t);
      for (int i = 0; i < 3; i++) {
        const bool is_rate = i == 1 && cases[c].y_is_rate;
        const double slope =
            (pose_at(ours, t + step).place[i] - pose_at(ours, t - step).place[i]) / (2 * step);
        NEAR(cases[c].line, is_rate ? pose.velocity[i] : pose.place[i], expected.place[i], 1e-12);
        NEAR(cases[c].line, pose.velocity[i], is_rate ? slope : expected.velocity[i], 1e-8);
      }
    }
    OK(IbsMotionDestroy(&formulas));
    OK(IbsBodyFileDestroy(&file));
  }
}

TEST(ibpms_sigmoid_and_fixed_place) {
  const IbsBodyFileInfo *info;
  const IbsBodyInfo *body;
  IbsBodyFile file;
  IbsMotion motion;
  OK(read_geom("sigmoidalstep 180 6 1", &file));
  OK(IbsBodyFileGetInfo(file, &info));
  OK(IbsBodyGetMotion(info->bodies[0], &motion));
  NEAR("angle", pose_at(motion, 4.5).place[2], M_PI * (1 + erf(1)) / 2, 1e-15);
  NEAR("rate", pose_at(motion, 4.5).velocity[2], 2 * sqrt(M_PI) / M_E, 1e-15);
  OK(IbsBodyFileDestroy(&file));

  OK(read_geom("fixed 2 3 1.5707963267948966", &file));
  OK(IbsBodyFileGetInfo(file, &info));
  OK(IbsBodyGetInfo(info->bodies[0], &body));
  assert_null(info->motion);
  NEAR("the far end", hypot(body->x[0] - 3, body->y[0] - 2), 0, 1e-15);
  NEAR("the centre", hypot(body->origin[0] - 3, body->origin[1] - 3), 0, 1e-15);
  OK(IbsBodyFileDestroy(&file));

  REFUSED(read_geom("eldrege 1", &file), "line 4: 'eldrege' is no kind of motion; did you mean");
  REFUSED(read_geom("lagstep1 1 2", &file), "write 'motion lagstep1 DEGREES WIDTH LAG START'");
  REFUSED(read_geom("motionfile absent", &file), "the motion file 'absent' is missing");
}

TEST(a_table_of_a_smoothed_kernel_keeps_its_values) {
  static const char *const names[] = {"roma-s1", "hat-s2", "gauss:0.7-s1"};
  for (int i = 0; i < LENGTH(names); i++) {
    IbsKernel plain, tabulated;
    OK(IbsKernelCreate(WORLD, names[i], &plain));
    OK(IbsKernelCreate(WORLD, names[i], &tabulated));
    OK(ibs_kernel_tabulate(tabulated));
    for (int k = 0; k <= 100; k++) {
      const double r = plain->info.width * k / 200;
      NEAR(names[i], ibs_kernel_value(tabulated, r), ibs_kernel_value(plain, r), 1e-14);
    }
    OK(IbsKernelDestroy(&plain));
    OK(IbsKernelDestroy(&tabulated));
  }
}

static PetscErrorCode roll(void *speed, PetscReal t, IbsPose *pose) {
  const double u = *(double *)speed;
  *pose = (IbsPose){.place = {u * t, 0, -u * t}, .velocity = {u, 0, -u}};
  return 0;
}

/* An ellipse in still fluid, in the box from -2 to 2, that turns about the point (0.1, 0). */
static IbsFlow create_flow(IbsMotion motion, const char *kernel_name, double h, double dt) {
  IbsSurface surface;
  IbsKernel kernel;
  IbsGrid grid;
  IbsBody body;
  IbsFlow flow;
  OK(IbsBodyCreate(WORLD, "ellipse:0.5,0.3", &body));
  OK(IbsBodySetMotion(body, motion, (double[]){0.1, 0}));
  OK(IbsMotionDestroy(&motion));
  OK(IbsSurfaceCreate(WORLD, 1, &body, IBS_SAMPLE_SPACING, h, &surface));
  REFUSED(IbsBodySetMotion(body, NULL, NULL), "its motion first");
  OK(IbsKernelCreate(WORLD, kernel_name, &kernel));
  OK(IbsGridCover(WORLD, (double[]){-2, 2, -2, 2}, h, &grid));
  OK(IbsFlowCreate(WORLD, &grid, 4, (double[]){0, 0}, kernel, surface, 50, dt, &flow));
  OK(IbsFlowSetMotion(flow, 0, 0));
  OK(IbsKernelDestroy(&kernel));
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsBodyDestroy(&body));
  return flow;
}

TEST(a_flow_follows_a_function_until_the_box_ends) {
  const IbsBodyInfo *outline;
  double speed = 1, slip;
  IbsMotion motion;
  IbsPose pose;
  OK(IbsMotionCreateFunction(roll, &speed, &motion));
  IbsFlow flow = create_flow(motion, "roma", 0.125, 0.02);
  REFUSED(IbsFlowSetMotion(flow, 0, 1), "both spin and have a motion");
  REFUSED(IbsFlowCheckPath(flow, 100), "would leave the finest box at t = 1.24");
  for (int step = 1; step < 62; step++) OK(IbsFlowStep(flow));
  REFUSED(IbsFlowStep(flow), "would leave the finest box");
  OK(IbsFlowGetHistory(flow, 61, 0, IBS_HISTORY_SLIP, &slip));
  NEAR("slip", slip, 0, 1e-9);
  OK(IbsFlowGetPose(flow, 50, 0, &pose));
  NEAR("angle", pose.place[2], -1, 1e-15);
  OK(IbsFlowGetOutline(flow, 0, &outline));
  const double complex tail = 1.32 + 0.4 * cexp(-1.22 * I);
  NEAR("outline", cabs(CMPLX(outline->x[0], outline->y[0]) - tail), 0, 1e-14);
  NEAR("point", cabs(CMPLX(flow->info.points->x[0], flow->info.points->y[0]) - tail), 0, 1e-14);
  OK(IbsFlowDestroy(&flow));
}

/* The results would be right with any model and any basis. Only the cost shows whether they are. */
/* Against a sum over all pairs of nodes, for rows that coincide, overlap, and lie out of reach. */
TEST(a_nearby_field_gives_the_entries_of_the_response) {
  enum { TABLE = IBS_NEARBY_TABLE, COUNT = 24 };
  IbsStencil stencil[2] = {{0}};
  double green[TABLE * TABLE], field[512];
  for (int i = 0; i < TABLE * TABLE; i++) green[i] = sin(i * i + 1);
  for (int s = 0; s < 2; s++) {
    OK(ibs_stencil_resize(&stencil[s], 2, COUNT, (const PetscInt[]){6 + s, 7 - s}));
    for (int axis = 0; axis < 2; axis++) {
      for (int k = 0; k < COUNT; k++) stencil[s].start[axis][k] = (k * (5 + 2 * axis) + s) % 13;
      for (int i = 0; i < COUNT * stencil[s].width[axis]; i++)
        stencil[s].weight[axis][i] = cos(i * (i + s) + axis);
    }
  }
  const IbsStencil *ours = &stencil[0], *theirs = &stencil[1];
  assert_in_range(ibs_nearby_size(ours), 1, LENGTH(field));
  for (int k = 0; k < COUNT; k++) {
    ibs_nearby_respond(green, ours, k, field);
    for (int l = 0; l < COUNT; l++) {
      double expected = 0;
      for (int m = 0; m < 6 * 7; m++) {
        for (int n = 0; n < 7 * 6; n++) {
          const PetscInt i = PetscAbsInt(ours->start[0][k] + m % 6 - theirs->start[0][l] - n % 7);
          const PetscInt j = PetscAbsInt(ours->start[1][k] + m / 6 - theirs->start[1][l] - n / 7);
          if (i >= TABLE || j >= TABLE) continue;
          expected += ibs_stencil_line(ours, 0, k)[m % 6] * ibs_stencil_line(ours, 1, k)[m / 6] *
                      green[i * TABLE + j] * ibs_stencil_line(theirs, 0, l)[n % 7] *
                      ibs_stencil_line(theirs, 1, l)[n / 7];
        }
      }
      NEAR("entry", ibs_nearby_product(field, ours, k, theirs, l), expected, 1e-12);
    }
  }
  for (int s = 0; s < 2; s++) OK(ibs_stencil_destroy(&stencil[s]));
}

TEST(a_step_takes_few_iterations) {
  double speed = 1;
  IbsMotion motion;
  IbsStrip *strip;
  OK(IbsMotionCreateFunction(roll, &speed, &motion));
  IbsFlow flow = create_flow(motion, "roma", 1.0 / 32, 0.005);
  for (int step = 0; step < 40; step++) OK(IbsFlowStep(flow));
  assert_in_range(flow->info.iterations, 40 * 2, 40 * 17);

  const PetscInt n = ibs_flow_unknowns(flow);
  double *modelled = malloc(n * sizeof *modelled), worst = 0, largest = 0;
  OK(ibs_strip_create(&flow->coupling, &strip));
  OK(ibs_strip_follow(strip));
  for (PetscInt i = 0; i < n; i++) flow->added[i] = flow->force[i] = 1 + sin(0.1 * i);
  ibs_strip_respond(strip, flow->force, modelled);
  OK(ibs_response_apply(&flow->response, flow->added));
  for (PetscInt i = 0; i < n; i++) {
    worst = fmax(worst, fabs(modelled[i] - flow->added[i]));
    largest = fmax(largest, fabs(flow->added[i]));
  }
  NEAR("what the widest box reflects", worst / largest, 0, 2e-3);
  free(modelled);
  OK(ibs_strip_destroy(&strip));
  OK(IbsFlowDestroy(&flow));
}

MAIN(T(formulas_have_their_derivatives), T(a_bad_formula_is_refused),
     T(a_table_holds_a_polynomial_exactly), T(a_table_is_read_however_it_is_written),
     T(ibpms_maneuvers), T(ibpms_sigmoid_and_fixed_place),
     T(a_table_of_a_smoothed_kernel_keeps_its_values),
     T(a_flow_follows_a_function_until_the_box_ends),
     T(a_nearby_field_gives_the_entries_of_the_response), T(a_step_takes_few_iterations))
