/* Numbers and near misses in what a user types. */
#include "base/base.h"

#include <ctype.h>
#include <locale.h>

bool ibs_text_names(const char *spec, const char *name) {
  return strcspn(spec, ":") == strlen(name) && strncmp(spec, name, strlen(name)) == 0;
}

const char *ibs_text_scan(const char *text, double *value) {
  static locale_t plain;
  if (!plain) plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  char *end;
  *value = strtod_l(text, &end, plain);
  return end > text && (size_t)(end - text) <= strspn(text, "0123456789+-.eE") ? end : NULL;
}

/* Reads a finite number and the blanks around it. */
static const char *scan_decimal(const char *text, double *value) {
  text = ibs_text_scan(text + strspn(text, " "), value);
  return text && isfinite(*value) ? text + strspn(text, " ") : NULL;
}

static const char *scan_fraction(const char *text, double *value) {
  double denominator = 1;
  text = scan_decimal(text, value);
  if (text && *text == '/') text = scan_decimal(text + 1, &denominator);
  if (!text || denominator == 0) return NULL;
  *value /= denominator;
  return isfinite(*value) ? text : NULL;
}

bool ibs_text_to_reals(const char *text, int count, double *values) {
  for (int i = 0; i < count; i++) {
    text = scan_fraction(text, &values[i]);
    if (!text || *text++ != (i + 1 < count ? ',' : '\0')) return false;
  }
  return true;
}

PetscBool IbsTextToReal(const char text[], PetscReal *value) {
  return (PetscBool)ibs_text_to_reals(text, 1, value);
}

enum { LONGEST_WORD = 48 };

/* Edits from one word to the other, ignoring case; a swap of neighbours is one edit. A word that
 * starts with the other, such as "gaussian" for "gauss", is one edit away at most. */
static int edit_distance(const char *a, const char *b) {
  const int m = (int)strnlen(a, LONGEST_WORD), n = (int)strnlen(b, LONGEST_WORD);
  if (PetscMin(m, n) >= 3 && strncasecmp(a, b, (size_t)PetscMin(m, n)) == 0) return m != n;
  int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
  for (int i = 0; i <= m; i++) cost[i][0] = i;
  for (int j = 0; j <= n; j++) cost[0][j] = j;
  for (int i = 1; i <= m; i++) {
    for (int j = 1; j <= n; j++) {
      const int differs = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
      int best = PetscMin(cost[i - 1][j], cost[i][j - 1]) + 1;
      best = PetscMin(best, cost[i - 1][j - 1] + differs);
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        best = PetscMin(best, cost[i - 2][j - 2] + 1);
      cost[i][j] = best;
    }
  }
  return cost[m][n];
}

const char *IbsTextNearer(const char typed[], const char best[], const char candidate[]) {
  return !best || edit_distance(typed, candidate) < edit_distance(typed, best) ? candidate : best;
}

/* Copies a name without its parameters, which follow a colon. */
static const char *stem(const char *name, char word[LONGEST_WORD + 1]) {
  (void)snprintf(word, LONGEST_WORD + 1, "%.*s", (int)strcspn(name, ":"), name);
  return word;
}

static int stem_distance(const char *a, const char *b) {
  char first[LONGEST_WORD + 1], second[LONGEST_WORD + 1];
  return edit_distance(stem(a, first), stem(b, second));
}

PetscBool IbsTextIsNear(const char typed[], const char candidate[]) {
  const int length = (int)PetscMax(strcspn(typed, ":"), strcspn(candidate, ":"));
  const int allowed = length < 2 ? 0 : PetscMax(1, PetscMin(length, LONGEST_WORD) / 3);
  return (PetscBool)(stem_distance(typed, candidate) <= allowed);
}

void ibs_advice_offer(IbsAdvice *advice, const char *name) {
  const size_t used = strlen(advice->choices);
  (void)snprintf(advice->choices + used, sizeof advice->choices - used, "%s%s", used ? ", " : "",
                 name);
  if (!IbsTextIsNear(advice->typed, name)) return;
  const int gain = advice->nearest ? stem_distance(advice->typed, advice->nearest) -
                                         stem_distance(advice->typed, name)
                                   : 1;
  if (gain > 0) advice->nearest = name;
  if (gain == 0) advice->nearest = IbsTextNearer(advice->typed, advice->nearest, name);
}

const char *ibs_advice_text(IbsAdvice *advice) {
  if (advice->nearest) {
    (void)snprintf(advice->text, sizeof advice->text, "did you mean '%s'?", advice->nearest);
  } else {
    (void)snprintf(advice->text, sizeof advice->text, "use one of %s", advice->choices);
  }
  return advice->text;
}
