/* A wave of wavenumber k along a line holds every plane wave (kx, ky) that has the component k
 * along the line, whatever its component q across it. Spreading and interpolation each weigh that
 * plane wave by the kernel's transform phi^, and each inverse of -L divides it by lambda. So
 *
 *   T(k) = 1 / (2 pi) int phi^(kx)^2 phi^(ky)^2 / lambda^p dq,   lambda = 4 - 2 cos kx - 2 cos ky.
 *
 * As k falls, T tends to 1 / (2 k) for p = 1, and to 1 / (4 k^3) for p = 2. Points that are ds
 * apart cannot tell k from k + 2 pi m / ds, so their symbol is the sum of T over all m. */
#include "operators/symbol.h"

#include "kernel/fourier.h"

#include <gsl/gsl_pow_int.h>

/* The sizes of the table of T, and of its quadrature. */
enum { ANGLES = 9, WAVENUMBERS = 256, NODES = 160 };

/* The logarithm of T over its power law, which is smooth. Entry [a][i] is for the angle
 * (pi / 4) a / (ANGLES - 1), and the wavenumber IBS_SHORTEST_WAVE i / WAVENUMBERS. */
typedef double Table[ANGLES][WAVENUMBERS + 1];

struct IbsSymbol {
  int inverses;
  Table whole, resolved; /* the second counts only the plane waves that the grid resolves */
};

/* The midpoint rule in u, where q = k sinh u crowds the nodes about the peak at q = 0. */
typedef struct {
  double q[NODES], dq[NODES];
} Rule;

static void make_rule(double k, Rule *rule) {
  const double step = 2 * asinh(IBS_SHORTEST_WAVE / k) / NODES;
  for (int node = 0; node < NODES; node++) {
    const double q = rule->q[node] = k * sinh((node + 0.5 - NODES / 2.0) * step);
    rule->dq[node] = sqrt(k * k + q * q) * step;
  }
}

/* Finds T by that rule.
 *
 * lambda vanishes again at the aliases of the origin, such as (2 pi, 0). There the nodes see a long
 * wave, whose large singular value belongs to a small k and has been counted. So lambda is kept
 * above a tenth of its value at q = 0, which leaves a bump that the quadrature can resolve. */
static void integrate(const IbsFourier *fourier, int inverses, double angle, double k,
                      const Rule *rule, double *whole, double *resolved) {
  const double least_lambda = 0.1 * fmin(k * k, 1);
  const double c = cos(angle), s = sin(angle);
  *whole = *resolved = 0;
  for (int node = 0; node < NODES; node++) {
    const double q = rule->q[node], dq = rule->dq[node];
    const double kx = k * c - q * s, ky = k * s + q * c;
    const double lambda = fmax(4 - 2 * cos(kx) - 2 * cos(ky), least_lambda);
    const double weight = ibs_fourier_at(fourier, kx) * ibs_fourier_at(fourier, ky);
    const double term = weight * weight / gsl_pow_int(lambda, inverses) * dq / (2 * M_PI);
    *whole += term;
    if (fabs(kx) <= M_PI && fabs(ky) <= M_PI) *resolved += term;
  }
}

PetscErrorCode ibs_symbol_create(IbsKernel kernel, int inverses, IbsSymbol **symbol) {
  IbsFourier fourier;
  PetscCall(ibs_fourier_create(kernel, M_SQRT2 * IBS_SHORTEST_WAVE, &fourier));
  PetscCall(PetscNew(symbol)); /* whose zeros are right for k = 0 */
  (*symbol)->inverses = inverses;
#pragma omp parallel for
  for (int i = 1; i <= WAVENUMBERS; i++) {
    const double k = IBS_SHORTEST_WAVE * i / WAVENUMBERS;
    Rule rule;
    make_rule(k, &rule);
    for (int a = 0; a < ANGLES; a++) {
      double whole, resolved;
      integrate(&fourier, inverses, M_PI_4 * a / (ANGLES - 1), k, &rule, &whole, &resolved);
      (*symbol)->whole[a][i] = log(whole / ibs_symbol_power(inverses, k) + DBL_MIN);
      (*symbol)->resolved[a][i] = log(resolved / ibs_symbol_power(inverses, k) + DBL_MIN);
    }
  }
  ibs_fourier_destroy(&fourier);
  return 0;
}

/* T, by bilinear interpolation. */
static double look_up(const Table table, int inverses, double angle, double k) {
  if (k >= IBS_SHORTEST_WAVE) return 0;
  const double row = angle / M_PI_4 * (ANGLES - 1), column = k / IBS_SHORTEST_WAVE * WAVENUMBERS;
  const int a = PetscMin((int)row, ANGLES - 2), i = PetscMin((int)column, WAVENUMBERS - 1);
  const double below = table[a][i] + (column - i) * (table[a][i + 1] - table[a][i]);
  const double above = table[a + 1][i] + (column - i) * (table[a + 1][i + 1] - table[a + 1][i]);
  return ibs_symbol_power(inverses, k) * exp(below + (row - a) * (above - below));
}

void ibs_symbol_evaluate(const IbsSymbol *symbol, IbsWave wave, double value[IBS_SYMBOL_LEVELS]) {
  const int p = symbol->inverses;
  const double k = wave.wavenumber, period = 2 * M_PI / wave.spacing;
  value[IBS_SYMBOL_POWER] = ibs_symbol_power(p, k);
  value[IBS_SYMBOL_ROLL_OFF] = look_up(symbol->resolved, p, wave.angle, k);
  value[IBS_SYMBOL_ALIASED] = look_up(symbol->whole, p, wave.angle, k);
  for (int m = 1; m * period - k < IBS_SHORTEST_WAVE; m++)
    value[IBS_SYMBOL_ALIASED] += look_up(symbol->whole, p, wave.angle, m * period - k) +
                                 look_up(symbol->whole, p, wave.angle, m * period + k);
}
