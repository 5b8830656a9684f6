/* The named shapes. To add one, write a function that creates it, from a trace, a form or a
 * polygon, and give it a row in the table. */
#include "geometry/solid/solid.h"

enum { SIDES = 2048 }; /* of a smooth shape's polygon */

static void ellipse(const double axes[3], double t, double z[2], double dz[2]) {
  z[0] = axes[0] * cos(2 * M_PI * t);
  z[1] = axes[1] * sin(2 * M_PI * t);
  dz[0] = -2 * M_PI * axes[0] * sin(2 * M_PI * t);
  dz[1] = 2 * M_PI * axes[1] * cos(2 * M_PI * t);
}

/* The four-digit section: a half thickness laid off on each side of a camber line of two parabolas.
 * With x = u^2, and u positive on the upper surface and negative on the lower, the nose is smooth.
 * The last coefficient of the thickness is the one that closes the trailing edge. A name that
 * starts with d_ is a derivative in u. */
static void naca(const double parameters[3], double t, double z[2], double dz[2]) {
  const double camber = parameters[0], crest = parameters[1], thickness = parameters[2];
  const double u = 1 - 2 * t, x = u * u, sign = u < 0 ? -1 : 1;
  const double half =
      5 * thickness * (0.2969 * u - sign * x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))));
  const double d_half =
      5 * thickness * (0.2969 - 2 * fabs(u) * (0.126 + x * (0.7032 - x * (0.8529 - 0.4144 * x))));
  const double span = x < crest ? crest : 1 - crest; /* of the parabola that x is on */
  const double bend = camber == 0 ? 0 : camber / (span * span);
  const double slope = 2 * bend * (crest - x), angle = atan(slope);
  const double d_angle = -4 * bend * u / (1 + slope * slope);
  z[0] = x - half * sin(angle);
  z[1] = camber - bend * (x - crest) * (x - crest) + half * cos(angle);
  dz[0] = -2 * (2 * u - d_half * sin(angle) - half * cos(angle) * d_angle);
  dz[1] = -2 * (2 * u * slope + d_half * cos(angle) - half * sin(angle) * d_angle);
}

static bool is_length(double value) {
  return value >= 1e-30 && value <= 1e30;
}

static bool read_length(const char *text, double p[3]) {
  const bool valid = ibs_text_to_reals(text, 1, p) && is_length(p[0]);
  p[1] = p[2] = p[0];
  return valid;
}

static bool read_axes(const char *text, double p[3]) {
  return ibs_text_to_reals(text, 2, p) && is_length(p[0]) && is_length(p[1]) &&
         fabs(log10(p[0] / p[1])) <= 3;
}

static bool read_three_axes(const char *text, double p[3]) {
  return ibs_text_to_reals(text, 3, p) && is_length(p[0]) && is_length(p[1]) && is_length(p[2]) &&
         fmax(fmax(p[0], p[1]), p[2]) <= 100 * fmin(fmin(p[0], p[1]), p[2]);
}

static bool read_radii(const char *text, double p[3]) {
  return ibs_text_to_reals(text, 2, p) && is_length(p[0]) && is_length(p[1]) && p[1] < p[0] &&
         p[0] <= 100 * p[1];
}

static bool read_digits(const char *text, double p[3]) {
  if (strlen(text) != 4 || strspn(text, "0123456789") != 4) return false;
  p[0] = (text[0] - '0') / 100.0;
  p[1] = (text[1] - '0') / 10.0;
  p[2] = (double)strtol(text + 2, NULL, 10) / 100;
  return p[2] > 0 && (p[0] == 0 || p[1] > 0);
}

static PetscErrorCode create_smooth(MPI_Comm comm, IbsTrace *trace, const double parameters[3],
                                    IbsBody *body) {
  PetscCall(ibs_body_allocate(comm, SIDES, true, body));
  (*body)->trace = trace;
  PetscCall(PetscArraycpy((*body)->parameters, parameters, 3));
  for (PetscInt k = 0; k < SIDES; k++) {
    double z[2], dz[2];
    trace(parameters, (double)k / SIDES, z, dz);
    for (int axis = 0; axis < 2; axis++) (*body)->own[axis][k] = z[axis];
  }
  return 0;
}

static PetscErrorCode create_ellipse(MPI_Comm comm, const double axes[3], IbsBody *body) {
  PetscCall(create_smooth(comm, ellipse, axes, body));
  if (axes[0] == axes[1]) (*body)->radius = axes[0];
  return ibs_body_finish(*body);
}

