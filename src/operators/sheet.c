/* As in symbol.c, a wave k in a sheet holds every plane wave K = k + q n, and
 *
 *   T(k) = 1 / (2 pi) int (phi^(Kx) phi^(Ky) phi^(Kz))^2 / lambda^p dq,
 *
 * with the seven-point lambda. It tends to the same powers of |k|. The points cannot tell k from
 * k + G, where G is on their reciprocal lattice, so their symbol is the sum of T over all G. T has
 * four arguments here, too many for a table, so it is integrated for each wave. */
#include "operators/sheet.h"

#include "geometry/solid/vector.h"
#include "kernel/fourier.h"

enum { STEPS = 8192, NODES = 64 };

/* What one component K of a plane wave brings to the integrand. */
typedef struct {
  double weight;    /* phi^(K)^2 */
  double shortfall; /* (2 - 2 cos K) / K^2, which interpolates well down to K = 0 */
} Factors;

struct IbsSheetSymbol {
  int inverses;
  Factors table[STEPS + 1]; /* from K = 0 to the shortest wave */
};

PetscErrorCode ibs_sheet_create(IbsKernel kernel, int inverses, IbsSheetSymbol **symbol) {
  IbsFourier fourier;
  PetscCall(ibs_fourier_create(kernel, IBS_SHORTEST_WAVE, &fourier));
  PetscCall(PetscNew(symbol));
  (*symbol)->inverses = inverses;
  for (int i = 0; i <= STEPS; i++) {
    const double K = IBS_SHORTEST_WAVE * i / STEPS;
    (*symbol)->table[i] = (Factors){.weight = pow(ibs_fourier_at(&fourier, K), 2),
                                    .shortfall = i > 0 ? pow(2 * sin(K / 2) / K, 2) : 1};
  }
  ibs_fourier_destroy(&fourier);
  return 0;
}

static double integrand(const IbsSheetSymbol *symbol, const double K[3], double least_lambda) {
  double weight = 1, lambda = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double place = fabs(K[axis]) * (STEPS / IBS_SHORTEST_WAVE);
    if (place >= STEPS) return 0;
    const Factors *below = &symbol->table[(int)place], *above = below + 1;
    const double share = place - (int)place;
    weight *= below->weight + share * (above->weight - below->weight);
    lambda +=
        K[axis] * K[axis] * (below->shortfall + share * (above->shortfall - below->shortfall));
  }
  lambda = PetscMax(lambda, least_lambda);
  return weight / (symbol->inverses == 2 ? lambda * lambda : lambda);
}

/* Returns T, and adds the part of it that the grid resolves to `resolved`. The nodes, and the floor
 * under lambda, are as in symbol.c. */
static double integrate(const IbsSheetSymbol *symbol, const double k[3], const double normal[3],
                        double *resolved) {
  const double size = ibs_norm(k), step = 2 * asinh(IBS_SHORTEST_WAVE / size) / NODES;
  const double least_lambda = 0.1 * fmin(size * size, 1), growth = exp(step);
  double whole = 0, exp_u = exp((0.5 - NODES / 2.0) * step);
  for (int node = 0; node < NODES; node++) {
    const double q = size * (exp_u - 1 / exp_u) / 2, dq = size * (exp_u + 1 / exp_u) / 2 * step;
    const double K[3] = {k[0] + q * normal[0], k[1] + q * normal[1], k[2] + q * normal[2]};
    const double term = integrand(symbol, K, least_lambda) * dq / (2 * M_PI);
    whole += term;
    if (fabs(K[0]) <= M_PI && fabs(K[1]) <= M_PI && fabs(K[2]) <= M_PI) *resolved += term;
    exp_u *= growth;
  }
  return whole;
}

/* The vector in the sheet that has this length and angle. */
static void in_sheet(const double normal[3], double length, double angle, double vector[3]) {
  double tangent[2][3];
  ibs_tangents(normal, tangent);
  for (int axis = 0; axis < 3; axis++)
    vector[axis] = length * (cos(angle) * tangent[0][axis] + sin(angle) * tangent[1][axis]);
}

/* The radius of the disc that holds this share of the square |x|, |y| <= 1, by bisection once it
 * reaches the sides. */
static double radius_holding(double share) {
  double low = 1, high = M_SQRT2;
  if (share <= M_PI_4) return sqrt(share / M_PI_4);
  while (high - low > 1e-6) {
    const double r = (low + high) / 2;
    if (r * r * (M_PI_4 - acos(1 / r)) + sqrt(r * r - 1) < share)
      low = r;
    else
      high = r;
  }
  return low;
}

void ibs_sheet_evaluate(const IbsSheetSymbol *symbol, const IbsSheetWave *wave,
                        double value[IBS_SYMBOL_LEVELS]) {
  const double period = 2 * M_PI / sqrt(wave->area), radius = radius_holding(wave->rank);
  const double lattice_angle = M_PI * wave->twist, cut_off = radius > 1 ? acos(1 / radius) : 0;
  const double angle = lattice_angle + cut_off + wave->heading * (M_PI_2 - 2 * cut_off);
  const int most = (int)(IBS_SHORTEST_WAVE / period + 0.5);
  double k[3], basis[2][3], unused = 0;
  in_sheet(wave->normal, radius * period / 2, angle, k);
  for (int i = 0; i < 2; i++) in_sheet(wave->normal, period, lattice_angle + i * M_PI_2, basis[i]);
  value[IBS_SYMBOL_POWER] = ibs_symbol_power(symbol->inverses, ibs_norm(k));
  value[IBS_SYMBOL_ROLL_OFF] = value[IBS_SYMBOL_ALIASED] = 0;
  for (int i = -most; i <= most; i++) {
    for (int j = -most; j <= most; j++) {
      double alias[3];
      for (int axis = 0; axis < 3; axis++)
        alias[axis] = k[axis] + i * basis[0][axis] + j * basis[1][axis];
      if (ibs_norm(alias) >= IBS_SHORTEST_WAVE) continue;
      double *resolved = i == 0 && j == 0 ? &value[IBS_SYMBOL_ROLL_OFF] : &unused;
      value[IBS_SYMBOL_ALIASED] += integrate(symbol, alias, wave->normal, resolved);
    }
  }
}
