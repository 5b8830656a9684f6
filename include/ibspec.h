/* ibspec: spectra and regularization of immersed boundary operators.
 *
 * The conventions are PETSc's. Call SlepcInitialize() first. Every function returns a
 * PetscErrorCode, which is PETSC_ERR_USER_INPUT for bad input and PETSC_ERR_MEM for a job that the
 * machine cannot hold. Calls are collective on the communicator given at creation. Objects are
 * destroyed by address, in any order. A struct reached through a const pointer belongs to its
 * object, and later releases may append fields to it. */
#ifndef IBSPEC_H
#define IBSPEC_H

#include <ibspec/base.h>
#include <ibspec/body.h>
#include <ibspec/design.h>
#include <ibspec/filter.h>
#include <ibspec/flow.h>
#include <ibspec/grid.h>
#include <ibspec/image.h>
#include <ibspec/kernel.h>
#include <ibspec/law.h>
#include <ibspec/loads.h>
#include <ibspec/matrices.h>
#include <ibspec/motion.h>
#include <ibspec/operators.h>
#include <ibspec/poisson.h>
#include <ibspec/probes.h>
#include <ibspec/regularize.h>
#include <ibspec/spectrum.h>
#include <ibspec/wiggle.h>

#endif
