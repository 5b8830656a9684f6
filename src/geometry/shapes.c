/* The named shapes. To add one, write its trace and give it a row in the table. */
#include "geometry/body.h"

enum { SIDES = 2048 };

static void ellipse(const double axes[3], double t, double z[2], double dz[2]) {
  z[0] = axes[0] * cos(2 * M_PI * t);
  z[1] = axes[1] * sin(2 * M_PI * t);
  dz[0] = -2 * M_PI * axes[0] * sin(2 * M_PI * t);
  dz[1] = 2 * M_PI * axes[1] * cos(2 * M_PI * t);
}

bool ibs_body_is_circle(IbsBody body) {
  return body->trace == ellipse && body->parameters[0] == body->parameters[1];
}

/* The parameters are the camber, its place and the thickness. With x = u^2, and u signed by the
 * surface, the nose is smooth. The last coefficient is the one that closes the trailing edge. */
static void naca(const double p[3], double t, double z[2], double dz[2]) {
  const double u = 1 - 2 * t, x = u * u, sign = u < 0 ? -1 : 1;
  const double half =
      5 * p[2] * (0.2969 * u - sign * x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))));
  const double d_half =
      5 * p[2] * (0.2969 - 2 * fabs(u) * (0.126 + x * (0.7032 - x * (0.8529 - 0.4144 * x))));
  const double bend = p[0] == 0 ? 0 : p[0] / pow(x < p[1] ? p[1] : 1 - p[1], 2);
  const double slope = 2 * bend * (p[1] - x), angle = atan(slope),
               d_angle = -4 * bend * u / (1 + slope * slope);
  z[0] = x - half * sin(angle);
  z[1] = p[0] - bend * (x - p[1]) * (x - p[1]) + half * cos(angle);
  dz[0] = -2 * (2 * u - d_half * sin(angle) - half * cos(angle) * d_angle);
  dz[1] = -2 * (2 * u * slope + d_half * cos(angle) - half * sin(angle) * d_angle);
}

static bool is_length(double value) {
  return value >= 1e-30 && value <= 1e30;
}

static bool read_length(const char *text, double p[3]) {
  const bool valid = ibs_text_to_reals(text, 1, p) && is_length(p[0]);
  p[1] = p[0];
  return valid;
}

static bool read_axes(const char *text, double p[3]) {
  return ibs_text_to_reals(text, 2, p) && is_length(p[0]) && is_length(p[1]) &&
         fabs(log10(p[0] / p[1])) <= 3;
}

static bool read_digits(const char *text, double p[3]) {
  if (strlen(text) != 4 || strspn(text, "0123456789") != 4) return false;
  p[0] = (text[0] - '0') / 100.0;
  p[1] = (text[1] - '0') / 10.0;
  p[2] = (double)strtol(text + 2, NULL, 10) / 100;
  return p[2] > 0 && (p[0] == 0 || p[1] > 0);
}

static const struct {
  const char *name, *pattern, *description;
  bool (*read)(const char *text, double parameters[3]);
  const char *rule;
  IbsTrace *trace; /* NULL for the plate */
} shapes[] = {{"circle", "circle:R", "of radius R, about the origin", read_length,
               "R must be a positive number", ellipse},
              {"ellipse", "ellipse:A,B", "with semi-axes A along x and B along y", read_axes,
               "A and B must be positive numbers, within 1000 times of each other", ellipse},
              {"plate", "plate:L", "open and flat, of length L along x, centred on the origin",
               read_length, "L must be a positive number", NULL},
              {"naca", "naca:0012",
               "a four-digit section of chord 1, with its nose at the origin and a sharp tail",
               read_digits, "give four digits, with a thickness, and a place for any camber",
               naca}};

PetscErrorCode IbsBodyGetShape(PetscInt index, const char **pattern, const char **description) {
  const bool known = index >= 0 && index < IBS_LENGTH(shapes);
  *pattern = known ? shapes[index].pattern : NULL;
  *description = known ? shapes[index].description : NULL;
  return 0;
}

PetscErrorCode IbsBodyCreate(MPI_Comm comm, const char spec[], IbsBody *body) {
  const char *colon = strchr(spec, ':');
  IbsAdvice advice = {.typed = spec};
  double p[3] = {0};
  PetscInt i = 0;
  for (; i < IBS_LENGTH(shapes) && !ibs_text_names(spec, shapes[i].name); i++)
    ibs_advice_offer(&advice, shapes[i].pattern);
  IBS_REQUIRE(i < IBS_LENGTH(shapes), comm, "'%s' is neither a file nor a shape; %s%s", spec,
              advice.nearest ? "" : "check the path, or ", ibs_advice_text(&advice));
  IBS_REQUIRE(colon && shapes[i].read(colon + 1, p), comm, "cannot read '%s' as %s: %s", spec,
              shapes[i].pattern, shapes[i].rule);
  if (!shapes[i].trace)
    return IbsBodyCreatePolygon(comm, 2, (const double[]){-p[0] / 2, p[0] / 2},
                                (const double[]){0, 0}, PETSC_FALSE, body);
  PetscCall(ibs_body_allocate(comm, SIDES, true, body));
  (*body)->trace = shapes[i].trace;
  PetscCall(PetscArraycpy((*body)->parameters, p, 3));
  for (PetscInt k = 0; k < SIDES; k++) {
    double z[2], dz[2];
    shapes[i].trace(p, (double)k / SIDES, z, dz);
    for (int axis = 0; axis < 2; axis++) (*body)->own[axis][k] = z[axis];
  }
  return ibs_body_finish(*body);
}
