/* Any error becomes one line and an exit status, on any number of ranks. */
#ifndef STUDIES_FAILURE_H
#define STUDIES_FAILURE_H

#include "study.h"

enum { EXIT_FAILED = 1, EXIT_BAD_INPUT = 2 };

/* Refuses bad input. Every rank must reach the same verdict. */
#define REQUIRE(condition, ...)    \
  do {                             \
    if (!(condition)) {            \
      failure_refuse(__VA_ARGS__); \
      return PETSC_ERR_USER_INPUT; \
    }                              \
  } while (0)

__attribute__((format(printf, 1, 2))) void failure_refuse(const char *format, ...);

/* Like PetscCall(), but a complaint of the library's starts with the options that led to it. */
#define BLAME(options, call) \
  do {                       \
    failure_blame(options);  \
    PetscCall(call);         \
    failure_blame(NULL);     \
  } while (0)

void failure_blame(const char *options);

/* Words to add to any refusal that comes from the size of the grid, until they are set to NULL. */
void failure_advise(const char *words);

/* The library knows no options, so a study names those of its own that mend a complaint. */
typedef struct {
  const char *complaint; /* words of the library's message */
  const char *remedy;    /* what to add to it */
} Remedy;

/* `remedies` ends with a NULL complaint, and must last as long as the program. */
void failure_offer(const Remedy remedies[]);

/* Replaces PETSc's traceback. Call it before PETSc starts, and failure_prepare() after. */
void failure_listen(void);
PetscErrorCode failure_prepare(void);

/* Reports `error`, if any, ends PETSc and returns the exit status. */
int failure_conclude(PetscErrorCode error);

/* Prints one line on stderr, whatever control characters `text` holds. */
void print_line(const char *prefix, const char *text);

#endif
