/* A study is one experiment: its options, and the function that runs it. */
#ifndef STUDIES_STUDY_H
#define STUDIES_STUDY_H

#include <ibspec.h>
#include <stdbool.h>

/* Tables of options end with a NULL name. */
typedef struct {
  const char *name;        /* without the dashes */
  const char *placeholder; /* for its value; NULL for a flag */
  const char *fallback;    /* the default, or NULL */
  const char *help;        /* completion offers the words of a clause such as "a, b or c" */
  const char *fallback_3d; /* the default for 3-D bodies, if that is another */
  bool repeatable;
} Option;

typedef struct Run Run;

typedef struct {
  const char *name, *summary;
  const char *about;        /* the problem, for --help */
  const char *operand;      /* the placeholder of its plain argument, if any; "..." allows more */
  const Option *groups[12]; /* the first with a name wins, so a study can restate a shared option */
  PetscErrorCode (*run)(Run *run);
  /* If not NULL, this may add to the arguments once --out is known, before any other is read. */
  PetscErrorCode (*recall)(Run *run);
} Study;

/* An option as it was typed. */
typedef struct {
  const Option *option;
  const char *value; /* "" for a flag */
} Given;

/* A command line, sorted into what is ours and what is PETSc's. */
typedef struct {
  int argc;
  char **argv;
  const Study *const *studies; /* all that there are, and then NULL */
  const Study *study;          /* the one that it names */
  const char *operand;         /* the first of `operands` */
  const char **operands;
  int operand_count;
  Given *given; /* in the order typed */
  int count;
  char **petsc_words;
  int petsc_count;
  char complaint[512]; /* why it was refused */
} Arguments;

extern const Study kernels_study, solve_study, spectrum_study, regularize_study, flow_study,
    body_study, filter_study, paper_study, plot_study, lesson_study, design_study, export_study,
    wiggle_study;

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
