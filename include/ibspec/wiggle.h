/* The wiggle in the drag of a body that moves through the grid: the largest third difference of C_D
 * from step to step, over 8. That is the amplitude of a drag that alternates. See docs/wiggle.md.
 */
#ifndef IBSPEC_WIGGLE_H
#define IBSPEC_WIGGLE_H

#include <ibspec/flow.h>

/* Measures the wiggle of the drag on all the bodies together. Not collective.
 *   flow    the flow
 *   other   a flow with as many steps, whose drag is subtracted first; or NULL. A fixed body in a
 *           stream has all that is smooth in a towed one's drag, and so leaves the grid's part.
 *   first   the first step to look at, which three or more must follow
 *   wiggle  receives the wiggle
 *   mean    receives the mean of that drag, over the same steps */
IBS_EXTERN PetscErrorCode IbsFlowMeasureWiggle(IbsFlow flow, IbsFlow other, PetscInt first,
                                               PetscReal *wiggle, PetscReal *mean);

/* Predicts the grid's part of the wiggle of a towed circle, from the last step of a fixed one. It
 * moves no body, and has no fitted constant. Collective.
 *   flow    one fixed circle in a stream, with the corrected forcing, whose stress is smooth
 *   wiggle  receives the wiggle of that circle when it is towed through still fluid instead */
IBS_EXTERN PetscErrorCode IbsFlowPredictWiggle(IbsFlow flow, PetscReal *wiggle);

#endif
