/* The flow study: a job is one kernel at one spacing. */
#ifndef STUDIES_FLOW_JOB_H
#define STUDIES_FLOW_JOB_H

#include "cases/flows.h"
#include "output/convergence.h"
#include "output/journal.h"
#include "output/table.h"

typedef struct {
  const char *kernel, *label;
  const char *suffix; /* of its files: "" for the first job, then "-2", "-3", ... */
  const char *checkpoint;
  int style;
  double h;
  bool finest;  /* of its kernel */
  IbsPath path; /* of the bodies, over the whole run */
  IbsFlow flow;
  const IbsFlowInfo *info;
  PetscInt steps;
  bool resumes; /* from its checkpoint */
  bool prepared;
  Vec raw, filtered; /* the stress at the last step */
  struct {
    double raw, filtered, force, velocity;
  } error;         /* NaN if there is nothing to measure it against */
  int first_force; /* its first row in forces.csv */
  json_t *record;  /* its entry in run.json */
} Job;

/* forces.csv, which has the rows of every job. */
typedef struct {
  Journal journal;
  int rows;
} Forces;

PetscErrorCode forces_open(Run *run, Forces *forces);

/* A body's cd, cl and cm at a step, and the slip and CFL number. */
enum { FORCE_COLUMNS = 5 };
PetscErrorCode job_forces(const Job *job, PetscInt step, PetscInt body,
                          double values[FORCE_COLUMNS]);

/* Adds the rows of one step. */
PetscErrorCode forces_add(Forces *forces, const Job *job, PetscInt step);

/* Writes the present fields and outlines, and lists them with those of earlier steps. */
PetscErrorCode vtk_write(Run *run, const Job *job);

/* Keeps the frames of the steps that a job has taken already, and removes those of later ones. */
PetscErrorCode vtk_take_over(Run *run, const Job *job);

typedef struct {
  Table *stress, *shedding, *summary, *exact, *surface, *separation;
  Figure *forces, *stresses, *loads;
  IbsForcing forcing;
  List methods;               /* the first gives the filtered stress */
  Table *by_method, *choices; /* these and the figure are NULL if there is only one */
  Figure *comparison;
  const char *arc_label;
  bool streams;
} Results;

void results_create(Run *run, Results *results);

/* Finds the job's stresses, and tabulates and draws what it alone determines. */
PetscErrorCode results_add(Run *run, Results *results, Job *job);

/* At most `most` cells a side, over the finest box and, in a stream, as much of the wake as the
 * levels hold, up to three boxes in all. */
PetscErrorCode pictures_cover_wake(const Job *job, int most, IbsGrid *lattice);

/* Gives a figure a series for each body, whose points start at the row `base` of some table. */
void pictures_add_bodies(Figure *figure, const Job *job, int base);

/* Draws the vorticity and the streamlines of the job that was added last. */
PetscErrorCode pictures_draw(Run *run, const Results *results, const Job *job);

#endif
