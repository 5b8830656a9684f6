#include "spectrum/subjects.h"

static PetscErrorCode create_ELinv(const Case *c, Mat *mat) {
  return IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_ELINV, mat);
}

static PetscErrorCode create_ELinvH(const Case *c, Mat *mat) {
  return IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_ELINVH, mat);
}

static PetscErrorCode create_EH(const Case *c, Mat *mat) {
  return IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_EH, mat);
}

static PetscErrorCode create_filter(const Case *c, Mat *mat) {
  return IbsOperatorsCreateMat(c->operators, IBS_OPERATOR_FILTER, mat);
}

static PetscErrorCode create_EBH(const Case *c, Mat *mat) {
  return IbsFlowCreateMats(c->flow, mat, NULL);
}

/* The stress that is projected is then the corrected forcing's. */
static PetscErrorCode create_EBH_corrected(const Case *c, Mat *mat) {
  PetscCall(IbsFlowSetForcing(c->flow, IBS_FORCING_CORRECTED));
  return IbsFlowCreateCorrected(c->flow, mat);
}

static PetscErrorCode create_corrected(const Case *c, Mat *mat) {
  return IbsPoissonCreateCorrected(c->poisson, mat);
}

static PetscErrorCode predict_ELinv(const Case *c, IbsLaw *law) {
  return IbsLawCreate(c->operators, IBS_OPERATOR_ELINV, law);
}

static PetscErrorCode predict_ELinvH(const Case *c, IbsLaw *law) {
  return IbsLawCreate(c->operators, IBS_OPERATOR_ELINVH, law);
}

static const Subject subjects[] = {
    {.name = "ELinv",
     .symbol = "E L⁻¹",
     .acts_on_grid = true,
     .create = create_ELinv,
     .predict = predict_ELinv,
     .scaled = "$σ_j (d s / h)^{1/2} / h^2$",
     .scaled_3d = "$σ_j (d s / h^2)^{1/2} / h^2$",
     .h_power = 2,
     .measure_power = -0.5},
    {.name = "ELinvH",
     .symbol = "E L⁻¹ H",
     .create = create_ELinvH,
     .predict = predict_ELinvH,
     .scaled = "$σ_j / h$",
     .h_power = 1},
    {.name = "corrected",
     .symbol = "A + diag(d)",
     .create = create_corrected,
     .uncorrected = "ELinvH",
     .scaled = "$σ_j / h$",
     .h_power = 1},
    {.name = "EH", .symbol = "E H", .create = create_EH, .scaled = "$σ_j h$", .h_power = -1},
    {.name = "filter", .symbol = "Ẽ H", .create = create_filter, .scaled = "$σ_j$"},
    {.name = "EBH", .symbol = "E B H", .of_flow = true, .create = create_EBH},
    {.name = "EBH-corrected",
     .symbol = "E B H + D",
     .create = create_EBH_corrected,
     .uncorrected = "EBH",
     .of_flow = true},
};

PetscErrorCode subject_read(Run *run, const Subject **subject) {
  const char *names[LENGTH(subjects) + 1] = {NULL};
  int index = 0;
  for (int i = 0; i < LENGTH(subjects); i++) names[i] = subjects[i].name;
  PetscCall(option_choice(run, "operator", names, &index));
  *subject = &subjects[index];
  return 0;
}

const Subject *subject_uncorrected(const Subject *subject) {
  for (int i = 0; subject->uncorrected && i < LENGTH(subjects); i++)
    if (strcmp(subjects[i].name, subject->uncorrected) == 0) return &subjects[i];
  return NULL;
}
