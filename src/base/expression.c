/* Formulas, through muParser's C interface. */
#include "base/expression.h"

#include <muParserDLL.h>

struct IbsExpression {
  muParserHandle_t parser;
  int count;
  double values[4];
};

/* Why muParser's reading of a formula would surprise its writer, or NULL. */
static const char *find_fault(muParserHandle_t parser, const char *text) {
  int results = 0;
  mupSetExpr(parser, text);
  if (mupError(parser)) return mupGetErrorMsg(parser);
  mupEvalMulti(parser, &results);
  if (mupError(parser)) return mupGetErrorMsg(parser);
  if (results != 1) return "a comma splits it in two (the decimal mark is a point)";
  for (const char *c = strchr(text, '='); c; c = strchr(c + 1, '='))
    if (c[1] != '=' && (c == text || !strchr("<>=!", c[-1]))) return "'=' assigns (== compares)";
  return NULL;
}

PetscErrorCode ibs_expression_create(MPI_Comm comm, const char *text, const char *const variables[],
                                     IbsExpression **expression) {
  IbsExpression *e;
  char names[64] = "", fault[160] = "";
  PetscCall(PetscNew(&e));
  e->parser = mupCreate(muBASETYPE_FLOAT);
  mupClearConst(e->parser); /* its own _pi has only 13 digits */
  mupDefineConst(e->parser, "pi", M_PI);
  mupDefineConst(e->parser, "e", M_E);
  for (; variables[e->count]; e->count++) {
    mupDefineVar(e->parser, variables[e->count], &e->values[e->count]);
    PetscCall(PetscStrlcat(names, variables[e->count], sizeof names));
    PetscCall(PetscStrlcat(names, ", ", sizeof names));
  }
  const char *found = strlen(text) > 2000 ? "it is too long" : find_fault(e->parser, text);
  if (found) {
    PetscCall(PetscStrncpy(fault, found, sizeof fault));
    if (*fault && fault[strlen(fault) - 1] == '.') fault[strlen(fault) - 1] = '\0';
    PetscCall(ibs_expression_destroy(&e));
  }
  IBS_REQUIRE(!found, comm, "cannot read '%.200s': %s; write a formula in %spi and + - * / ^", text,
              fault, names);
  *expression = e;
  return 0;
}

PetscErrorCode ibs_expression_destroy(IbsExpression **expression) {
  if (*expression) mupRelease((*expression)->parser);
  PetscCall(PetscFree(*expression));
  return 0;
}

double ibs_expression_evaluate(IbsExpression *expression, const double *values) {
  memcpy(expression->values, values, (size_t)expression->count * sizeof *values);
  return mupEval(expression->parser);
}
