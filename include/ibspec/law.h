/* The spectral law: the singular values of E L^-1 and E L^-1 H, predicted with no SVD.
 *
 * Where a body is nearly straight or flat, E L^-p E^T multiplies a wave along it by a symbol, which
 * the kernel's Fourier transform gives. The symbol, sorted over all places and wavenumbers, is the
 * spectrum. The law knows nothing of the box, or of one part of a body acting on another, so it
 * misses the first few values, and those of a body that is thin beside their wavelength. */
#ifndef IBSPEC_LAW_H
#define IBSPEC_LAW_H

#include <ibspec/operators.h>

typedef struct IbsLaw_ *IbsLaw;

/* The values pass through three regimes, any of which may be empty. Indices count from 0. On a
 * surface in 3-D, j grows as the square of the wavenumber, which halves the power. */
typedef struct {
  PetscInt count;         /* of the values: one for each point */
  const PetscReal *sigma; /* the values, largest first; 0 for waves shorter than half a cell */
  PetscReal power;        /* of j in the first regime, for any kernel: -3/2, or -1 for E L^-1 H */
  PetscInt roll_off;      /* the first index at which the kernel has changed the symbol by 1/5 */
  PetscInt aliasing;      /* the first, from there on, at which aliases supply 1/5 of it */
} IbsLawInfo;

/* How measured values compare with the law. Here j counts from 1. In 3-D, the window of the fit
 * must end four times as far as it starts. */
typedef struct {
  PetscReal rate;       /* the slope of log sigma_j against log j; NaN if the values are too few */
  PetscInt first, last; /* the j of that fit: from 10 for each body to the end of the power law,
                           which must be twice as far; both are 0 if there is no rate */
  PetscReal miss;       /* the largest |law / sigma_j - 1| for 20 <= j <= 0.9 count; NaN if none */
} IbsLawFit;

/* Predicts the singular values of an operator. It takes no product with it, and nothing of the
 * grid's size. Collective.
 *
 *   operators   the spacing, the kernel and the present points; no reference is kept
 *   which       IBS_OPERATOR_ELINV, IBS_OPERATOR_ELINVH or IBS_OPERATOR_A
 *   law         gets the prediction, to be freed with IbsLawDestroy() */
IBS_EXTERN PetscErrorCode IbsLawCreate(IbsOperators operators, IbsOperator which, IbsLaw *law);

/* Frees a prediction. Not collective.
 *
 *   law   the prediction, or a NULL handle; it is set to NULL */
IBS_EXTERN PetscErrorCode IbsLawDestroy(IbsLaw *law);

/* Gives the predicted values and their regimes. Not collective.
 *
 *   law    the prediction
 *   info   gets a view that belongs to it */
IBS_EXTERN PetscErrorCode IbsLawGetInfo(IbsLaw law, const IbsLawInfo **info);

/* Fits the rate at which measured values decay, and finds how far the law misses them. Not
 * collective.
 *
 *   law     the prediction
 *   count   of the measured values, which may be only the leading ones
 *   sigma   those values, largest first
 *   fit     gets the result */
IBS_EXTERN PetscErrorCode IbsLawCompare(IbsLaw law, PetscInt count, const PetscReal sigma[],
                                        IbsLawFit *fit);

#endif