static PetscErrorCode create_naca(MPI_Comm comm, const double parameters[3], IbsBody *body) {
  PetscCall(create_smooth(comm, naca, parameters, body));
  return ibs_body_finish(*body);
}

static PetscErrorCode create_plate(MPI_Comm comm, const double length[3], IbsBody *body) {
  const double x[] = {-length[0] / 2, length[0] / 2}, y[] = {0, 0};
  return IbsBodyCreatePolygon(comm, 2, x, y, PETSC_FALSE, body);
}

static PetscErrorCode create_ellipsoid(MPI_Comm comm, const double axes[3], IbsBody *body) {
  return ibs_solid_create_smooth(comm, &ibs_form_ellipsoid, axes, body);
}

static PetscErrorCode create_torus(MPI_Comm comm, const double radii[3], IbsBody *body) {
  return ibs_solid_create_smooth(comm, &ibs_form_torus, radii, body);
}

typedef struct {
  const char *name, *pattern, *description;
  bool (*read)(const char *text, double parameters[3]); /* the text after the colon */
  const char *rule;                                     /* what to say if that fails */
  PetscErrorCode (*create)(MPI_Comm comm, const double parameters[3], IbsBody *body);
} Shape;

static const Shape shapes[] = {
    {.name = "circle",
     .pattern = "circle:R",
     .description = "of radius R, about the origin",
     .read = read_length,
     .rule = "R must be a positive number",
     .create = create_ellipse},
    {.name = "ellipse",
     .pattern = "ellipse:A,B",
     .description = "with semi-axes A along x and B along y",
     .read = read_axes,
     .rule = "A and B must be positive numbers, within 1000 times of each other",
     .create = create_ellipse},
    {.name = "plate",
     .pattern = "plate:L",
     .description = "open and flat, of length L along x, centred on the origin",
     .read = read_length,
     .rule = "L must be a positive number",
     .create = create_plate},
    {.name = "naca",
     .pattern = "naca:0012",
     .description = "a four-digit section of chord 1, with its nose at the origin and a sharp tail",
     .read = read_digits,
     .rule = "give four digits, with a thickness, and a place for any camber",
     .create = create_naca},
    {.name = "sphere",
     .pattern = "sphere:R",
     .description = "in 3-D, of radius R, about the origin",
     .read = read_length,
     .rule = "R must be a positive number",
     .create = create_ellipsoid},
    {.name = "ellipsoid",
     .pattern = "ellipsoid:A,B,C",
     .description = "in 3-D, with semi-axes A, B and C along x, y and z",
     .read = read_three_axes,
     .rule = "A, B and C must be positive numbers, within 100 times of each other",
     .create = create_ellipsoid},
    {.name = "torus",
     .pattern = "torus:R,r",
     .description = "in 3-D, a tube of radius r along a circle of radius R about the z axis",
     .read = read_radii,
     .rule = "r must be less than R, and at least a hundredth of it",
     .create = create_torus},
};

PetscErrorCode IbsBodyGetShape(PetscInt index, const char **pattern, const char **description) {
  const bool known = index >= 0 && index < IBS_LENGTH(shapes);
  IBS_NOT_NULL(pattern);
  IBS_NOT_NULL(description);
  *pattern = known ? shapes[index].pattern : NULL;
  *description = known ? shapes[index].description : NULL;
  return 0;
}

PetscErrorCode IbsBodyCreate(MPI_Comm comm, const char spec[], IbsBody *body) {
  IBS_NOT_NULL(spec);
  IBS_NOT_NULL(body);
  const Shape *shape = shapes, *end = shapes + IBS_LENGTH(shapes);
  const char *colon = strchr(spec, ':');
  IbsAdvice advice = {.typed = spec};
  double parameters[3] = {0};
  for (; shape < end && !ibs_text_names(spec, shape->name); shape++)
    ibs_advice_offer(&advice, shape->pattern);
  IBS_REQUIRE(shape < end, comm, "'%s' is neither a file nor a shape; %s%s", spec,
              advice.nearest ? "" : "check the path, or ", ibs_advice_text(&advice));
  IBS_REQUIRE(colon && shape->read(colon + 1, parameters), comm, "cannot read '%s' as %s: %s", spec,
              shape->pattern, shape->rule);
  return shape->create(comm, parameters, body);
}
