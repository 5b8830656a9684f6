#include "flow/loads/chord.h"

#include <complex.h>

typedef struct {
  double complex nose, span; /* the tail is at nose + span */
} Chord;

static double complex position(const IbsPoints *p, PetscInt k) {
  return p->x[k] + I * p->y[k];
}

static PetscInt farthest_from(const IbsPoints *p, PetscInt body, double complex z) {
  PetscInt best = p->first[body];
  for (PetscInt k = best + 1; k < p->first[body + 1]; k++)
    if (cabs(position(p, k) - z) > cabs(position(p, best) - z)) best = k;
  return best;
}

/* Between the two ends of a slender body, from the upstream one. */
static Chord longest_chord(const IbsPoints *p, PetscInt body) {
  const double complex one = position(p, farthest_from(p, body, position(p, p->first[body])));
  const double complex other = position(p, farthest_from(p, body, one));
  if (creal(one) <= creal(other)) return (Chord){.nose = one, .span = other - one};
  return (Chord){.nose = other, .span = one - other};
}

/* The least box that holds the body, in coordinates that run from 0 to 1 along the chord. */
static void find_box(const IbsPoints *p, PetscInt body, Chord chord, double box[4]) {
  box[0] = box[2] = INFINITY;
  box[1] = box[3] = -INFINITY;
  for (PetscInt k = p->first[body]; k < p->first[body + 1]; k++) {
    const double complex z = (position(p, k) - chord.nose) / chord.span;
    box[0] = fmin(box[0], creal(z));
    box[1] = fmax(box[1], creal(z));
    box[2] = fmin(box[2], cimag(z));
    box[3] = fmax(box[3], cimag(z));
  }
}

/* A bluff body's chord runs along the stream, through the middle of its box. */
static Chord streamwise_chord(const IbsPoints *p, PetscInt body) {
  double box[4];
  find_box(p, body, (Chord){.nose = 0, .span = 1}, box);
  return (Chord){.nose = box[0] + I * (box[2] + box[3]) / 2, .span = box[1] - box[0]};
}

bool ibs_chord_find_stations(const IbsPoints *points, PetscInt body, double facing,
                             IbsStation *stations) {
  const double thickest = 0.45; /* of a slender body, over its chord */
  Chord chord = longest_chord(points, body);
  double box[4];
  find_box(points, body, chord, box);
  const bool slender = !points->closed[body] || box[3] - box[2] < thickest;
  if (!slender) chord = streamwise_chord(points, body);
  for (PetscInt k = points->first[body]; k < points->first[body + 1]; k++) {
    const double complex z = (position(points, k) - chord.nose) / chord.span;
    const double complex normal = facing * (points->nx[k] + I * points->ny[k]) / chord.span;
    const bool upper = cimag(slender ? normal : z) >= 0;
    stations[k - points->first[body]] = (IbsStation){.chordwise = creal(z),
                                                     .degrees = fabs(carg(0.5 - z)) * 180 / M_PI,
                                                     .upper = (PetscBool)upper,
                                                     .aft = upper ? -facing : facing};
  }
  return slender;
}
