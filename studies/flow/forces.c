/* forces.csv. A checkpoint holds the whole history, so a resumed run writes the table anew from
 * it, and no row can be missing or doubled. */
#include "flow/job.h"

PetscErrorCode forces_open(Run *run, Forces *forces) {
  forces->rows = 0;
  return journal_open(run, "forces.csv", "kernel,h,step,t,body,cd,cl,cm,slip,cfl,power,x,y,angle",
                      &forces->journal);
}

PetscErrorCode job_forces(const Job *job, PetscInt step, PetscInt body,
                          double values[FORCE_COLUMNS]) {
  static const IbsHistory columns[] = {IBS_HISTORY_CD, IBS_HISTORY_CL, IBS_HISTORY_CM,
                                       IBS_HISTORY_SLIP, IBS_HISTORY_CFL};
  for (int c = 0; c < FORCE_COLUMNS; c++)
    PetscCall(IbsFlowGetHistory(job->flow, step, body, columns[c], &values[c]));
  return 0;
}

enum { MOTION_COLUMNS = 4 };

/* The power, and the displacement and the angle as --motion takes them. */
static PetscErrorCode find_motion(const Job *job, PetscInt step, PetscInt body,
                                  double values[MOTION_COLUMNS]) {
  IbsPose pose;
  PetscCall(IbsFlowGetHistory(job->flow, step, body, IBS_HISTORY_POWER, &values[0]));
  PetscCall(IbsFlowGetPose(job->flow, step, body, &pose));
  values[1] = pose.place[0];
  values[2] = pose.place[1];
  values[3] = 0 - pose.place[2] * 180 / M_PI; /* which is never -0 */
  return 0;
}

PetscErrorCode forces_add(Forces *forces, const Job *job, PetscInt step) {
  Journal *j = &forces->journal;
  forces->rows += (int)job->info->points->bodies;
  for (PetscInt b = 0; b < job->info->points->bodies && j->pending; b++) {
    double row[4 + FORCE_COLUMNS + MOTION_COLUMNS] = {job->h, step, step * job->info->dt, b};
    PetscCall(job_forces(job, step, b, row + 4));
    PetscCall(find_motion(job, step, b, row + 4 + FORCE_COLUMNS));
    write_csv_text(j->pending, job->kernel);
    (void)fputc(',', j->pending);
    journal_numbers(j, LENGTH(row), row);
  }
  return 0;
}
