/* The flow study: a job is one kernel at one spacing. */
#ifndef STUDIES_FLOW_JOB_H
#define STUDIES_FLOW_JOB_H

#include "cases/flows.h"
#include "output/convergence.h"
#include "output/table.h"

typedef struct {
  const char *kernel, *label;
  const char *suffix; /* of its files: "" for the first job, then "-2", "-3", ... */
  const char *checkpoint;
  int style;
  double h;
  bool finest; /* of its kernel */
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

/* forces.csv, which grows as the run goes. An earlier one stays until the first flush. */
typedef struct {
  Run *run;
  bool begun;
  int descriptor, rows;
  FILE *pending;
  char *text;
  size_t size;
} Journal;

PetscErrorCode journal_open(Run *run, Journal *journal);

/* A body's cd, cl and cm at a step, and the slip and CFL number. */
enum { FORCE_COLUMNS = 5 };
PetscErrorCode job_forces(const Job *job, PetscInt step, PetscInt body,
                          double values[FORCE_COLUMNS]);

/* Adds the rows of one step. They reach the file, as whole lines, at the next flush. */
PetscErrorCode journal_add(Journal *journal, const Job *job, PetscInt step);
PetscErrorCode journal_flush(Journal *journal);
PetscErrorCode journal_close(Journal *journal);

/* When to write, and when that was last done. */
typedef struct {
  PetscInt checkpoint_every, fields_every, first;
  double began, flushed, saved;
} Pace;

PetscErrorCode pace_read(Run *run, Pace *pace);

/* Loads a job's checkpoint, and factors its operator if it has steps to take. It writes nothing. */
PetscErrorCode march_prepare(Run *run, Job *job);

/* Runs a job to its last step. SIGINT and SIGTERM make it checkpoint and fail. */
PetscErrorCode march(Run *run, Job *job, Pace pace, Journal *journal);

/* Writes the present fields, and lists them with those of earlier steps. */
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

/* Draws the vorticity and the streamlines of the job that was added last. */
PetscErrorCode pictures_draw(Run *run, const Results *results, const Job *job);

#endif
