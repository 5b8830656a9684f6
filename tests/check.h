/* What the unit tests share. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <ibspec.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>

#include <cmocka.h>

#define WORLD PETSC_COMM_WORLD
#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define TEST(name) static void name(PETSC_UNUSED void **state)

#define OK(call) check_call(call, NULL, __FILE__, __LINE__)

/* The call must fail, with a message that holds `words`. */
#define REFUSED(call, words) check_call(call, words, __FILE__, __LINE__)

/* `subject` names the case of a loop. */
#define NEAR(subject, value, expected, tolerance) \
  check_near(subject, value, expected, tolerance, __FILE__, __LINE__)

#define MAIN(...)                                        \
  int main(int argc, char **argv) {                      \
    const struct CMUnitTest tests[] = {__VA_ARGS__};     \
    return check_main(argc, argv, tests, LENGTH(tests)); \
  }
#define T cmocka_unit_test

void check_call(PetscErrorCode error, const char *words, const char *file, int line);
void check_near(const char *subject, double value, double expected, double tolerance,
                const char *file, int line);
int check_main(int argc, char **argv, const struct CMUnitTest *tests, int count);

/* Every family of the kernel table, plain and smoothed once; NULL past the end. */
const char *every_kernel(int index);

/* Two circles off the centre of a rectangular grid of 53 x 38 cells. Their points are unevenly
 * spaced, from one body to the other. */
IbsOperators two_circles(const char *kernel);

/* The paper's circle and domain. */
IbsOperators paper_circle(const char *kernel, double h);

/* max |a - b| / max |b| */
double vec_distance(Vec a, Vec b);

/* A scratch file with these bytes, the same on every rank. It lasts until the next call. */
const char *scratch_file(const void *bytes, size_t size);
const char *scratch_text(const char *text);

#endif
